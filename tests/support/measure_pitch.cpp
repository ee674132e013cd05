#include <algorithm>
#include <bit>
#include <cmath>
#include <complex>
#include <limits>
#include <numbers>

#include "dsp/music/pitch.h"
#include "tests/support/measure.h"
#include "tests/support/power_spectrum.h"

namespace pitchwell::test {
namespace {

constexpr double pi = std::numbers::pi;
constexpr double no_pitch = std::numeric_limits<double>::quiet_NaN();
constexpr double highest_hz = 4500;

/// The autocorrelation through a Hann window, with the window's own divided out (Boersma, 1993), at
/// `fineness` points a frame and up to a third of the signal's length.
std::vector<double> autocorrelation(SignalView signal, int fineness) {
  const auto length = static_cast<int>(signal.size());
  double mean = 0;
  for (const float value : signal) {
    mean += static_cast<double>(value) / length;
  }
  std::vector<double> windowed(length);
  for (int frame = 0; frame < length; ++frame) {
    windowed[frame] = (signal[frame] - mean) * (1 - std::cos(2 * pi * (frame + 0.5) / length));
  }
  const auto size = static_cast<int>(std::bit_ceil(signal.size() * 4 / 3 + 2));
  std::vector<double> result = cosine_transform(squared_transform(windowed, size), size * fineness);
  result.resize(length * fineness / 3);
  const double energy = result.empty() ? 0 : result[0];
  for (int lag = 0; lag < std::ssize(result); ++lag) {
    const double share = static_cast<double>(lag) / (length * fineness);
    const double angle = 2 * pi * share;
    result[lag] /= energy * ((1 - share) * (2 + std::cos(angle)) / 3 + std::sin(angle) / (2 * pi));
  }
  return result;
}

/// The shortest period that fits about as well as the best one.
double rough_hz(SignalView signal, double rate_hz) {
  const int fineness = rate_hz < 20000 ? 8 : rate_hz < 40000 ? 2 : 1;
  const std::vector<double> likeness = autocorrelation(signal, fineness);
  struct Period {
    double hz;
    double misfit;
  };
  std::vector<Period> periods;
  double least_misfit = 1;
  bool has_fallen = false;
  for (int lag = 1; lag + 1 < std::ssize(likeness); ++lag) {
    const double before = likeness[lag - 1];
    const double after = likeness[lag + 1];
    has_fallen = has_fallen || likeness[lag] < 0;
    if (!has_fallen || !(likeness[lag] > before && likeness[lag] >= after)) {
      continue;
    }
    const double offset = 0.5 * (before - after) / (before - 2 * likeness[lag] + after);
    const Period period{rate_hz * fineness / (lag + offset),
                        1 - likeness[lag] - 0.25 * (after - before) * offset};
    if (period.hz <= highest_hz) {
      periods.push_back(period);
      least_misfit = std::min(least_misfit, std::max(period.misfit, 0.0));
    }
  }
  const double allowed = std::min(1.5 * least_misfit + 0.015, least_misfit + 0.1);
  const auto found =
      std::ranges::find_if(periods, [&](const Period& period) { return period.misfit <= allowed; });
  return least_misfit < 0.4 ? found->hz : no_pitch;
}

/// The rate at which the first harmonics turn at `centre`. A Hann window of four periods has a zero at each
/// of the other harmonics.
double refined_hz(SignalView signal, int centre, double hz, double rate_hz) {
  constexpr int most_harmonics = 5;
  const double turn = 2 * pi * hz / rate_hz;
  const int reach =
      std::min({static_cast<int>(4 * pi / turn), centre, static_cast<int>(signal.size()) - 1 - centre});
  std::complex<double> sums[most_harmonics] = {};
  std::complex<double> slopes[most_harmonics] = {};
  for (int offset = -reach; offset <= reach; ++offset) {
    const std::complex<double> quarter = std::polar(1.0, -turn * offset / 4);
    const std::complex<double> phasor = (quarter * quarter) * (quarter * quarter);
    std::complex<double> value = signal[centre + offset];
    for (int index = 0; index < most_harmonics; ++index) {
      value *= phasor;
      sums[index] += (1 + quarter.real()) * value;
      slopes[index] += turn / 4 * quarter.imag() * value;
    }
  }
  double error = 0;
  double weight = 0;
  for (int index = 0; index < most_harmonics && (index + 1) * turn < 0.8 * pi; ++index) {
    error -= (slopes[index] * std::conj(sums[index])).imag() / (index + 1);
    weight += std::norm(sums[index]);
  }
  return hz * (1 + std::clamp(error / (weight * turn), -0.1, 0.1));
}

}  // namespace

double steady_hz(SignalView signal, double rate_hz) {
  const std::size_t length = std::min(signal.size(), static_cast<std::size_t>(0.1 * rate_hz));
  const double hz = rough_hz(signal.subspan((signal.size() - length) / 2, length), rate_hz);
  if (std::isnan(hz)) {
    return no_pitch;
  }
  const PowerSpectrum spectrum(signal, rate_hz);
  int strongest = 1;
  for (int number = 2; number <= 6; ++number) {
    if (spectrum.power_near(number * hz, 0.4 * hz) > spectrum.power_near(strongest * hz, 0.4 * hz)) {
      strongest = number;
    }
  }
  return spectrum.centroid_near(spectrum.centroid_near(strongest * hz, 0.4 * hz), 0.4 * hz) / strongest;
}

double steady_note(SignalView signal, double rate_hz) {
  return note_from_hz(steady_hz(signal, rate_hz));
}

std::vector<PitchPoint> pitch_track(SignalView signal, double rate_hz, double hop_seconds) {
  const auto margin = static_cast<int>(0.04 * rate_hz);
  const auto reach = static_cast<int>(0.028 * rate_hz);
  const int hop = std::max(1, static_cast<int>(std::lround(hop_seconds * rate_hz)));
  std::vector<PitchPoint> track;
  for (int centre = margin; centre + margin < std::ssize(signal); centre += hop) {
    double hz = rough_hz(signal.subspan(centre - reach, 2 * reach), rate_hz);
    for (int pass = 0; pass < 2 && !std::isnan(hz); ++pass) {
      hz = refined_hz(signal, centre, hz, rate_hz);
    }
    track.push_back({centre / rate_hz, note_from_hz(hz)});
  }
  return track;
}

PitchError pitch_error(const std::vector<PitchPoint>& track, const Contour& wanted, double from_seconds,
                       double to_seconds) {
  double squares = 0;
  double worst = 0;
  int count = 0;
  for (const PitchPoint& point : track) {
    if (point.seconds >= from_seconds && point.seconds <= to_seconds) {
      const double cents = 100 * std::abs(point.note - wanted(point.seconds));
      squares += cents * cents;
      worst = std::max(worst, cents);
      ++count;
    }
  }
  if (count == 0 || std::isnan(squares)) {
    return {HUGE_VAL, HUGE_VAL};
  }
  return {std::sqrt(squares / count), worst};
}

}  // namespace pitchwell::test
