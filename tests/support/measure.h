#pragma once

#include <vector>

#include "tests/support/signals.h"
#include "tests/support/singer.h"

// Measurements that share no code with what they judge. None is told what to expect, so each also shows a
// wrong octave. Levels stop at -300 dB, and a pitch that is not there is NaN, which fails any comparison.

namespace pitchwell::test {

/// The pitch of a held sound of ten periods or more, from 30 to 4500 Hz: to 0.02 cent where it is clean.
double steady_hz(SignalView signal, double rate_hz = usual_rate_hz);
double steady_note(SignalView signal, double rate_hz = usual_rate_hz);

struct PitchPoint {
  double seconds;
  /// Averaged over four periods.
  double note;
};
/// The pitch from 55 Hz up, every `hop_seconds`, but for 40 ms at each end.
std::vector<PitchPoint> pitch_track(SignalView signal, double rate_hz = usual_rate_hz,
                                    double hop_seconds = 0.005);

struct PitchError {
  double rms_cents;
  double worst_cents;
};
/// Both are infinite if a point in the span has no pitch, or the span has no point.
PitchError pitch_error(const std::vector<PitchPoint>& track, const Contour& wanted, double from_seconds = 0,
                       double to_seconds = 1e9);

/// RMS, against 1.
double level_db(SignalView signal);
/// Infinite if any value is not finite.
double peak(SignalView signal);
/// The level of the difference, against that of `reference`. Infinite if the lengths differ.
double difference_db(SignalView signal, SignalView reference);
/// The level of the steady partial at `hz`, against 1, whatever else sounds.
double partial_db(SignalView signal, double hz, double rate_hz = usual_rate_hz);

struct Harmonics {
  double hz;
  /// RMS, from the fundamental up.
  std::vector<double> levels_db;
  /// All that is no harmonic, against all that is. Give it 30 periods or more; the floor is about -125.
  double dirt_db;
};
Harmonics harmonics(SignalView signal, double rate_hz = usual_rate_hz);

/// How far the harmonics up to 4 kHz lie from the vowel with its formants moved by `formant_ratio`: the
/// standard deviation, so that the level does not count.
double vowel_distance_db(const Harmonics& found, Vowel vowel, double formant_ratio = 1);

/// The peak of what lies above 16 kHz (0.44 of the rate if that is lower), against the signal's peak. The
/// singer has nothing there and reads under -80; a step of a tenth of the peak reads about -35.
double click_db(SignalView signal, double rate_hz = usual_rate_hz);
/// How far the quietest 30 ms lies below the level of the whole: a hole shows as several decibels.
double dip_db(SignalView signal, double rate_hz = usual_rate_hz);

}  // namespace pitchwell::test
