#pragma once

#include <functional>
#include <vector>

#include "tests/support/signals.h"

namespace pitchwell::test {

/// The note, as in dsp/music/pitch.h, at a time in seconds.
using Contour = std::function<double(double)>;

Contour held(double note);
Contour vibrato(double note, double depth_cents, double rate_hz = 5.5);
/// Stays at `to_note` once it is there.
Contour glide(double from_note, double to_note, double seconds);
/// Each note starts with a slide from the one before, and the last is held.
Contour melody(std::vector<double> notes, double seconds_each, double slide_seconds = 0.02);

/// The same notes as an untrained singer gives them: with a scoop into each, slow drift, and a vibrato of
/// about `depth_cents` that sets in late and is uneven in rate and depth. The median of each stays its note.
Contour untidy_melody(std::vector<double> notes, double seconds_each, double depth_cents, unsigned seed = 1);

/// As in father, bed, see, law and boot.
enum class Vowel { a, e, i, o, u };
inline constexpr Vowel all_vowels[] = {Vowel::a, Vowel::e, Vowel::i, Vowel::o, Vowel::u};

struct Voice {
  double rate_hz = usual_rate_hz;
  Vowel vowel = Vowel::a;
  double peak = 0.3;
  /// At each end.
  double fade_seconds = 0.005;
  /// Harmonics fade out over the last tenth below this, or below 0.3 of the rate if that is lower.
  double top_hz = 7000;
  /// Gains on single harmonics, from the fundamental up; those not listed have 1.
  std::vector<double> harmonic_gains{};
  /// The RMS of the quick wavering of the pitch, and of the level as a share.
  double jitter_cents = 0;
  double shimmer = 0;
  /// The RMS of the breath, against that of the voice.
  double breath = 0;
};

/// About as rough as an amateur at a cheap microphone.
inline Voice untrained(Vowel vowel = Vowel::a) {
  return {.vowel = vowel, .top_hz = 4000, .jitter_cents = 6, .shimmer = 0.05, .breath = 0.03};
}

/// By default a sum of harmonics and nothing else, so its pitch and its vowel are known exactly.
Signal sing(const Contour& contour, double seconds, const Voice& voice = {});
Signal sing(double note, double seconds, const Voice& voice = {});

/// The level that a harmonic at `hz` has in this vowel, but for a constant.
double vowel_envelope_db(Vowel vowel, double hz);

}  // namespace pitchwell::test
