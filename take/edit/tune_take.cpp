#include "take/edit/tune_take.h"

#include <algorithm>
#include <memory>

#include "dsp/correct/intonation.h"
#include "take/analyse/median.h"
#include "take/edit/apply_edit.h"
#include "take/edit/note_edits.h"

namespace pitchwell {
namespace {

/// Replaces the voiced values by their running median.
std::vector<float> steadied(std::vector<float> notes, const Timeline& timeline, int centiseconds) {
  for (const PointRange run : voiced_runs(notes))
    median_filter(std::span(notes).subspan(run.begin, run.size()), centiseconds, timeline);
  return notes;
}

/// Joins each note that a median of this length would remove to the one that it touches, before it if it can.
void join_blips(std::vector<EditedNote>& notes, std::size_t median_points) {
  std::vector<EditedNote> kept;
  for (const EditedNote& note : notes) {
    const bool touches = !kept.empty() && kept.back().points.end == note.points.begin;
    if (touches && 2 * std::min(kept.back().points.size(), note.points.size()) < median_points) {
      kept.back().points.end = note.points.end;
    } else {
      kept.push_back(note);
    }
  }
  notes = std::move(kept);
}

void tune_points(const TakeNotes& heard, std::span<const SungNote> notes, const EditDocument& document,
                 const Melody& melody, Plan& plan) {
  const Timeline& timeline = plan.timeline;
  const std::vector<float>& sung_notes = *plan.sung_notes;
  const std::vector<float> guide = document.median_centiseconds < 2
                                       ? std::vector<float>()
                                       : steadied(sung_notes, timeline, document.median_centiseconds);
  std::vector<HeldNote> held;
  for (const SungNote& note : notes) held.push_back(note.held);

  Settings settings = document.settings;
  if (settings.scale() == Scale::automatic) set_key(settings, {});
  const auto intonation = std::make_unique<Intonation>(Seconds(timeline.hop_seconds()));
  intonation->set(settings);
  intonation->set_notes(document.note_list());
  intonation->set_tuning(document.tuning());
  auto change = melody.begin();
  auto section = plan.keys.begin();
  std::size_t next_note = 0;
  Sung sung;
  for (std::size_t point = 0; point < plan.sung_hz.size(); ++point) {
    const double seconds = timeline.seconds_at(point) + timeline.hop_seconds() / 2;
    for (; change != melody.end() && change->seconds <= seconds; ++change) {
      settings.set(Parameter::target, change->note > 0 ? static_cast<float>(change->note)
                                                       : document.settings[Parameter::target]);
      intonation->set(settings);
    }
    for (; section != plan.keys.end() && section->start_seconds <= seconds; ++section) {
      set_key(settings, section->key.key);
      intonation->set(settings);
    }
    if (next_note < held.size() && notes[next_note].points.begin == point) {
      // Notes in another key say nothing of the lean in this one.
      const auto end = section == plan.keys.end() ? notes.end()
                                                  : std::ranges::lower_bound(notes, section->start_seconds,
                                                                             {}, &SungNote::start_seconds);
      const auto in_key = std::span(held).first(std::max<std::size_t>(end - notes.begin(), next_note + 1));
      intonation->hear_note(held[next_note], in_key.subspan(next_note + 1));
      ++next_note;
      sung.note.reset();
    }
    sung.pitch.reset();
    if (sung_notes[point] > 0) {
      sung.pitch = Pitch(sung_notes[point]);
      if (!sung.note || point % points_a_tick == 0)
        sung.note = heard.estimate_at(notes[next_note - 1], heard.tick_at(point));
      if (!guide.empty()) sung.steadied = Pitch(guide[point]);
    }
    const Wanted wanted = intonation->step(sung);
    if (plan.sung_hz[point] <= 0 && plan.period_hz[point] <= 0) continue;
    const double shift = wanted.shift.semitones + settings[Parameter::transpose];
    plan.shift_semitones[point] =
        static_cast<float>(std::clamp(shift, -widest_shift_semitones, widest_shift_semitones));
  }
}

}  // namespace

void tune_take(const TakeNotes& heard, const EditDocument& document, const Melody& melody, Plan& plan) {
  join_blips(plan.notes, plan.timeline.points_in(document.median_centiseconds / 100.0));
  EditedNotes uncut(plan.notes, *plan.sung_notes);
  NoteEdits cuts(plan, document.edits);
  for (std::size_t index = 0; index < document.edits.size(); ++index) cuts.follow(index);
  cuts.finish();
  std::vector<PointRange> ranges;
  for (const EditedNote& note : plan.notes) ranges.push_back(note.points);
  tune_points(heard, heard.notes_at(ranges), document, melody, plan);

  NoteEdits steps(plan, {});
  steps.split_at_steps({0, plan.timeline.points()});
  steps.finish();
  for (const EditedNote& note : plan.notes) {
    if (!std::ranges::binary_search(ranges, note.points.begin, {}, &PointRange::begin))
      uncut.split(note.points.begin);
  }
  plan.notes = uncut.release();
  plan.open_ranges = {{0, plan.timeline.frames}};
}

}  // namespace pitchwell
