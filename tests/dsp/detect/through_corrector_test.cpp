#include <gtest/gtest.h>

#include <cmath>
#include <numbers>
#include <utility>

#include "dsp/music/pitch.h"
#include "tests/support/measure.h"
#include "tests/support/run.h"

namespace pitchwell::test {
namespace {

constexpr Mode all_modes[] = {Mode::live, Mode::studio, Mode::vocoder, Mode::mixdown};

Corrector hard_tuner(DetectorKind detector, Mode mode) {
  Corrector corrector(usual_rate_hz, 1);
  corrector.set(Parameter::detector, static_cast<float>(detector));
  corrector.set(Parameter::mode, static_cast<float>(mode));
  corrector.set(Parameter::retune, 0);
  return corrector;
}

Signal sine_sweep(double from_note, double to_note, double seconds) {
  Signal sweep = silence(seconds);
  double turns = 0;
  for (std::size_t frame = 0; frame < sweep.size(); ++frame) {
    const double share = static_cast<double>(frame) / static_cast<double>(sweep.size());
    turns += hz_from_note(std::lerp(from_note, to_note, share)) / usual_rate_hz;
    sweep[frame] = static_cast<float>(0.3 * std::sin(2 * std::numbers::pi * turns));
  }
  return sweep;
}

TEST(Detectors, EachTunesAVoiceInEveryMode) {
  for (const double note : {45, 64}) {
    const Signal voice = sing(note + 0.35, 0.6, {.vowel = Vowel::i});
    for (const DetectorKind detector : {DetectorKind::yin, DetectorKind::amdf, DetectorKind::peak}) {
      for (const Mode mode : all_modes) {
        Corrector corrector = hard_tuner(detector, mode);
        EXPECT_NEAR(steady_note(part(run(corrector, voice), 0.2, 0.5)), note, 0.005)
            << "detector " << static_cast<int>(detector) << ", mode " << static_cast<int>(mode);
      }
    }
  }
}

TEST(Detectors, PeakTurnsASlowSweepIntoTheStepsOfTheScale) {
  const Signal sweep = sine_sweep(71.7, 84.3, 3);
  for (const Mode mode : all_modes) {
    Corrector corrector = hard_tuner(DetectorKind::peak, mode);
    corrector.set(Parameter::scale, static_cast<float>(Scale::major));
    const Signal output = run(corrector, sweep);
    const std::vector<PitchPoint> track = pitch_track(output, usual_rate_hz, 0.01);
    std::vector<long> steps;
    int between_steps = 0;
    double note_before = track[0].note;
    for (const PitchPoint& point : track) {
      const double change = point.note - std::exchange(note_before, point.note);
      if (!(std::abs(point.note - std::round(point.note)) < 0.03 && std::abs(change) < 0.5)) {
        ++between_steps;
      } else if (steps.empty() || steps.back() != std::lround(point.note)) {
        steps.push_back(std::lround(point.note));
      }
    }
    EXPECT_EQ(steps, (std::vector<long>{72, 74, 76, 77, 79, 81, 83, 84})) << static_cast<int>(mode);
    // Each change of note takes two or three points of the track.
    EXPECT_LE(between_steps, 7 * 3) << static_cast<int>(mode);
    EXPECT_LT(click_db(part(output, 0.1, 2.9)), -55) << static_cast<int>(mode);
    EXPECT_LT(dip_db(part(output, 0.1, 2.9)), 1.5) << static_cast<int>(mode);
  }
}

}  // namespace
}  // namespace pitchwell::test
