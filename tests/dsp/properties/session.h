#pragma once

#include <array>
#include <cstdint>
#include <string>
#include <vector>

#include "dsp/any_parameter.h"
#include "dsp/harmonizer.h"
#include "tests/support/run.h"

namespace pitchwell::test {

enum class Sound {
  singing,
  sweep,
  silence,
  noise,
  overload,
  square,
  offset,
  denormals,
  not_finite,
  blowing,
  clicks
};
inline constexpr int sound_count = static_cast<int>(Sound::clicks) + 1;
/// Scene::tuning picks one of this many note lists and tunings.
inline constexpr int tuning_count = 5;

/// What a host does before a run of sound, and that sound.
struct Scene {
  std::vector<std::pair<AnyParameter, float>> changes;
  std::vector<std::array<std::uint8_t, 3>> midi;
  /// Each MIDI message is sent this often.
  int midi_repeats = 1;
  int tuning = 0;
  Sound sound = Sound::silence;
  double note = 60;
  int milliseconds = 0;
};

/// The whole life of a Corrector or a Harmonizer.
struct Session {
  /// A Harmonizer may make two of one.
  int output_channels() const noexcept { return is_widened && channels == 1 ? 2 : channels; }

  double rate_hz = 48000;
  int channels = 1;
  Mode mode = Mode::live;
  bool has_voices = false;
  bool is_widened = false;
  std::vector<Scene> scenes;
};

struct Outcome {
  Audio output;
  /// Of the input as the corrector counts it.
  double input_peak = 0;
  /// Allocations and locks inside the corrector.
  long violations = 0;
  bool meters_are_finite = true;
};

Signal sound_of(const Scene& scene, double rate_hz);
/// `signal` on every channel, each at another level and every second one inverted.
Audio spread(const Signal& signal, int channels);
Harmonizer make_core(const Session& session);
Outcome play(Harmonizer& corrector, const Session& session, const Blocks& blocks);
std::string describe(const Session& session);

}  // namespace pitchwell::test
