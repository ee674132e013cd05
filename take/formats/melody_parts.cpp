#include "take/formats/melody_parts.h"

#include <algorithm>
#include <cmath>

#include "dsp/error.h"
#include "dsp/music/pitch.h"

namespace pitchwell {
namespace {

void check(const TimedNote& note) {
  constexpr double latest_seconds = 1e7;
  const double end_seconds = note.end_seconds.value_or(note.start_seconds);
  if (!(note.start_seconds >= -latest_seconds && end_seconds <= 2 * latest_seconds))
    throw Error("a time lies more than 115 days from the start");
  if (!(end_seconds >= note.start_seconds)) throw Error("a note ends before it starts");
  if (!(note.note >= 0 && note.note <= 127)) throw Error("a pitch lies outside the MIDI notes 0 to 127");
}

}  // namespace

Melody melody_of(std::vector<TimedNote> notes) {
  if (notes.size() > most_melody_changes)
    throw Error("a melody cannot have more than " + std::to_string(most_melody_changes) + " notes");
  std::ranges::for_each(notes, check);
  // Where a note ends as the next begins, the note must outlast the rest.
  std::ranges::stable_sort(
      notes, {}, [](const TimedNote& note) { return std::pair(note.start_seconds, note.note > 0); });
  Melody melody;
  for (std::size_t index = 0; index < notes.size(); ++index) {
    const TimedNote& note = notes[index];
    melody.push_back({note.start_seconds, note.note});
    const double next_seconds = index + 1 < notes.size() ? notes[index + 1].start_seconds : HUGE_VAL;
    if (note.end_seconds && *note.end_seconds < next_seconds - 1e-6) melody.push_back({*note.end_seconds, 0});
  }
  return melody;
}

bool end_notes_at_gaps(std::vector<TimedNote>& points) {
  constexpr double widest_step_seconds = 0.03;
  constexpr double longest_bridge_seconds = 0.05;
  if (points.size() < 3) return false;
  std::vector<double> steps;
  for (std::size_t index = 1; index < points.size(); ++index)
    steps.push_back(points[index].start_seconds - points[index - 1].start_seconds);
  std::vector<double> ordered = steps;
  std::ranges::nth_element(ordered, ordered.begin() + std::ssize(ordered) / 2);
  const double usual_seconds = ordered[ordered.size() / 2];
  if (usual_seconds <= 0 || usual_seconds > widest_step_seconds) return false;
  for (std::size_t index = 0; index < points.size(); ++index) {
    if (index == steps.size() || steps[index] > longest_bridge_seconds)
      points[index].end_seconds = points[index].start_seconds + usual_seconds;
  }
  return true;
}

double note_or_rest(double hz) noexcept {
  return hz > 0 ? note_from_hz(hz) : 0;
}

std::size_t count_notes(const Melody& melody) noexcept {
  std::size_t count = 0;
  double last = 0;
  for (const MelodyChange& change : melody) {
    // A bend is no new note.
    count += change.note > 0 && std::rint(change.note) != last ? 1 : 0;
    last = std::rint(change.note);
  }
  return count;
}

}  // namespace pitchwell
