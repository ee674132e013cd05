#include "take/analyse/take_key.h"

#include <algorithm>
#include <cmath>
#include <complex>
#include <numbers>

#include "dsp/music/chroma.h"
#include "dsp/music/key_scorer.h"
#include "dsp/music/pitch.h"
#include "dsp/signal/stream_check.h"
#include "take/analyse/analysis.h"
#include "take/analyse/notes.h"

namespace pitchwell {
namespace {

double seconds_of(const SungNote& note) {
  return note.end_seconds - note.start_seconds;
}

TakeKey key_from(const PitchClassWeights& weights, double reference_hz) {
  const KeyGuess guess = guess_key(weights);
  return {guess.key, guess.runner_up, guess.confidence, reference_hz};
}

/// Passes a source on, and lets a Chroma hear it on the way.
class ChromaTap final : public AudioSource {
 public:
  explicit ChromaTap(AudioSource& source)
      : source_(source), chroma_(source.format().sample_rate_hz), agreements_(source.format().channels) {}

  AudioFormat format() const override { return source_.format(); }
  const Chroma& chroma() const { return chroma_; }

  std::size_t read(std::span<float> samples) override {
    const std::size_t channels = agreements_.size();
    mix_.assign(source_.read(samples), 0);
    for (std::size_t index = 0; index < mix_.size() * channels; ++index) {
      // A channel in opposite phase to the first would cancel it.
      const double product = samples[index] * samples[index - index % channels];
      double& agreement = agreements_[index % channels];
      if (std::isfinite(product)) agreement += product;
      mix_[index / channels] += agreement < 0 ? -samples[index] : samples[index];
    }
    chroma_.push(mix_);
    return mix_.size();
  }

 private:
  AudioSource& source_;
  Chroma chroma_;
  std::vector<double> agreements_;
  std::vector<float> mix_;
};

/// Chords have a period too, but a blurred one, and far below their notes.
bool is_one_voice(const Contour& contour) {
  constexpr float clear_confidence = 0.97F;
  std::size_t voiced = 0;
  std::size_t clear = 0;
  for (std::size_t point = 0; point < contour.hz.size(); ++point) {
    if (contour.hz[point] > 0) ++voiced;
    if (contour.hz[point] > 0 && contour.confidence[point] > clear_confidence) ++clear;
  }
  return 3 * clear > 2 * voiced && 5 * voiced > contour.hz.size();
}

}  // namespace

std::optional<TakeKey> find_take_key(const Contour& contour, double usual_reference_hz) {
  const std::vector<SungNote> notes = find_notes(contour);
  if (notes.empty()) return std::nullopt;
  // Offsets from the grid wrap around at a semitone, so they are averaged as angles.
  const double usual_semitones = note_from_hz(usual_reference_hz) - 69;
  std::complex<double> sum;
  for (const SungNote& note : notes) {
    sum += std::polar(seconds_of(note), 2 * std::numbers::pi * (note.centre_note - usual_semitones));
  }
  const double reference_semitones = usual_semitones + std::arg(sum) / (2 * std::numbers::pi);
  PitchClassWeights weights{};
  for (const SungNote& note : notes) {
    // A note between two keys speaks a little for both.
    const double key = note.centre_note - reference_semitones;
    const auto below = static_cast<int>(std::floor(key));
    const double upper_share = std::clamp(2.5 * (key - below) - 0.75, 0.0, 1.0);
    weights[pitch_class_of(below)] += (1 - upper_share) * seconds_of(note);
    weights[pitch_class_of(below + 1)] += upper_share * seconds_of(note);
  }
  return key_from(weights, hz_from_note(69 + reference_semitones));
}

std::optional<TakeKey> find_take_key(AudioSource& source, const Progress& progress) {
  check_stream(source.format().sample_rate_hz, source.format().channels);
  ChromaTap tap(source);
  const Contour contour = analyse_take(tap, {}, progress);
  const PitchClassWeights weights = tap.chroma().weights();
  if (is_one_voice(contour) || weights == PitchClassWeights{}) return find_take_key(contour);
  return key_from(weights, tap.chroma().reference_hz());
}

}  // namespace pitchwell
