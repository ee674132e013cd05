#include "dsp/correct/arranger.h"

#include <algorithm>
#include <cmath>

#include "dsp/correct/scale_steps.h"
#include "dsp/signal/smoothing.h"

namespace pitchwell {
namespace {

/// For a lead that never gets to its note: the time constant with which a voice then goes to its own
/// distance, while the note model is sure and while it is not.
constexpr double sure_seconds = 0.025;
constexpr double unsure_seconds = 0.25;
constexpr double glide_half_life_seconds = 0.004;
constexpr double fade_seconds = 0.025;
/// About a cycle of vibrato.
constexpr double swing_seconds = 0.2;
/// A key that is further from the lead is sung in a nearer octave. The shifter reaches a semitone more.
constexpr double furthest_key_semitones = 24.5;

}  // namespace

Arranger::Arranger(Seconds step) noexcept
    : step_(step), glide_kept_(kept_per_step(step.value, glide_half_life_seconds)), allocator_(step) {}

void Arranger::reset() noexcept {
  Arranger fresh(step_);
  fresh.takers_ = takers_;
  for (int voice = 0; voice < voice_count; ++voice) fresh.lines_[voice].interval = lines_[voice].interval;
  *this = fresh;
}

void Arranger::set(const VoiceSettings& voices) noexcept {
  for (int voice = 0; voice < voice_count; ++voice) {
    lines_[voice].interval = voices.interval(voice);
    takers_[voice] = voices.interval(voice) == VoiceInterval::midi;
  }
  is_stale_ = true;
}

void Arranger::deal_keys(const Targets& targets) noexcept {
  const auto lead_key = static_cast<int>(std::clamp(lead_note_ + 0.5, 0.0, 127.0));
  if (!allocator_.step(targets.held_keys(), takers_, lead_key) && !is_stale_) return;
  for (int voice = 0; voice < voice_count; ++voice) {
    const std::optional<int> key = allocator_.key_of(voice);
    lines_[voice].key_note = key ? targets.note_of_key(*key) : std::nullopt;
  }
}

void Arranger::measure_distances(const Targets& targets) noexcept {
  for (int voice = 0; voice < voice_count; ++voice) {
    Line& line = lines_[voice];
    if (line.interval == VoiceInterval::off || line.interval == VoiceInterval::midi) continue;
    const double distance = interval_in_scale(line.interval, target_, targets).semitones;
    const bool is_heard = was_voiced_ && parts_[voice].level > 0;
    line.left_semitones = is_heard ? line.left_semitones + line.distance_semitones - distance : 0;
    line.distance_semitones = distance;
  }
}

void Arranger::follow_expression(double away_semitones) noexcept {
  // A vibrato has time to build this up, and a slide to the next note has not.
  smooth_toward(swing_, std::min(away_semitones * away_semitones + 1e-9, 5 * swing_ + 0.005),
                step_.value * (1 / swing_seconds));
  const double reach = 2 * std::sqrt(swing_);
  expression_semitones_ = approach(expression_semitones_, std::clamp(away_semitones, -reach, reach),
                                   was_voiced_ ? glide_kept_ : 0);
}

double Arranger::follow_lead(const Sung& sung, const Wanted& wanted, const Targets& targets) noexcept {
  const double last_note = lead_note_;
  lead_note_ = sung.pitch->note + wanted.shift.semitones - wanted.slip.semitones;
  const double aim = wanted.target ? wanted.target->note - wanted.slip.semitones : lead_note_;
  const std::optional target =
      wanted.target ? std::optional(Pitch(aim - targets.bend_semitones())) : std::nullopt;
  const bool has_moved =
      target && target_ ? std::abs(target->note - target_->note) > 1e-6 : target != target_;
  if (has_moved || is_stale_ || !was_voiced_) {
    target_ = target;
    measure_distances(targets);
    nearest_semitones_ = std::abs(aim - last_note);
  }

  const double certainty = sung.note ? sung.note->centre.certainty() : 0;
  const double away = lead_note_ - aim;
  if (takes_keys()) follow_expression(certainty * away);

  double kept = 1 - step_.value * (certainty * (1 / sure_seconds) + 1 / unsure_seconds);
  if (std::abs(away) < nearest_semitones_) {
    kept *= std::abs(away) / nearest_semitones_;
    nearest_semitones_ = std::abs(away);
  }
  return kept;
}

Pitch Arranger::pitch_on_key(Line& line, bool is_fresh, const Targets& targets) const noexcept {
  if (line.key_note) {
    const double distance = *line.key_note - target_.value_or(Pitch(lead_note_)).note;
    const double excess = std::abs(distance) - furthest_key_semitones;
    const double note =
        *line.key_note - (excess > 0 ? std::copysign(12 * std::ceil(excess / 12), distance) : 0);
    line.gliding_note =
        approach(line.gliding_note, note + targets.wheel_semitones(), is_fresh ? 0 : glide_kept_);
  }
  return Pitch(line.gliding_note + expression_semitones_);
}

const Parts& Arranger::step(const Sung& sung, const Wanted& wanted, const Targets& targets,
                            Interval transpose) noexcept {
  is_stale_ = is_stale_ || targets.version() != targets_version_;
  targets_version_ = targets.version();
  const double kept = sung.pitch ? follow_lead(sung, wanted, targets) : 0;
  deal_keys(targets);
  for (int voice = 0; voice < voice_count; ++voice) {
    Line& line = lines_[voice];
    Part& part = parts_[voice];
    const bool is_on = takers_[voice] ? line.key_note.has_value() : line.interval != VoiceInterval::off;
    if (sung.pitch && takers_[voice] && (is_on || part.level > 0)) {
      if (is_stale_ && part.level > 0) line.gliding_note = part.pitch.note - expression_semitones_;
      part.pitch = pitch_on_key(line, part.level == 0 || !was_voiced_, targets);
    } else if (sung.pitch && is_on) {
      line.left_semitones = approach(line.left_semitones, 0, kept);
      part.pitch = Pitch(lead_note_ + transpose.semitones + line.distance_semitones + line.left_semitones);
    }
    // A voice that comes in while nothing is sung has no pitch to hold.
    const double most = sung.pitch || !is_on ? step_.value * (1 / fade_seconds) : 0;
    part.level = static_cast<float>(slew(part.level, is_on ? 1 : 0, most));
  }
  was_voiced_ = sung.pitch.has_value();
  is_stale_ = false;
  return parts_;
}

}  // namespace pitchwell
