#include "dsp/music/chroma.h"

#include <algorithm>
#include <cmath>
#include <numeric>

#include "dsp/music/chroma_frame.h"
#include "dsp/music/pitch.h"

namespace pitchwell {
namespace {

/// With this much music heard, scores count half.
constexpr double unsure_seconds = 1;

}  // namespace

Chroma::Chroma(double sample_rate_hz, int channels, double half_life_seconds)
    : partials_(sample_rate_hz, channels),
      kept_each_frame_(half_life_seconds > 0 ? std::exp2(-partials_.hop_seconds() / half_life_seconds) : 1) {}

void Chroma::reset() noexcept {
  partials_.reset();
  tuning_ = {};
  sums_ = {};
  heard_seconds_ = 0;
}

void Chroma::push(const float* const* channels, int frames) noexcept {
  for (int done = 0; done < frames;) {
    const int count = std::min(frames - done, partials_.room_frames());
    if (partials_.push(channels, done, count) && !partials_.peaks().empty()) hear_frame();
    done += count;
  }
}

void Chroma::hear_frame() noexcept {
  const std::span<const SpectralPeaks::Peak> peaks = partials_.peaks();
  tuning_.fade(kept_each_frame_);
  add_to_tuning(peaks, tuning_);
  for (std::size_t tuning = 0; tuning < tuning_count; ++tuning) {
    const double offset_semitones = (static_cast<double>(tuning) + 0.5) / tuning_count - 0.5;
    const Evidence frame = evidence_of(peaks, offset_semitones);
    for (std::size_t part = 0; part < part_count; ++part) {
      PitchClassWeights& sums = sums_[tuning][part];
      // Stopping short of denormal numbers.
      std::ranges::transform(sums, frame[part], sums.begin(), [&](double sum, double added) {
        return (sum > 1e-12 ? kept_each_frame_ * sum : 0) + added;
      });
    }
  }
  heard_seconds_ = kept_each_frame_ * heard_seconds_ + partials_.hop_seconds();
}

Chroma::Evidence Chroma::evidence() const noexcept {
  const auto tuning = static_cast<std::size_t>((tuning_.semitones() + 0.5) * tuning_count);
  Evidence parts = sums_[std::min(tuning, tuning_count - 1)];
  double total = 1e-12;
  for (const PitchClassWeights& part : parts) total += std::accumulate(part.begin(), part.end(), 0.0);
  for (PitchClassWeights& part : parts) {
    // Under the root, that a note comes up at all says more than how often.
    for (double& weight : part) weight = std::sqrt(weight / total);
  }
  return parts;
}

KeyGuess Chroma::guess() const noexcept {
  if (heard_seconds_ == 0) return best_keys({});
  KeyChances scores = key_scores(evidence());
  for (double& score : scores) score *= heard_seconds_ / (heard_seconds_ + unsure_seconds);
  return best_keys(chances_from_scores(scores));
}

double Chroma::reference_hz() const noexcept {
  return hz_from_note(69 + tuning_.semitones());
}

}  // namespace pitchwell
