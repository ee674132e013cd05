#include "dsp/correct/added_vibrato.h"

#include <numbers>

#include "dsp/signal/smoothing.h"

namespace pitchwell {
namespace {

constexpr double glide_semitones_a_second = 50;

}  // namespace

void AddedVibrato::set(const Settings& settings) noexcept {
  wanted_depth_ = settings[Parameter::vibrato_depth] / 100.0;
  rate_hz_ = settings[Parameter::vibrato_rate];
  onset_seconds_ = settings[Parameter::vibrato_onset] / 1000.0;
}

void AddedVibrato::reset() noexcept {
  restart();
  left_over_ = 0;
}

void AddedVibrato::restart() noexcept {
  left_over_ += wave_;
  wave_ = 0;
  depth_ = 0;
  phase_cycles_ = 0;
}

double AddedVibrato::advance(double note_age_seconds) noexcept {
  const double most = glide_semitones_a_second * step_seconds_;
  depth_ = slew(depth_, wanted_depth_ * smooth_rise(note_age_seconds, 0, onset_seconds_), most);
  left_over_ = slew(left_over_, 0, most);
  wave_ = depth_ * std::sin(static_cast<float>(2 * std::numbers::pi * phase_cycles_));
  phase_cycles_ += rate_hz_ * step_seconds_;
  if (phase_cycles_ >= 1) phase_cycles_ -= 1;
  return wave_ + left_over_;
}

}  // namespace pitchwell
