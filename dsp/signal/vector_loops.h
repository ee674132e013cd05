#pragma once

#include <algorithm>
#include <array>
#include <cmath>
#include <cstring>

#include "dsp/signal/kernels.h"
#include "dsp/signal/sinc_table.h"

namespace pitchwell {

// The functions below are always inlined, so that they take on the instruction set of their caller, and
// pass vectors by reference, whose calling convention does not depend on that set.

/// The kernels, for any compiler vector of floats.
template <typename Vector>
struct VectorLoops {
  static constexpr int lanes = sizeof(Vector) / sizeof(float);

  /// sum += left * right, lane by lane.
  [[gnu::always_inline]] static void accumulate(Vector& sum, const float* left, const float* right) noexcept {
    Vector first;
    Vector second;
    std::memcpy(&first, left, sizeof first);
    std::memcpy(&second, right, sizeof second);
    sum += first * second;
  }

  [[gnu::always_inline]] static void accumulate(Vector& sum, const float* values, float factor) noexcept {
    Vector loaded;
    std::memcpy(&loaded, values, sizeof loaded);
    sum += loaded * factor;
  }

  using Four = float __attribute__((vector_size(16)));

  [[gnu::always_inline]] static Four folded(const Vector& all) noexcept {
    if constexpr (lanes == 16) {
      const auto eight = __builtin_shufflevector(all, all, 0, 1, 2, 3, 4, 5, 6, 7) +
                         __builtin_shufflevector(all, all, 8, 9, 10, 11, 12, 13, 14, 15);
      return __builtin_shufflevector(eight, eight, 0, 1, 2, 3) +
             __builtin_shufflevector(eight, eight, 4, 5, 6, 7);
    } else if constexpr (lanes == 8) {
      return __builtin_shufflevector(all, all, 0, 1, 2, 3) + __builtin_shufflevector(all, all, 4, 5, 6, 7);
    } else {
      return all;
    }
  }

  [[gnu::always_inline]] static float total(const Four& four) noexcept {
    return (four[0] + four[2]) + (four[1] + four[3]);
  }

  /// Writes the total() of each, in fewer steps than one by one but with the same rounding.
  [[gnu::always_inline]] static void store_totals(const std::array<Four, 4>& sums, float* output) noexcept {
    const Four first = __builtin_shufflevector(sums[0], sums[1], 0, 1, 4, 5) +
                       __builtin_shufflevector(sums[0], sums[1], 2, 3, 6, 7);
    const Four second = __builtin_shufflevector(sums[2], sums[3], 0, 1, 4, 5) +
                        __builtin_shufflevector(sums[2], sums[3], 2, 3, 6, 7);
    const Four totals = __builtin_shufflevector(first, second, 0, 2, 4, 6) +
                        __builtin_shufflevector(first, second, 1, 3, 5, 7);
    std::memcpy(output, &totals, sizeof totals);
  }

  [[gnu::always_inline]] static float dot(const float* left, const float* right, int count) noexcept {
    Vector even{};
    Vector odd{};
    int index = 0;
    for (; index + 2 * lanes <= count; index += 2 * lanes) {
      accumulate(even, left + index, right + index);
      accumulate(odd, left + index + lanes, right + index + lanes);
    }
    for (; index + lanes <= count; index += lanes) accumulate(even, left + index, right + index);
    even += odd;
    float sum = total(folded(even));
    for (; index < count; ++index) sum += left[index] * right[index];
    return sum;
  }

  [[gnu::always_inline]] static void correlate(const float* signal, const float* taps, int tap_count,
                                               float* output, int count) noexcept {
    for (int first = 0; first < count; first += lanes) {
      // Four sums, so that each addition need not wait for the last.
      std::array<Vector, 4> sums{};
      const float* const values = signal + first;
      int tap = 0;
      for (; tap + 4 <= tap_count; tap += 4) {
        accumulate(sums[0], values + tap, taps[tap]);
        accumulate(sums[1], values + tap + 1, taps[tap + 1]);
        accumulate(sums[2], values + tap + 2, taps[tap + 2]);
        accumulate(sums[3], values + tap + 3, taps[tap + 3]);
      }
      for (; tap < tap_count; ++tap) accumulate(sums[0], values + tap, taps[tap]);
      const Vector sum = (sums[0] + sums[1]) + (sums[2] + sums[3]);
      if (first + lanes <= count) {
        std::memcpy(output + first, &sum, sizeof sum);
      } else {
        std::memcpy(output + first, &sum, sizeof(float) * (count - first));
      }
    }
  }

  [[gnu::always_inline]] static Four filtered(const float* signal, const float* taps,
                                              int tap_count) noexcept {
    Vector sum{};
    for (int tap = 0; tap < tap_count; tap += lanes) accumulate(sum, signal + tap, taps + tap);
    return folded(sum);
  }

  [[gnu::always_inline]] static void decimate(const float* signal, const float* taps, int tap_count,
                                              int stride, float* output, int count) noexcept {
    int index = 0;
    for (; index + 4 <= count; index += 4) {
      std::array<Vector, 4> sums{};
      for (int tap = 0; tap < tap_count; tap += lanes) {
#pragma GCC unroll 4
        for (int each = 0; each < 4; ++each)
          accumulate(sums[each], signal + (index + each) * stride + tap, taps + tap);
      }
      store_totals({folded(sums[0]), folded(sums[1]), folded(sums[2]), folded(sums[3])}, output + index);
    }
    for (; index < count; ++index) output[index] = total(filtered(signal + index * stride, taps, tap_count));
  }

  [[gnu::always_inline]] static Four read(const float* signal, const SincTable& table,
                                          FinePosition position) noexcept {
    const SincTable::Reading reading = table.reading(signal, position);
    Vector sum{};
    Vector change{};
#pragma GCC unroll 8
    for (int tap = 0; tap < SincTable::taps; tap += lanes) {
      accumulate(sum, reading.values + tap, reading.row->weights.data() + tap);
      accumulate(change, reading.values + tap, reading.row->slopes.data() + tap);
    }
    sum += change * reading.blend;
    return folded(sum);
  }

  [[gnu::always_inline]] static void interpolate(const float* signal, const SincTable& table,
                                                 FinePosition start, FinePosition stride, float* output,
                                                 int count) noexcept {
    int index = 0;
    for (; index + 4 <= count; index += 4, start += 4 * stride) {
      store_totals({read(signal, table, start), read(signal, table, start + stride),
                    read(signal, table, start + 2 * stride), read(signal, table, start + 3 * stride)},
                   output + index);
    }
    for (; index < count; ++index, start += stride) output[index] = total(read(signal, table, start));
  }

  /// For `width` vectors of outputs. The wider, the more of the matrix is read in order.
  template <int width>
  [[gnu::always_inline]] static void multiply_columns(const float* row, const float* inputs, int input_count,
                                                      float* output, int count) noexcept {
    std::array<std::array<Vector, width>, 2> sums{};
    for (int input = 0; input < input_count; input += 2) {
#pragma GCC unroll 2
      for (int each = 0; each < 2; ++each, row += count) {
#pragma GCC unroll 4
        for (int column = 0; column < width; ++column)
          accumulate(sums[each][column], row + column * lanes, inputs[input + each]);
      }
    }
#pragma GCC unroll 4
    for (int column = 0; column < width; ++column) {
      const Vector sum = sums[0][column] + sums[1][column];
      std::memcpy(output + column * lanes, &sum, sizeof sum);
    }
  }

  [[gnu::always_inline]] static void multiply(const float* matrix, const float* inputs, int input_count,
                                              float* output, int count) noexcept {
    int first = 0;
    for (; first + 4 * lanes <= count; first += 4 * lanes)
      multiply_columns<4>(matrix + first, inputs, input_count, output + first, count);
    for (; first + 2 * lanes <= count; first += 2 * lanes)
      multiply_columns<2>(matrix + first, inputs, input_count, output + first, count);
    for (; first < count; first += lanes)
      multiply_columns<1>(matrix + first, inputs, input_count, output + first, count);
  }

  /// `first`, and the numbers that follow it.
  [[gnu::always_inline]] static void count_from(int first, Vector& numbers) noexcept {
    static constexpr std::array<float, 16> counted{0, 1, 2, 3, 4, 5, 6, 7, 8, 9, 10, 11, 12, 13, 14, 15};
    std::memcpy(&numbers, counted.data(), sizeof numbers);
    numbers += static_cast<float>(first);
  }

  [[gnu::always_inline]] static void follow(const Line& line, int first, Vector& values) noexcept {
    count_from(line.first_index + first, values);
    values = line.start + line.growth * values;
  }

  [[gnu::always_inline]] static void keep_from_0_to_1(Vector& values) noexcept {
    const Vector zero{};
    const Vector one = zero + 1;
    values = values > zero ? values : zero;
    values = values < one ? values : one;
  }

  [[gnu::always_inline]] static void add_grain(const float* signal, const float* taps, const Line& line,
                                               float* sum, int first, int end) noexcept {
    const Line place = line;
    // Every call cuts `sum` into the same vectors, so that a load need not wait for two stores.
    for (int start = first & -lanes; start < end; start += lanes) {
      std::array<Vector, 2> read{};
      if (taps == nullptr) {
        std::memcpy(read.data(), signal + start, sizeof(Vector));
      } else {
#pragma GCC unroll 8
        for (int tap = 0; tap < Kernels::grain_taps; ++tap)
          accumulate(read[tap % 2], signal + start + tap, taps[tap]);
      }
      Vector part;
      follow(place, start, part);
      keep_from_0_to_1(part);
      Vector is_begun;
      Vector is_over;
      count_from(start - first + 1, is_begun);
      count_from(start - end + 1, is_over);
      keep_from_0_to_1(is_begun);
      keep_from_0_to_1(is_over);
      Vector total;
      std::memcpy(&total, sum + start, sizeof total);
      total += (is_begun - is_over) * (part * part * (3 - 2 * part)) * (read[0] + read[1]);
      std::memcpy(sum + start, &total, sizeof total);
    }
  }

  [[gnu::always_inline]] static void add_ramped(const float* values, const Line& offset_line,
                                                const Line& gain_line, float* sum, int count) noexcept {
    const Line offset = offset_line;
    const Line gain = gain_line;
    for (int first = 0; first < count; first += lanes) {
      const bool is_whole = first + lanes <= count;
      Vector total{};
      is_whole ? std::memcpy(&total, sum + first, sizeof total)
               : std::memcpy(&total, sum + first, sizeof(float) * (count - first));
      Vector loaded;
      Vector offsets;
      Vector gains;
      std::memcpy(&loaded, values + first, sizeof loaded);
      follow(offset, first, offsets);
      follow(gain, first, gains);
      total += (loaded - offsets) * gains;
      is_whole ? std::memcpy(sum + first, &total, sizeof total)
               : std::memcpy(sum + first, &total, sizeof(float) * (count - first));
    }
  }

  [[gnu::always_inline]] static float peak(const float* values, int count) noexcept {
    Vector highest{};
    Vector lowest{};
    int index = 0;
    for (; index + lanes <= count; index += lanes) {
      Vector loaded;
      std::memcpy(&loaded, values + index, sizeof loaded);
      highest = loaded > highest ? loaded : highest;
      lowest = loaded < lowest ? loaded : lowest;
    }
    float largest = 0;
    for (int lane = 0; lane < lanes; ++lane) largest = std::max({largest, highest[lane], -lowest[lane]});
    for (; index < count; ++index) largest = std::max(largest, std::abs(values[index]));
    return largest;
  }
};

}  // namespace pitchwell
