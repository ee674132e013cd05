#include "dsp/notes/note_cutter.h"

#include <algorithm>
#include <cmath>
#include <utility>

#include "dsp/signal/smoothing.h"

namespace pitchwell {
namespace {

constexpr double settled_certainty = 0.5;
constexpr double same_note_semitones = 0.5;
constexpr double drift_seconds = 0.3;

/// How long two notes must each last to be told apart: the nearer they are, the longer.
double seconds_to_tell(double semitones) noexcept {
  return std::max(0.05, 0.08 / (semitones * semitones * semitones));
}

}  // namespace

void NoteCutter::Run::add(const Centre& centre, float power, std::int64_t place, double seconds) noexcept {
  const double precision = 1 / (centre.spread.semitones * centre.spread.semitones);
  weight += precision;
  moment += precision * centre.pitch.note;
  loudest_power = std::max(loudest_power, power);
  if (centre.certainty() < settled_certainty) return;
  if (settled_seconds == 0) first_settled = place;
  last_settled = place;
  settled_seconds += seconds;
  smooth_toward(recent_note, centre.pitch.note, seconds / std::min(settled_seconds, drift_seconds));
}

bool NoteCutter::Run::is_near(const Centre& centre) const noexcept {
  return settled_seconds == 0 || std::abs(centre.pitch.note - recent_note) < same_note_semitones;
}

NoteCutter::Note NoteCutter::cut_at(std::int64_t end) noexcept {
  const Run run = std::exchange(note_, std::exchange(rival_, {}));
  return {std::exchange(begin_, end),
          end,
          {Pitch(run.moment / run.weight), Seconds(run.settled_seconds), run.loudest_power}};
}

std::optional<NoteCutter::Note> NoteCutter::push(const std::optional<Centre>& centre, float power) noexcept {
  ++place_;
  if (!centre) {
    rival_ = {};
    return note_.weight > 0 ? std::optional(cut_at(place_)) : std::nullopt;
  }
  if (note_.weight == 0) begin_ = place_;
  const bool is_settled = centre->certainty() >= settled_certainty;
  if (note_.is_near(*centre)) {
    note_.add(*centre, power, place_, spacing_seconds_);
    if (is_settled) rival_ = {};
    return std::nullopt;
  }
  if (!is_settled) return std::nullopt;
  if (!rival_.is_near(*centre)) rival_ = {};
  rival_.add(*centre, power, place_, spacing_seconds_);
  const double needed_seconds = seconds_to_tell(std::abs(rival_.recent_note - note_.recent_note));
  if (rival_.settled_seconds < needed_seconds) return std::nullopt;
  if (note_.settled_seconds >= needed_seconds)
    return cut_at((note_.last_settled + 1 + rival_.first_settled) / 2);
  // What came before was only the way into this note.
  note_ = std::exchange(rival_, {});
  return std::nullopt;
}

}  // namespace pitchwell
