#include "tests/support/singer.h"

#include <algorithm>
#include <array>
#include <cmath>
#include <complex>
#include <cstdint>
#include <numbers>
#include <utility>

#include "dsp/music/pitch.h"

namespace pitchwell::test {
namespace {

using Complex = std::complex<double>;
constexpr double pi = std::numbers::pi;
/// The harmonics' amplitudes are worked out this often, and run straight in between.
constexpr int block_frames = 32;
constexpr double wavering_hz = 120;

constexpr double formants_hz[][5] = {{780, 1220, 2550, 3450, 4500},
                                     {540, 1820, 2500, 3500, 4500},
                                     {320, 2280, 3000, 3650, 4600},
                                     {510, 880, 2580, 3350, 4400},
                                     {340, 800, 2350, 3300, 4400}};

/// A source that falls by 6 dB an octave, through five resonances. The zeros stand in for the resonances
/// above those, without which the treble would fall away faster than in any voice.
Complex response(Vowel vowel, double hz) {
  Complex numerator = 1;
  Complex denominator(1, hz / 200);
  for (const double centre_hz : formants_hz[static_cast<int>(vowel)]) {
    const double bandwidth_hz = 60 + 0.045 * centre_hz;
    denominator *=
        Complex(1 - hz * hz / (centre_hz * centre_hz), hz * bandwidth_hz / (centre_hz * centre_hz));
    numerator *= Complex(1, hz / 4200);
  }
  return numerator * std::conj(denominator) / std::norm(denominator);
}

double smooth_step(double share) {
  return 0.5 - 0.5 * std::cos(pi * std::clamp(share, 0.0, 1.0));
}

std::vector<Complex> harmonics_of(double note, const Voice& voice) {
  const double hz = hz_from_note(note);
  const double top_hz = std::max(std::min(voice.top_hz, 0.3 * voice.rate_hz), 1.2 * hz);
  std::vector<Complex> harmonics(static_cast<std::size_t>(top_hz / hz));
  for (std::size_t index = 0; index < harmonics.size(); ++index) {
    const double harmonic_hz = hz * static_cast<double>(index + 1);
    const double gain = index < voice.harmonic_gains.size() ? voice.harmonic_gains[index] : 1;
    const double fade = harmonic_hz < 0.9 * top_hz ? 1 : smooth_step(10 * (1 - harmonic_hz / top_hz));
    harmonics[index] = gain * fade * response(voice.vowel, harmonic_hz);
  }
  return harmonics;
}

using Block = std::array<double, block_frames>;

/// Horner's rule in the fundamental's phasor, a whole block at a time.
Block sum_harmonics(const Block& phases, const std::vector<Complex>& from, const std::vector<Complex>& to) {
  Block cosine;
  Block sine;
  for (int frame = 0; frame < block_frames; ++frame) {
    cosine[frame] = std::cos(phases[frame]);
    sine[frame] = std::sin(phases[frame]);
  }
  Block real{};
  Block imaginary{};
  for (std::size_t index = std::max(from.size(), to.size()); index-- > 0;) {
    const Complex start = index < from.size() ? from[index] : 0;
    const Complex slope = ((index < to.size() ? to[index] : 0) - start) / double{block_frames};
    for (int frame = 0; frame < block_frames; ++frame) {
      const double x = real[frame] + start.real() + frame * slope.real();
      const double y = imaginary[frame] + start.imag() + frame * slope.imag();
      real[frame] = x * cosine[frame] - y * sine[frame];
      imaginary[frame] = x * sine[frame] + y * cosine[frame];
    }
  }
  return real;
}

/// Smooth noise with an RMS of about 1 and a new value at each whole `place`; the same for the same seed.
double wavering(double place, unsigned seed) {
  const auto value_at = [seed](double whole) {
    auto bits = static_cast<std::uint32_t>(static_cast<std::int64_t>(whole)) * 2654435761U + seed * 40503U;
    for (int round = 0; round < 2; ++round) bits = (bits ^ (bits >> 15)) * 2246822519U;
    return 4 * (static_cast<double>(bits >> 8) / (1 << 24) - 0.5);
  };
  const double whole = std::floor(place);
  return std::lerp(value_at(whole), value_at(whole + 1), smooth_step(place - whole));
}

void roughen(Signal& signal, const Voice& voice) {
  if (voice.shimmer == 0 && voice.breath == 0) return;
  double energy = 0;
  for (std::size_t frame = 0; frame < signal.size(); ++frame) {
    signal[frame] *= static_cast<float>(
        1 + voice.shimmer * wavering(wavering_hz * static_cast<double>(frame) / voice.rate_hz, 2));
    energy += signal[frame] * signal[frame];
  }
  const auto frames = static_cast<double>(signal.size());
  signal =
      mixed(signal, noise(voice.breath * std::sqrt(energy / frames), frames / voice.rate_hz, voice.rate_hz));
}

void fade_and_level(Signal& signal, const Voice& voice) {
  const double fade_frames = voice.fade_seconds * voice.rate_hz;
  for (int frame = 0; frame < fade_frames && frame < std::ssize(signal); ++frame) {
    const auto gain = static_cast<float>(smooth_step(frame / fade_frames));
    signal[frame] *= gain;
    signal[signal.size() - 1 - frame] *= gain;
  }
  float peak = 1e-30F;
  for (const float value : signal) {
    peak = std::max(peak, std::abs(value));
  }
  signal = scaled(signal, voice.peak / peak);
}

}  // namespace

Contour held(double note) {
  return [=](double) { return note; };
}

Contour vibrato(double note, double depth_cents, double rate_hz) {
  return [=](double seconds) { return note + depth_cents / 100 * std::sin(2 * pi * rate_hz * seconds); };
}

Contour glide(double from_note, double to_note, double seconds) {
  return [=](double now) { return std::lerp(from_note, to_note, std::min(now / seconds, 1.0)); };
}

Contour melody(std::vector<double> notes, double seconds_each, double slide_seconds) {
  return [notes = std::move(notes), seconds_each, slide_seconds](double seconds) {
    const std::size_t index = std::min(static_cast<std::size_t>(seconds / seconds_each), notes.size() - 1);
    const double held_seconds = seconds - static_cast<double>(index) * seconds_each;
    if (index == 0 || held_seconds >= slide_seconds) {
      return notes[index];
    }
    return std::lerp(notes[index - 1], notes[index], smooth_step(held_seconds / slide_seconds));
  };
}

Contour untidy_melody(std::vector<double> notes, double seconds_each, double depth_cents, unsigned seed) {
  const auto last = static_cast<double>(notes.size() - 1);
  return [=, plain = melody(std::move(notes), seconds_each, 0.07)](double seconds) {
    const double index = std::min(std::floor(seconds / seconds_each), last);
    const double age = seconds - index * seconds_each;
    // The voice sags into the slide as well, so that the line stays unbroken.
    const double scoop =
        -0.6 * (index == 0 ? std::exp(-age / 0.04) : age / 0.025 * std::exp(1 - age / 0.025));
    const double growth =
        smooth_step((age - 0.15) / 0.3) * (index < last ? smooth_step((seconds_each - age) / 0.05) : 1);
    const double cycles = 5.6 * seconds + 0.08 * wavering(2 * seconds, seed);
    const double depth = depth_cents / 100 * growth * (1 + 0.15 * wavering(3 * seconds, seed + 1));
    return plain(seconds) + scoop + 0.04 * wavering(4 * seconds, seed + 2) +
           depth * std::sin(2 * pi * cycles);
  };
}

Signal sing(const Contour& contour, double seconds, const Voice& voice) {
  const Contour jittery = [&](double time) {
    return contour(time) + voice.jitter_cents / 100 * wavering(wavering_hz * time, 1);
  };
  const Contour& sung = voice.jitter_cents == 0 ? contour : jittery;
  Signal signal = silence(seconds, voice.rate_hz);
  const auto length = static_cast<int>(signal.size());
  double phase = 0;
  double note = sung(0);
  std::vector<Complex> to = harmonics_of(note, voice);
  for (int start = 0; start < length; start += block_frames) {
    Block phases;
    for (int frame = 0; frame < block_frames; ++frame) {
      phases[frame] = phase;
      phase += 2 * pi * hz_from_note(sung((start + frame + 0.5) / voice.rate_hz)) / voice.rate_hz;
    }
    phase = std::fmod(phase, 2 * pi);
    const std::vector<Complex> from = to;
    if (const double next = sung((start + block_frames) / voice.rate_hz); next != note) {
      note = next;
      to = harmonics_of(note, voice);
    }
    const Block block = sum_harmonics(phases, from, to);
    for (int frame = 0; frame < std::min(block_frames, length - start); ++frame) {
      signal[start + frame] = static_cast<float>(block[frame]);
    }
  }
  roughen(signal, voice);
  fade_and_level(signal, voice);
  return signal;
}

Signal sing(double note, double seconds, const Voice& voice) {
  return sing(held(note), seconds, voice);
}

double vowel_envelope_db(Vowel vowel, double hz) {
  return 10 * std::log10(std::norm(response(vowel, hz)));
}

}  // namespace pitchwell::test
