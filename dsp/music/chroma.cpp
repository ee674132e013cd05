#include "dsp/music/chroma.h"

#include <algorithm>
#include <cmath>

#include "dsp/music/pitch.h"
#include "dsp/spectral/window.h"

namespace pitchwell {
namespace {

/// Long enough to part the semitones of a bass.
constexpr double frame_seconds = 0.33;
constexpr double lowest_hz = 50;
constexpr double highest_hz = 2100;

/// A peak must stand this far above the median of the bins around it, which noise all but never does.
constexpr float least_prominence = 5;
constexpr std::size_t surrounding_bins = 25;
/// Against the strongest peak, and against full scale.
constexpr float weakest_share = 0.01F;
constexpr float weakest_amplitude = 1e-5F;

/// Semitones up to the 7th, 6th, 5th and 3rd harmonics. The 2nd, 4th and 8th are the same pitch class anyway.
constexpr std::array harmonic_semitones{33.688, 31.020, 27.863, 19.020};
constexpr double harmonic_reach_semitones = 0.1;

}  // namespace

Chroma::Chroma(double sample_rate_hz, int channels, double half_life_seconds)
    : fft_(fast_fft_size(static_cast<int>(frame_seconds * sample_rate_hz))),
      bin_hz_(sample_rate_hz / fft_.size()),
      kept_each_frame_(half_life_seconds > 0 ? std::exp2(-0.5 / bin_hz_ / half_life_seconds) : 1),
      window_(hann_window(fft_.size())),
      frames_(channels, std::vector<float>(fft_.size())),
      magnitudes_(
          std::min(static_cast<int>(highest_hz / bin_hz_) + static_cast<int>(surrounding_bins), fft_.bins())),
      surroundings_(surrounding_bins) {
  peaks_.reserve(magnitudes_.size());
}

void Chroma::reset() noexcept {
  filled_ = 0;
  histogram_ = {};
}

void Chroma::push(const float* const* channels, int frames) noexcept {
  for (int index = 0; index < frames; ++index) {
    for (std::size_t channel = 0; channel < frames_.size(); ++channel) {
      const float sample = channels[channel][index];
      frames_[channel][filled_] = std::abs(sample) < 1e6F ? sample : 0;
    }
    if (++filled_ < window_.size()) continue;
    analyse();
    filled_ = window_.size() / 2;
    for (std::vector<float>& frame : frames_) std::shift_left(frame.begin(), frame.end(), fft_.size() / 2);
  }
}

void Chroma::analyse() noexcept {
  std::ranges::fill(magnitudes_, 0.0F);
  for (const std::vector<float>& frame : frames_) {
    std::ranges::transform(frame, window_, fft_.signal().begin(), std::multiplies<>());
    fft_.forward();
    for (std::size_t bin = 0; bin < magnitudes_.size(); ++bin)
      magnitudes_[bin] += std::norm(fft_.spectrum()[bin]);
  }
  const double tonal_share = find_peaks();
  if (peaks_.empty()) return;

  // Every frame counts by how tonal it is and not by how loud, so a quiet verse weighs as much as a chorus.
  double total = 0;
  for (const Peak& peak : peaks_) total += peak.amplitude;
  histogram_.fade(kept_each_frame_);
  for (std::size_t index = 0; index < peaks_.size(); ++index) {
    histogram_.add(fundamental_of(index), tonal_share * peaks_[index].amplitude / total);
  }
}

double Chroma::find_peaks() noexcept {
  peaks_.clear();
  if (magnitudes_.size() < 2 * surrounding_bins) return 0;
  const float scale = 4.0F / static_cast<float>(fft_.size());
  for (float& magnitude : magnitudes_) magnitude = scale * std::sqrt(magnitude) + 1e-12F;
  const auto first = std::max(static_cast<std::size_t>(lowest_hz / bin_hz_), surrounding_bins / 2);
  const std::size_t last = magnitudes_.size() - surrounding_bins;
  const float weakest =
      std::max(weakest_amplitude, weakest_share * *std::max_element(&magnitudes_[first], &magnitudes_[last]));
  double peak_power = 0;
  double power = 0;
  for (std::size_t bin = first; bin < last; ++bin) {
    const double lower = magnitudes_[bin - 1];
    const double height = magnitudes_[bin];
    const double upper = magnitudes_[bin + 1];
    power += height * height;
    if (height <= lower || height < upper || height < weakest) continue;
    std::copy_n(&magnitudes_[bin - surrounding_bins / 2], surrounding_bins, surroundings_.begin());
    std::nth_element(surroundings_.begin(), surroundings_.begin() + surrounding_bins / 2,
                     surroundings_.end());
    if (height < least_prominence * surroundings_[surrounding_bins / 2]) continue;
    // Exact for a steady partial under a Hann window.
    const double offset_bins = 2 * (upper - lower) / (lower + 2 * height + upper);
    // The root keeps one loud bass note from drowning the chord above it.
    peaks_.push_back({note_from_hz((static_cast<double>(bin) + offset_bins) * bin_hz_), std::sqrt(height)});
    peak_power += lower * lower + height * height + upper * upper;
  }
  return std::min(peak_power / power, 1.0);
}

double Chroma::fundamental_of(std::size_t peak_index) const noexcept {
  const Peak& peak = peaks_[peak_index];
  for (const double interval : harmonic_semitones) {
    for (const Peak& lower : std::span(peaks_).first(peak_index)) {
      // A harmonic that is stronger than its fundamental is more likely a note of its own.
      if (std::abs(peak.note - lower.note - interval) < harmonic_reach_semitones &&
          peak.amplitude < lower.amplitude) {
        return peak.note - interval;
      }
    }
  }
  return peak.note;
}

KeyGuess Chroma::guess() const noexcept {
  return guess_key(histogram_.weights(histogram_.offset().semitones));
}

double Chroma::reference_hz() const noexcept {
  return hz_from_note(69 + histogram_.offset().semitones);
}

}  // namespace pitchwell
