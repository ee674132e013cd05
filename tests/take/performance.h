#pragma once

#include <gtest/gtest.h>

#include <algorithm>
#include <cmath>
#include <utility>

#include "dsp/music/pitch.h"
#include "tests/support/run.h"
#include "tests/take/take_support.h"

namespace pitchwell::take_test::performances {

using namespace test;
using enum Parameter;

inline constexpr double rate_hz = 16000;
inline const Voice plain{.rate_hz = rate_hz, .top_hz = 3000};

/// A mode, or none for a whole take.
using Way = std::optional<Mode>;

inline Signal hum(double hz, double level_dbfs, double seconds) {
  Signal sum;
  for (int harmonic = 1; harmonic < 6; ++harmonic)
    sum = mixed(sum, sine(harmonic * hz, seconds, rate_hz, 1.0 / harmonic));
  return scaled(sum, std::pow(10, (level_dbfs - level_db(sum)) / 20));
}

inline Signal after(double seconds, const Signal& signal) {
  return joined({silence(seconds, rate_hz), signal});
}

/// Tunes as the preset `natural` does, unless use() changes that.
class Singing : public testing::TestWithParam<Way> {
 protected:
  Singing() {
    document.tune = true;
    use({{retune, 6}, {expression, 1}, {tolerance, 2}});
  }

  void use(std::initializer_list<std::pair<Parameter, double>> changes) {
    for (const auto& [parameter, value] : changes)
      document.settings.set(parameter, static_cast<float>(value));
  }

  Signal tuned(const Signal& input, const Melody& melody = {}) const {
    const Way way = GetParam();
    if (!way) return Take(input, {rate_hz, 1}).render(document, melody);
    Corrector corrector(rate_hz, 1);
    corrector.set(document.settings);
    corrector.set(mode, static_cast<float>(*way));
    Signal output;
    double seconds = 0;
    for (const MelodyChange& change : melody) {
      output = joined({output, stream(corrector, part(input, std::exchange(seconds, change.seconds),
                                                      change.seconds, rate_hz))});
      corrector.set(target, static_cast<float>(change.note));
    }
    output = joined({output, stream(corrector, joined({part(input, seconds, 1e4, rate_hz),
                                                       Signal(corrector.latency_frames())}))});
    return {output.begin() + corrector.latency_frames(), output.end()};
  }

  /// The pitch between two times, in order of height.
  static std::vector<double> pitches(const Signal& signal, double from_seconds, double to_seconds) {
    std::vector<double> notes;
    for (const PitchPoint& point :
         pitch_track(part(signal, from_seconds - 0.04, to_seconds + 0.04, rate_hz), rate_hz, 0.01))
      notes.push_back(std::isnan(point.note) ? 0 : point.note);
    std::ranges::sort(notes);
    return notes;
  }
  static double middle(const Signal& signal, double from_seconds, double to_seconds) {
    const std::vector<double> notes = pitches(signal, from_seconds, to_seconds);
    return notes[notes.size() / 2];
  }
  static double furthest(const Signal& signal, double note, double from_seconds, double to_seconds) {
    const std::vector<double> notes = pitches(signal, from_seconds, to_seconds);
    return std::max(notes.back() - note, note - notes.front());
  }

  EditDocument document;
};

}  // namespace pitchwell::take_test::performances
