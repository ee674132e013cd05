#include "dsp/music/lean.h"

#include <algorithm>
#include <cmath>
#include <numeric>

#include "dsp/signal/smoothing.h"

namespace pitchwell {
namespace {

// Standard deviations in semitones: of one note, of the offset's move from one to the next, and of the
// offset.
constexpr double note_error = 0.225;
constexpr double wandering = 0.075;
constexpr double usual_offset = 0.33;

constexpr double breath_seconds = 0.5;
constexpr double forgotten_seconds = 4;

/// Near enough to exp(-deviations² / 2), and a constant expression.
constexpr float bell(float deviations) noexcept {
  // The floor keeps products of two clear of denormals.
  const float square = deviations * deviations;
  float value = 1 - (square < 64 ? square : 64) / 512;
#pragma GCC unroll 8
  for (int squaring = 0; squaring < 8; ++squaring) value *= value;
  return value;
}

constexpr Lean::Chances around(double offset, double spread) noexcept {
  Lean::Chances chances{};
  for (std::size_t index = 0; index < chances.size(); ++index)
    chances[index] = bell(static_cast<float>((Lean::offset_at(index) - offset) / spread));
  const float sum = std::accumulate(chances.begin(), chances.end(), 0.0F);
  for (float& chance : chances) chance /= sum;
  return chances;
}

constexpr Lean::Chances unknown = around(0, usual_offset);

/// Where each offset goes next. The pull toward 0 is what keeps the spread at usual_offset.
constexpr auto moves = [] {
  constexpr double pull = wandering * wandering / (2 * usual_offset * usual_offset);
  std::array<Lean::Chances, Lean::offset_count> rows{};
  for (std::size_t index = 0; index < rows.size(); ++index)
    rows[index] = around((1 - pull) * Lean::offset_at(index), wandering);
  return rows;
}();

}  // namespace

Lean::Chances Lean::densities(double missed_semitones) noexcept {
  Chances found;
#pragma omp simd
  for (int index = 0; index < static_cast<int>(offset_count); ++index) {
    const double error = missed_semitones - offset_at(0) - (offset_at(1) - offset_at(0)) * index;
    found[index] = bell(static_cast<float>(error * (1 / note_error))) * static_cast<float>(0.4 / note_error);
  }
  return found;
}

float Lean::trust(const HeldNote& note) noexcept {
  return static_cast<float>(smooth_rise(note.duration.value, 0.03, 0.15));
}

Lean::Lean() noexcept : chances_(unknown) {}

void Lean::wander() noexcept {
  Chances next{};
  for (std::size_t from = 0; from < offset_count; ++from) {
#pragma omp simd
    for (std::size_t to = 0; to < offset_count; ++to) next[to] += chances_[from] * moves[from][to];
  }
  chances_ = next;
}

void Lean::fade(Seconds rest) noexcept {
  if (rest.value > breath_seconds)
    mix(Lean(), static_cast<float>(smooth_rise(rest.value, breath_seconds, forgotten_seconds)));
}

float Lean::weigh(const Chances& likelihoods) noexcept {
  for (std::size_t index = 0; index < offset_count; ++index) chances_[index] *= likelihoods[index];
  const float sum = std::reduce(chances_.begin(), chances_.end());
  for (float& chance : chances_) chance = chance * (1 / sum) + 1e-9F;
  return sum;
}

void Lean::mix(const Lean& other, float share) noexcept {
  for (std::size_t index = 0; index < offset_count; ++index)
    smooth_toward(chances_[index], other.chances_[index], share);
}

void Lean::join(const Lean& other) noexcept {
  Chances learnt;
  std::ranges::transform(other.chances_, unknown, learnt.begin(), std::divides<>());
  weigh(learnt);
}

Interval Lean::mean() const noexcept {
  double sum = 0;
  for (std::size_t index = 0; index < offset_count; ++index) sum += chances_[index] * offset_at(index);
  return Interval(sum);
}

}  // namespace pitchwell
