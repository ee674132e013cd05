#include "dsp/music/chroma.h"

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
/// With this much music heard, scores count half.
constexpr double unsure_seconds = 1;

using NoteStrengths = std::array<double, static_cast<std::size_t>(SpectralPeaks::highest_note) + 2>;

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

/// Each frame counts alike, so a quiet verse weighs as much as a chorus.
Chroma::Evidence evidence_of(const NoteStrengths& notes) noexcept {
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

/// Every frame adds the same weight, and most for its high partials, whose pitch is the most exact.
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

}  // namespace

Chroma::Chroma(double sample_rate_hz, int channels, double half_life_seconds)
    : partials_(sample_rate_hz, channels),
      kept_each_frame_(half_life_seconds > 0 ? std::exp2(-partials_.hop_seconds() / half_life_seconds) : 1) {}

void Chroma::reset() noexcept {
  partials_.reset();
  tuning_ = {};
  sums_ = {};
  heard_seconds_ = 0;
}

void Chroma::push(const float* const* channels, int frames) noexcept {
  for (int done = 0; done < frames;) {
    const int count = std::min(frames - done, partials_.room_frames());
    if (partials_.push(channels, done, count) && !partials_.peaks().empty()) hear_frame();
    done += count;
  }
}

void Chroma::hear_frame() noexcept {
  const std::span<const SpectralPeaks::Peak> peaks = partials_.peaks();
  tuning_.fade(kept_each_frame_);
  add_to_tuning(peaks, tuning_);
  for (std::size_t tuning = 0; tuning < tuning_count; ++tuning) {
    const double offset_semitones = (static_cast<double>(tuning) + 0.5) / tuning_count - 0.5;
    const Evidence frame = evidence_of(notes_of(peaks, offset_semitones));
    for (std::size_t part = 0; part < part_count; ++part) {
      PitchClassWeights& sums = sums_[tuning][part];
      // Stopping short of denormal numbers.
      std::ranges::transform(sums, frame[part], sums.begin(), [&](double sum, double added) {
        return (sum > 1e-12 ? kept_each_frame_ * sum : 0) + added;
      });
    }
  }
  heard_seconds_ = kept_each_frame_ * heard_seconds_ + partials_.hop_seconds();
}

Chroma::Evidence Chroma::evidence() const noexcept {
  const auto tuning = static_cast<std::size_t>((tuning_.semitones() + 0.5) * tuning_count);
  Evidence parts = sums_[std::min(tuning, tuning_count - 1)];
  double total = 1e-12;
  for (const PitchClassWeights& part : parts) total += sum_of(part);
  for (PitchClassWeights& part : parts) {
    // Under the root, that a note comes up at all says more than how often.
    for (double& weight : part) weight = std::sqrt(weight / total);
  }
  return parts;
}

KeyGuess Chroma::guess() const noexcept {
  if (heard_seconds_ == 0) return best_keys({});
  const Evidence parts = evidence();
  KeyChances scores{};
  for (std::size_t key = 0; key < scores.size(); ++key) {
    for (std::size_t part = 0; part < part_count; ++part) {
      for (std::size_t degree = 0; degree < 12; ++degree) {
        scores[key] += chroma_profiles[key / 12][part][degree] * parts[part][(key + degree) % 12];
      }
    }
    scores[key] *= heard_seconds_ / (heard_seconds_ + unsure_seconds);
  }
  return best_keys(chances_from_scores(scores));
}

double Chroma::reference_hz() const noexcept {
  return hz_from_note(69 + tuning_.semitones());
}

}  // namespace pitchwell
