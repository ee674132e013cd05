#include "dsp/signal/kernels.h"

#include <algorithm>
#include <array>
#include <cmath>

#include "dsp/signal/sinc_table.h"
#include "dsp/signal/smoothing.h"
#include "dsp/signal/vector_loops.h"

namespace pitchwell {
namespace {

struct ScalarLoops {
  static float dot(const float* left, const float* right, int count) noexcept {
    double sum = 0;
    for (int index = 0; index < count; ++index) sum += double{left[index]} * right[index];
    return static_cast<float>(sum);
  }

  static void decimate(const float* signal, const float* taps, int tap_count, int stride, float* output,
                       int count) noexcept {
    for (int index = 0; index < count; ++index) output[index] = dot(signal + index * stride, taps, tap_count);
  }

  static void correlate(const float* signal, const float* taps, int tap_count, float* output,
                        int count) noexcept {
    decimate(signal, taps, tap_count, 1, output, count);
  }

  static void interpolate(const float* signal, const SincTable& table, FinePosition start,
                          FinePosition stride, float* output, int count) noexcept {
    for (int index = 0; index < count; ++index) {
      const SincTable::Reading reading = table.reading(signal, start + index * stride);
      output[index] = dot(reading.values, reading.row->weights.data(), SincTable::taps) +
                      dot(reading.values, reading.row->slopes.data(), SincTable::taps) * reading.blend;
    }
  }

  static void multiply(const float* matrix, const float* inputs, int input_count, float* output,
                       int count) noexcept {
    for (int index = 0; index < count; ++index) {
      double sum = 0;
      for (int input = 0; input < input_count; ++input)
        sum += double{inputs[input]} * matrix[input * count + index];
      output[index] = static_cast<float>(sum);
    }
  }

  static void add_grain(const float* signal, const float* taps, const Line& place, float* sum, int first,
                        int end) noexcept {
    for (int index = first; index < end; ++index) {
      const float value = taps != nullptr ? dot(signal + index, taps, Kernels::grain_taps) : signal[index];
      sum[index] += smoothstep(std::clamp(place.at(index), 0.0F, 1.0F)) * value;
    }
  }

  static void add_ramped(const float* values, const Line& offset, const Line& gain, float* sum,
                         int count) noexcept {
    for (int index = 0; index < count; ++index)
      sum[index] += (values[index] - offset.at(index)) * gain.at(index);
  }

  static float peak(const float* values, int count) noexcept {
    float largest = 0;
    for (int index = 0; index < count; ++index) largest = std::max(largest, std::abs(values[index]));
    return largest;
  }
};

// Each `Target` compiles the loop that is inlined into it for one instruction set.

template <auto loop>
struct Baseline {
  template <typename... Arguments>
  static auto run(Arguments... arguments) noexcept {
    return loop(arguments...);
  }
};

#if defined(__x86_64__)
template <auto loop>
struct Avx2 {
  template <typename... Arguments>
  [[gnu::target("avx2,fma")]] static auto run(Arguments... arguments) noexcept {
    return loop(arguments...);
  }
};

template <auto loop>
struct Avx512 {
  template <typename... Arguments>
  [[gnu::target("avx512f,avx512vl,avx512dq,fma")]] static auto run(Arguments... arguments) noexcept {
    return loop(arguments...);
  }
};
#endif

template <template <auto> typename Target, typename Loops>
Kernels kernels_for(std::string_view name) noexcept {
  return {name,
          Target<Loops::dot>::run,
          Target<Loops::correlate>::run,
          Target<Loops::decimate>::run,
          Target<Loops::interpolate>::template run<const float*, const SincTable&>,
          Target<Loops::multiply>::run,
          Target<Loops::add_grain>::template run<const float*, const float*, const Line&>,
          Target<Loops::add_ramped>::template run<const float*, const Line&, const Line&>,
          Target<Loops::peak>::run};
}

struct KernelSets {
  KernelSets() noexcept {
    sets[count++] = kernels_for<Baseline, ScalarLoops>("scalar");
    // SSE2 on x86-64 and NEON on aarch64, which every such CPU has.
    using Four = float __attribute__((vector_size(16)));
    sets[count++] = kernels_for<Baseline, VectorLoops<Four>>("vector128");
#if defined(__x86_64__)
    using Eight = float __attribute__((vector_size(32)));
    using Sixteen = float __attribute__((vector_size(64)));
    __builtin_cpu_init();
    if (!__builtin_cpu_supports("avx2") || !__builtin_cpu_supports("fma")) return;
    sets[count++] = kernels_for<Avx2, VectorLoops<Eight>>("avx2");
    // VBMI2 marks the generations that do not lower the clock of the whole core for 512-bit work.
    if (!__builtin_cpu_supports("avx512vl") || !__builtin_cpu_supports("avx512vbmi2")) return;
    sets[count++] = kernels_for<Avx512, VectorLoops<Sixteen>>("avx512");
#endif
  }

  std::array<Kernels, 4> sets{};
  std::size_t count = 0;
};

}  // namespace

std::span<const Kernels> available_kernels() noexcept {
  static const KernelSets found;
  return {found.sets.data(), found.count};
}

}  // namespace pitchwell
