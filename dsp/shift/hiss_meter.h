#pragma once

#include <cstdint>
#include <vector>

#include "dsp/music/pitch.h"
#include "dsp/signal/history.h"
#include "dsp/signal/kernels.h"
#include "dsp/signal/time_grid.h"

namespace pitchwell {

/// Tells a hiss that has a pitch under it (z, j, or the start of an s) from a vowel: its top is strong, and
/// does not repeat with the voice. HissBypass splits such a sound; this only measures it, for a small part of
/// the cost.
class HissMeter {
 public:
  explicit HissMeter(const TimeGrid& grid);

  void reset() noexcept { energy_ = top_energy_ = both_energy_ = change_energy_ = 0; }
  /// Once a step, for the step of `channel` that ends at `end_frame`. From 0, a vowel, toward 1, nothing but
  /// hiss.
  float hear(const History& input, int channel, std::int64_t end_frame, Hertz sung) noexcept;

 private:
  /// Writes the top of the step that ends there, and returns its energy.
  float read_top(const History& input, int channel, std::int64_t end_frame, float* top) const noexcept;

  TimeGrid grid_;
  const Kernels& kernels_;
  std::vector<float> taps_;
  std::vector<float> top_;
  std::vector<float> earlier_top_;
  /// Running sums: of the input and its top; and of the top with that a period earlier, and their difference.
  float energy_ = 0;
  float top_energy_ = 0;
  float both_energy_ = 0;
  float change_energy_ = 0;
};

}  // namespace pitchwell
