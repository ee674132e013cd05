// The inner loops on each instruction set that this CPU has, at the sizes that the modes use, and the parts
// that are built on them.

#include <benchmark/benchmark.h>

#include <algorithm>
#include <string>

#include "dsp/detect/make_detector.h"
#include "dsp/settings.h"
#include "dsp/signal/kernels.h"
#include "dsp/signal/sinc_table.h"
#include "dsp/spectral/real_fft.h"
#include "dsp/spectral/time_stretcher.h"
#include "tests/bench/singing.h"

namespace pitchwell::test {
namespace {

/// `call` takes the kernels, an input and an output, and works out `outputs` values.
template <typename Call>
void time_kernel(benchmark::State& state, int outputs, const Call& call) {
  const Kernels& kernels = available_kernels()[state.range(0)];
  const Signal input = noise(0.1, 0.05);
  Signal output(outputs);
  while (state.KeepRunning()) {
    call(kernels, input.data(), output.data());
    benchmark::ClobberMemory();
  }
  state.SetItemsProcessed(state.iterations() * outputs);
  state.SetLabel(std::string(kernels.name));
}

void dot(benchmark::State& state) {
  time_kernel(state, 1, [](const Kernels& kernels, const float* input, float* output) {
    *output = kernels.dot(input, input + 219, 256);
  });
}

void correlate(benchmark::State& state) {
  time_kernel(state, 16, [](const Kernels& kernels, const float* input, float* output) {
    kernels.correlate(input + 112, input, 128, output, 16);
  });
}

void decimate(benchmark::State& state) {
  time_kernel(state, 16, [](const Kernels& kernels, const float* input, float* output) {
    kernels.decimate(input, input + 1024, 32, 4, output, 16);
  });
}

void interpolate(benchmark::State& state) {
  const SincTable& table = SincTables::shared().for_speed(1.02);
  time_kernel(state, 64, [&](const Kernels& kernels, const float* input, float* output) {
    kernels.interpolate(input, table, 100 * fine_frame, fine_frame + fine_frame / 50, output, 64);
  });
}

void on_every_path(benchmark::internal::Benchmark* timed) {
  timed->ArgName("path")->DenseRange(0, static_cast<int>(available_kernels().size()) - 1)->MinTime(0.1);
}

BENCHMARK(dot)->Apply(on_every_path);
BENCHMARK(correlate)->Apply(on_every_path);
BENCHMARK(decimate)->Apply(on_every_path);
BENCHMARK(interpolate)->Apply(on_every_path);

void fft_and_inverse(benchmark::State& state) {
  RealFft fft(static_cast<int>(state.range(0)));
  const Signal input = noise(0.1, 1, fft.size());
  while (state.KeepRunning()) {
    std::ranges::copy(input, fft.signal().begin());
    fft.forward();
    fft.inverse();
  }
}
BENCHMARK(fft_and_inverse)->Arg(1024)->Arg(4096)->Arg(16384)->MinTime(0.1);

void detect(benchmark::State& state) {
  constexpr double analysis_rate_hz = 12000;
  const auto detector =
      make_detector(static_cast<DetectorKind>(state.range(0)), analysis_rate_hz, Focus::newest);
  const Signal signal = singing(analysis_rate_hz);
  const Settings defaults;
  const PitchRange range{defaults[Parameter::min_pitch], defaults[Parameter::max_pitch]};
  const std::size_t span = detector->span_samples();
  std::size_t start = 0;
  while (state.KeepRunning()) {
    benchmark::DoNotOptimize(detector->analyse(SignalView(signal).subspan(start, span), range));
    start = (start + 64) % (signal.size() - span);
  }
  state.SetLabel(format_value(Parameter::detector, static_cast<float>(state.range(0))));
}
BENCHMARK(detect)->DenseRange(0, static_cast<int>(DetectorKind::peak))->MinTime(0.1);

void stretch_to_double(benchmark::State& state) {
  const Signal signal = singing(usual_rate_hz);
  Signal output;
  while (state.KeepRunning()) {
    output.clear();
    TimeStretcher stretcher(usual_rate_hz, 1, 2);
    stretcher.process(signal.data(), signal.size(), output);
    stretcher.finish(output);
  }
  state.SetItemsProcessed(state.iterations() * std::ssize(signal));
}
BENCHMARK(stretch_to_double)->Unit(benchmark::kMillisecond)->MinTime(0.1);

}  // namespace
}  // namespace pitchwell::test
