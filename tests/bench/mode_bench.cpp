// Each mode at 64-frame blocks, in turns with fat1 and with the same mode's plain case, so that the ratios
// hold on a busy machine too.

#include <benchmark/benchmark.h>
#include <malloc.h>

#include <algorithm>
#include <array>
#include <chrono>
#include <cmath>
#include <numeric>
#include <string>

#include "dsp/harmonizer.h"
#include "presets/preset.h"
#include "tests/bench/fat1.h"
#include "tests/bench/singing.h"

namespace pitchwell::test {
namespace {

constexpr std::size_t block_frames = 64;
constexpr int passes = 7;

template <typename Work>
double seconds_for(const Work& work) {
  const auto start = std::chrono::steady_clock::now();
  work();
  return std::chrono::duration<double>(std::chrono::steady_clock::now() - start).count();
}

/// Keeps each block's fastest pass, which leaves out what the rest of the machine added.
class BlockTimes {
 public:
  explicit BlockTimes(Signal signal)
      : signal_(std::move(signal)),
        other_side_(scaled(signal_, 0.7)),
        seconds_(signal_.size() / block_frames, HUGE_VAL) {}

  /// Plays the signal through all of `processors`, each from another place in it.
  template <typename Pointer>
  void add_pass(const std::vector<Pointer>& processors) {
    std::array<std::array<float, block_frames>, 2> output{};
    const std::array outputs{output[0].data(), output[1].data()};
    for (std::size_t block = 0; block < seconds_.size(); ++block) {
      const double seconds = seconds_for([&] {
        for (std::size_t index = 0; index < processors.size(); ++index) {
          const std::size_t start = (block + index * 97) % seconds_.size() * block_frames;
          const std::array<const float*, 2> inputs{&signal_[start], &other_side_[start]};
          processors[index]->process(inputs.data(), outputs.data(), block_frames);
        }
      });
      seconds_[block] = std::min(seconds_[block], seconds);
    }
  }

  double total_seconds() const { return std::accumulate(seconds_.begin(), seconds_.end(), 0.0); }
  double mean_seconds() const { return total_seconds() / static_cast<double>(seconds_.size()); }
  double worst_seconds() const { return std::ranges::max(seconds_); }

 private:
  Signal signal_;
  Signal other_side_;
  std::vector<double> seconds_;
};

struct Case {
  const char* name;
  double rate_hz = usual_rate_hz;
  const char* preset = nullptr;
  int channels = 1;
  DetectorKind detector = DetectorKind::yin;
  float transpose = 0;
  bool is_silent = false;
  /// The lead and the four voices of the preset `choir`, from mono to stereo; with or without its formant
  /// shifts.
  bool has_voices = false;
  bool moves_formants = false;
};

constexpr Case cases[] = {
    {.name = "plain"},
    {.name = "stereo", .channels = 2},
    {.name = "96kHz", .rate_hz = 96000},
    {.name = "192kHz", .rate_hz = 192000},
    {.name = "silence", .is_silent = true},
    {.name = "natural", .preset = "natural"},
    {.name = "fifth-up", .transpose = 7},
    {.name = "amdf", .detector = DetectorKind::amdf},
    {.name = "peak", .detector = DetectorKind::peak},
    {.name = "four-voices", .has_voices = true},
    {.name = "four-voices-formants", .has_voices = true, .moves_formants = true},
};

Harmonizer choir(const Case& setup) {
  Harmonizer harmonizer(setup.rate_hz, 1, 2);
  harmonizer.set(find_preset("choir", true).voices);
  for (int voice = 0; voice < voice_count && !setup.moves_formants; ++voice)
    harmonizer.set(voice_parameter(voice, VoiceControl::formant), 0);
  return harmonizer;
}

std::vector<std::unique_ptr<Corrector>> correctors(Mode mode, const Case& setup, int count = 1) {
  Settings settings = setup.preset != nullptr ? find_preset(setup.preset).settings : Settings();
  settings.set(Parameter::mode, static_cast<float>(mode));
  settings.set(Parameter::detector, static_cast<float>(setup.detector));
  settings.set(Parameter::transpose, setup.transpose);
  std::vector<std::unique_ptr<Corrector>> made(count);
  for (auto& corrector : made) {
    corrector = std::make_unique<Corrector>(setup.has_voices ? choir(setup)
                                                             : Corrector(setup.rate_hz, setup.channels));
    corrector->set(settings);
  }
  return made;
}

double bytes_per_instance(Mode mode, const Case& setup) {
  const auto bytes_in_use = [] { return static_cast<double>(mallinfo2().uordblks + mallinfo2().hblkhd); };
  // The first instance also makes what all of them share.
  const auto first = correctors(mode, setup);
  const double before = bytes_in_use();
  const auto second = correctors(mode, setup);
  return bytes_in_use() - before;
}

void time_case(benchmark::State& state, Mode mode, const Case& setup) {
  const Signal signal = scaled(singing(setup.rate_hz), setup.is_silent ? 0 : 1);
  BlockTimes own(signal);
  BlockTimes peer(signal);
  BlockTimes plain(singing(usual_rate_hz));
  bool has_peer = false;
  while (state.KeepRunning()) {
    own.add_pass(correctors(mode, setup));
    plain.add_pass(correctors(mode, cases[0]));
    if (const auto fat1 = Fat1::load(setup.rate_hz)) {
      peer.add_pass(std::vector{fat1.get()});
      has_peer = true;
    }
    state.SetIterationTime(own.total_seconds());
  }
  state.counters["ns_a_frame"] = 1e9 * own.mean_seconds() / block_frames;
  state.counters["worst_us"] = 1e6 * own.worst_seconds();
  state.counters["x_plain"] = own.total_seconds() / plain.total_seconds();
  state.counters["bytes"] = bytes_per_instance(mode, setup);
  if (has_peer) {
    state.counters["x_fat1"] = own.total_seconds() / peer.total_seconds();
    state.counters["x_fat1_worst"] = own.worst_seconds() / peer.worst_seconds();
  } else {
    state.SetLabel("no peer: install x42-plugins");
  }
}

/// Enough instances that they no longer fit the nearest caches, run in turn as a host would. `voices` is
/// how many would fill the period of the worst block.
template <typename Make>
void time_crowd(benchmark::State& state, const Make& make) {
  constexpr int count = 128;
  BlockTimes times(part(singing(usual_rate_hz), 1, 3));
  while (state.KeepRunning()) {
    const auto crowd = make(count);
    if (!crowd.front()) {
      state.SkipWithError("no peer: install x42-plugins");
      return;
    }
    times.add_pass(crowd);
    state.SetIterationTime(times.total_seconds());
  }
  const double period_seconds = block_frames / usual_rate_hz;
  state.counters["voices"] = std::floor(count * period_seconds / times.worst_seconds());
  state.counters["voices_by_mean"] = std::floor(count * period_seconds / times.mean_seconds());
}

std::vector<std::unique_ptr<Fat1>> fat1_crowd(int count) {
  std::vector<std::unique_ptr<Fat1>> crowd(count);
  std::ranges::generate(crowd, [] { return Fat1::load(usual_rate_hz); });
  return crowd;
}

template <typename Run>
void add(const std::string& name, int iterations, const Run& run) {
  // NOLINTNEXTLINE(clang-analyzer-cplusplus.NewDeleteLeaks): the library keeps it.
  benchmark::RegisterBenchmark(name.c_str(), run)
      ->Iterations(iterations)
      ->UseManualTime()
      ->Unit(benchmark::kMillisecond);
}

}  // namespace
}  // namespace pitchwell::test

int main(int argument_count, char** arguments) {
  using namespace pitchwell;
  using namespace pitchwell::test;
  benchmark::Initialize(&argument_count, arguments);
  if (benchmark::ReportUnrecognizedArguments(argument_count, arguments)) {
    return 1;
  }
  benchmark::AddCustomContext("singing", std::string(singing_source()));
  for (const Mode mode : {Mode::live, Mode::studio, Mode::vocoder, Mode::mixdown}) {
    const std::string name = format_value(Parameter::mode, static_cast<float>(mode));
    for (const Case& setup : cases) {
      add("mode/" + name + "/" + setup.name, passes,
          [=](benchmark::State& state) { time_case(state, mode, setup); });
    }
    add("crowd/" + name, 3, [=](benchmark::State& state) {
      time_crowd(state, [=](int count) { return correctors(mode, cases[0], count); });
    });
  }
  add("crowd/fat1", 3, [](benchmark::State& state) { time_crowd(state, fat1_crowd); });
  benchmark::RunSpecifiedBenchmarks();
  benchmark::Shutdown();
}
