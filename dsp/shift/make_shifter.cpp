#include "dsp/shift/make_shifter.h"

#include <algorithm>
#include <cmath>

#include "dsp/music/pitch.h"
#include "dsp/shift/grain_shifter.h"
#include "dsp/shift/hiss_bypass.h"
#include "dsp/shift/vocoder.h"

namespace pitchwell {
namespace {

constexpr double live_latency_seconds = 0.002;
constexpr double studio_latency_seconds = 0.04;
/// A slow splice averages two periods, which hides the unevenness that live mode hears too late to correct.
/// It also bends a vibrato by a few cents, so studio mode is better without.
constexpr double live_splice_seconds = 0.03;

/// The part of a shift that the vowel follows even when it is to be kept. Within the reach of a
/// chromatic correction, a vowel moves less than it does between two takes, and a plain splice is the
/// cleaner way. From twice that reach on, the vowel stays exactly where it was.
double unnoticed_semitones(double shift_semitones) noexcept {
  constexpr double spliced_semitones = 0.75;
  const double size = std::abs(shift_semitones);
  return std::copysign(std::max(std::min(size, 2 * spliced_semitones - size), 0.0), shift_semitones);
}

}  // namespace

int shifter_latency_frames(Mode mode, const TimeGrid& grid) noexcept {
  if (mode == Mode::vocoder) return Vocoder::latency_for(grid);
  // Below 9 kHz, the interpolator reaches further than the live latency.
  if (mode == Mode::live) return std::max(grid.frames_in(live_latency_seconds), SincTable::reach + 2);
  return grid.frames_in(mode == Mode::studio ? studio_latency_seconds : longest_latency.value);
}

std::unique_ptr<Shifter> make_shifter(Mode mode, const TimeGrid& grid, int channels) {
  if (mode == Mode::vocoder) return std::make_unique<Vocoder>(grid, channels);
  const int latency = shifter_latency_frames(mode, grid);
  if (mode == Mode::live) return std::make_unique<GrainShifter>(grid, channels, latency, live_splice_seconds);
  return std::make_unique<HissBypass>(
      grid, channels,
      std::make_unique<GrainShifter>(grid, channels, latency - HissBypass::added_frames(grid)));
}

ShiftRequest make_request(std::optional<Hertz> sung, Interval correction, const Settings& settings) noexcept {
  const double widest_semitones = 12 * std::log2(widest_pitch_ratio);
  const double shift =
      std::clamp(correction.semitones + settings[Parameter::transpose], -widest_semitones, widest_semitones);
  const double held_back = settings[Parameter::formant_keep] * (shift - unnoticed_semitones(shift));
  const double formant_shift = shift - held_back + settings[Parameter::formant_shift];
  const double pitch_ratio = ratio_from_semitones(shift);
  return {sung, pitch_ratio, formant_shift == shift ? pitch_ratio : ratio_from_semitones(formant_shift)};
}

}  // namespace pitchwell
