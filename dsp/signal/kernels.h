#pragma once

#include <cstdint>
#include <span>
#include <string_view>

namespace pitchwell {

class SincTable;

/// A place in a signal, in units of 2^-32 frames. Sums of these are exact, so a read head arrives at the
/// same place however its way is cut into blocks.
using FinePosition = std::int64_t;
inline constexpr int fine_bits = 32;
inline constexpr FinePosition fine_frame = FinePosition{1} << fine_bits;

/// A value for each index: `start` + `growth` * (`first_index` + the index). The count is kept apart, so that
/// the value at a place in the stream is the same from wherever a call begins.
struct Line {
  float at(int index) const noexcept { return start + growth * static_cast<float>(first_index + index); }

  float start = 0;
  float growth = 0;
  int first_index = 0;
};

/// The inner loops, once for each instruction set. Within one set, the value of an output never depends on
/// its place in the call; between sets, results differ by rounding.
struct Kernels {
  /// correlate() may read, and ignore, this many values past those that it needs.
  static constexpr int overread = 16;
  static constexpr int grain_taps = 8;

  std::string_view name;
  /// The sum of left[i] * right[i].
  float (*dot)(const float* left, const float* right, int count) noexcept;
  /// output[i] = the sum over k of taps[k] * signal[i + k].
  void (*correlate)(const float* signal, const float* taps, int tap_count, float* output, int count) noexcept;
  /// output[i] = the sum over k of taps[k] * signal[i * stride + k]. `tap_count` is a multiple of 16.
  void (*decimate)(const float* signal, const float* taps, int tap_count, int stride, float* output,
                   int count) noexcept;
  /// output[i] = the signal at start + i * stride. Reads SincTable::reach frames to either side.
  void (*interpolate)(const float* signal, const SincTable& table, FinePosition start, FinePosition stride,
                      float* output, int count) noexcept;
  /// output[i] = the sum over k of inputs[k] * matrix[k * count + i]. `input_count` is a multiple of 4, and
  /// `count` of 16.
  void (*multiply)(const float* matrix, const float* inputs, int input_count, float* output,
                   int count) noexcept;
  /// sum[i] += smoothstep(place at i, held within 0 and 1) * the sum over k of taps[k] * signal[i + k], for i
  /// from `first` up to `end`. There are grain_taps, or with null it takes signal[i]. Both arrays must reach
  /// from 0 to `overread` past what it needs.
  void (*add_grain)(const float* signal, const float* taps, const Line& place, float* sum, int first,
                    int end) noexcept;
  /// sum[i] += (values[i] - offset at i) * gain at i. It reads `values` as correlate() does.
  void (*add_ramped)(const float* values, const Line& offset, const Line& gain, float* sum,
                     int count) noexcept;
  /// The largest magnitude.
  float (*peak)(const float* values, int count) noexcept;
};

/// Every set that this CPU can run: first the plain one that defines the results, last the fastest.
std::span<const Kernels> available_kernels() noexcept;

/// The fastest set. The first call may take a lock, so make it in a constructor and keep the reference.
inline const Kernels& best_kernels() noexcept {
  return available_kernels().back();
}

}  // namespace pitchwell
