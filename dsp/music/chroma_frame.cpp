#include "dsp/music/chroma_frame.h"

#include <algorithm>
#include <cmath>
#include <numeric>

#include "dsp/music/chroma_profiles.h"
#include "dsp/music/pitch.h"

namespace pitchwell {
namespace {

// The profiles are fitted to what these constants give: after a change, run scripts/key-benchmark --fit.

/// On amplitudes, so that one loud note does not drown the chord around it.
constexpr double compression = 0.7;
/// The share of a note's strength that is put down to it at its 3rd and 5th harmonics, and taken off there.
constexpr std::array<std::pair<std::size_t, double>, 2> overtones{{{19, 0.4}, {28, 0.24}}};
/// The bass gives way to the treble over the octave below F#3.
constexpr double top_of_bass_note = 54;
/// A part counts half when it has this share of a frame, so that its silences are not filled with strays.
constexpr double faint_share = 0.3;

using NoteStrengths = std::array<double, static_cast<std::size_t>(SpectralPeaks::highest_note) + 4>;

double sum_of(const PitchClassWeights& weights) noexcept {
  return std::accumulate(weights.begin(), weights.end(), 0.0);
}

NoteStrengths notes_of(std::span<const SpectralPeaks::Peak> peaks, double offset_semitones) noexcept {
  NoteStrengths notes{};
  for (const SpectralPeaks::Peak& peak : peaks) {
    const double nearest = std::round(peak.note - offset_semitones);
    const double miss = peak.note - offset_semitones - nearest;
    notes[static_cast<std::size_t>(nearest)] += (1 - 4 * miss * miss) * std::pow(peak.amplitude, compression);
  }
  for (std::size_t note = notes.size(); note-- > 0;) {
    for (const auto& [semitones, share] : overtones) {
      if (note >= semitones) notes[note] = std::max(notes[note] - share * notes[note - semitones], 0.0);
    }
  }
  return notes;
}

}  // namespace

Chroma::Evidence evidence_of(std::span<const SpectralPeaks::Peak> peaks, double offset_semitones) noexcept {
  const NoteStrengths notes = notes_of(peaks, offset_semitones);
  Chroma::Evidence parts{};
  PitchClassWeights all{};
  for (std::size_t note = 0; note < notes.size(); ++note) {
    const double bass_share = std::clamp((top_of_bass_note - static_cast<double>(note)) / 12, 0.0, 1.0);
    parts[Chroma::bass][note % 12] += bass_share * notes[note];
    parts[Chroma::treble][note % 12] += (1 - bass_share) * notes[note];
    all[note % 12] += notes[note];
  }
  const double total = sum_of(all);
  if (total == 0) return parts;
  for (std::size_t root = 0; root < 12; ++root) {
    const double fifth = all[root] * all[(root + 7) % 12] / (total * total * total);
    parts[Chroma::major_triads][root] = fifth * all[(root + 4) % 12];
    parts[Chroma::minor_triads][root] = fifth * all[(root + 3) % 12];
  }
  // Three equal notes and nothing else give 1/27.
  const double triads = sum_of(parts[Chroma::major_triads]) + sum_of(parts[Chroma::minor_triads]) + 1e-4;
  const std::array wholes{sum_of(parts[Chroma::bass]) + faint_share * total,
                          sum_of(parts[Chroma::treble]) + faint_share * total, triads, triads};
  for (std::size_t part = 0; part < parts.size(); ++part) {
    for (double& weight : parts[part]) weight /= wholes[part];
  }
  return parts;
}

KeyChances key_scores(const Chroma::Evidence& evidence) noexcept {
  KeyChances scores{};
  for (std::size_t key = 0; key < scores.size(); ++key) {
    for (std::size_t part = 0; part < Chroma::part_count; ++part) {
      for (std::size_t degree = 0; degree < 12; ++degree) {
        scores[key] += chroma_profiles[key / 12][part][degree] * evidence[part][(key + degree) % 12];
      }
    }
  }
  return scores;
}

void add_to_tuning(std::span<const SpectralPeaks::Peak> peaks, TuningMean& tuning) noexcept {
  const auto weight = [](const auto& peak) { return std::sqrt(peak.amplitude * hz_from_note(peak.note)); };
  double total = 0;
  for (const auto& peak : peaks) total += weight(peak);
  for (const auto& peak : peaks) {
    // The 5th and 7th harmonics lie 14 and 31 cents below any semitone of their fundamental's tuning.
    const auto is_its_fundamental = [&](const auto& lower) {
      return std::abs(peak.note - lower.note - 27.863) < 0.05 ||
             std::abs(peak.note - lower.note - 33.688) < 0.05;
    };
    if (std::ranges::none_of(peaks, is_its_fundamental)) tuning.add(peak.note, weight(peak) / total);
  }
}

}  // namespace pitchwell
