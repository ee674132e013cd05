#pragma once

#include <array>
#include <cstdint>

#include "dsp/signal/kernels.h"

namespace pitchwell {

/// The weights that read a signal between its frames: a Kaiser-windowed sinc, tabulated at 64 fractions of
/// a frame with straight lines between them.
class SincTable {
 public:
  static constexpr int taps = 32;
  /// Reading at position p uses the frames after floor(p) - reach, up to floor(p) + reach.
  static constexpr int reach = taps / 2;

  struct alignas(64) Row {
    std::array<float, taps> weights;
    /// The next row's weights less these.
    std::array<float, taps> slopes;
  };

  struct Reading {
    const float* values;
    const Row* row;
    float blend;
  };

  /// `cutoff` is a share of the Nyquist frequency. At 1, whole positions give their frame exactly.
  explicit SincTable(double cutoff) noexcept;

  Reading reading(const float* signal, FinePosition position) const noexcept {
    constexpr int blend_bits = fine_bits - row_bits;
    const auto fraction = static_cast<std::uint32_t>(position);
    const auto rest = static_cast<int>(fraction & ((1U << blend_bits) - 1));
    return {signal + (position >> fine_bits) - (reach - 1), &rows_[fraction >> blend_bits],
            static_cast<float>(rest) * (1.0F / (1U << blend_bits))};
  }

 private:
  static constexpr int row_bits = 6;

  std::array<Row, 1 << row_bits> rows_{};
};

/// One table for each range of reading speeds, since reading faster must first remove what would alias.
class SincTables {
 public:
  /// Shared by all instances. The first call builds them, so make it in a constructor.
  static const SincTables& shared() noexcept;

  const SincTable& for_speed(double frames_per_frame) const noexcept;

 private:
  SincTables() noexcept;

  std::array<SincTable, 4> tables_;
};

}  // namespace pitchwell
