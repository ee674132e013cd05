#pragma once

#include <algorithm>
#include <array>
#include <cmath>
#include <cstddef>
#include <numeric>
#include <span>

namespace pitchwell {

/// The last two thirds of a second of a phrase's pitch, smoothed, at one value a *tick* of about 5 ms.
class PitchTrail {
 public:
  explicit PitchTrail(double step_seconds) noexcept
      : tick_steps_(std::max(1, static_cast<int>(std::lround(0.0053 / step_seconds)))),
        tick_seconds_(tick_steps_ * step_seconds),
        tick_rate_hz_(1 / tick_seconds_) {}

  void reset() noexcept {
    gathered_steps_ = 0;
    tick_count_ = 0;
  }

  /// Takes one step's pitch, and tells whether that completed a tick.
  bool push(double pitch) noexcept {
    const bool is_first = gathered_steps_ == 0;
    sum_ = is_first ? pitch : sum_ + pitch;
    lowest_ = is_first ? pitch : std::min(lowest_, pitch);
    highest_ = is_first ? pitch : std::max(highest_, pitch);
    if (++gathered_steps_ < tick_steps_) return false;
    gathered_steps_ = 0;
    // Leaving out the extremes drops a single wild reading.
    const auto mean = static_cast<float>(tick_steps_ > 2 ? (sum_ - lowest_ - highest_) / (tick_steps_ - 2)
                                                         : sum_ / tick_steps_);
    if (tick_count_++ == 0) {
      values_.fill(mean);
      means_.fill(mean);
    }
    const float smoothed = (mean + means_[0] + means_[1]) / 3;
    means_ = {mean, means_[0]};
    newest_ = (newest_ + length - 1) % length;
    values_[newest_] = values_[newest_ + length] = smoothed;
    return true;
  }

  /// The newest first. Before the start of the phrase it holds the phrase's first value.
  std::span<const float> values() const noexcept { return {&values_[newest_], length}; }
  float past(int ticks) const noexcept { return values()[ticks]; }
  double mean_over(double ticks) const noexcept {
    const int whole = static_cast<int>(ticks);
    return (std::reduce(values().begin(), values().begin() + whole) + (ticks - whole) * past(whole)) / ticks;
  }

  /// How many of the values belong to the phrase.
  int size() const noexcept { return static_cast<int>(std::min(tick_count_, length)); }
  /// The time of past(`ticks`), from the start of the phrase.
  double seconds_at(int ticks) const noexcept {
    return (static_cast<double>(tick_count_) - ticks) * tick_seconds_;
  }
  double tick_rate_hz() const noexcept { return tick_rate_hz_; }
  /// Rounded, and no more than past() can reach.
  int ticks_in(double seconds) const noexcept {
    return std::min(static_cast<int>(std::lrint(seconds * tick_rate_hz_)), static_cast<int>(length) - 2);
  }

 private:
  static constexpr std::size_t length = 128;

  int tick_steps_;
  double tick_seconds_;
  double tick_rate_hz_;

  int gathered_steps_ = 0;
  double sum_ = 0;
  double lowest_ = 0;
  double highest_ = 0;
  /// The last two ticks before smoothing.
  std::array<float, 2> means_{};

  /// Held twice over, so that the values always lie in one run.
  std::array<float, 2 * length> values_{};
  std::size_t newest_ = 0;
  std::size_t tick_count_ = 0;
};

}  // namespace pitchwell
