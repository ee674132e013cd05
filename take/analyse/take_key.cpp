#include "take/analyse/take_key.h"

#include <algorithm>
#include <cmath>
#include <complex>
#include <numbers>

#include "dsp/music/chroma.h"
#include "dsp/music/key_scorer.h"
#include "dsp/music/pitch.h"
#include "dsp/signal/chunk.h"
#include "dsp/signal/stream_check.h"
#include "take/analyse/analysis.h"
#include "take/analyse/notes.h"

namespace pitchwell {
namespace {

double seconds_of(const SungNote& note) {
  return note.end_seconds - note.start_seconds;
}

TakeKey key_from(const KeyGuess& guess, double reference_hz) {
  return {guess.key, guess.runner_up, guess.confidence, reference_hz};
}

/// Passes a source on, and lets a Chroma hear it on the way.
class ChromaTap final : public AudioSource {
 public:
  explicit ChromaTap(AudioSource& source)
      : source_(source), chroma_(source.format().sample_rate_hz, source.format().channels) {}

  AudioFormat format() const override { return source_.format(); }
  const Chroma& chroma() const { return chroma_; }

  std::size_t read(std::span<float> samples) override {
    const int channels = source_.format().channels;
    const std::size_t frames = source_.read(samples);
    for (std::size_t done = 0; done < frames; done += Chunk::most_frames) {
      const auto count = static_cast<int>(std::min<std::size_t>(frames - done, Chunk::most_frames));
      chunk_.read_interleaved(&samples[done * channels], channels, count);
      chroma_.push(chunk_.channels(), count);
    }
    return frames;
  }

 private:
  AudioSource& source_;
  Chroma chroma_;
  Chunk chunk_;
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
  return key_from(guess_key(weights), hz_from_note(69 + reference_semitones));
}

std::optional<TakeKey> find_take_key(AudioSource& source, const Progress& progress) {
  check_stream(source.format().sample_rate_hz, source.format().channels);
  ChromaTap tap(source);
  const Contour contour = analyse_take(tap, {}, progress);
  const KeyGuess guess = tap.chroma().guess();
  if (is_one_voice(contour) || guess.confidence == 0) return find_take_key(contour);
  return key_from(guess, tap.chroma().reference_hz());
}

}  // namespace pitchwell
