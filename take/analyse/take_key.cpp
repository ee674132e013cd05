#include "take/analyse/take_key.h"

#include <algorithm>
#include <cmath>
#include <utility>

#include "dsp/music/chroma.h"
#include "dsp/music/key_follower.h"
#include "dsp/music/key_scorer.h"
#include "dsp/music/pitch.h"
#include "dsp/music/tuning_mean.h"
#include "dsp/signal/chunk.h"
#include "dsp/signal/stream_check.h"
#include "take/analyse/analysis.h"
#include "take/analyse/notes.h"

namespace pitchwell {
namespace {

TakeKey key_from(const KeyGuess& guess, double reference_hz) {
  return {guess.key, guess.runner_up, guess.confidence, reference_hz};
}

/// The notes that say something of the key, with their centres counted from the reference.
std::vector<SungNote> voters_among(std::span<const SungNote> notes, double reference_hz) {
  std::vector<SungNote> voters;
  for (SungNote note : notes) {
    note.held.centre.note -= note_from_hz(reference_hz) - 69;
    if (Lean::trust(note.held) > 0) voters.push_back(note);
  }
  return voters;
}

/// The notes at which sections begin, latest first, in the likeliest series of keys.
std::vector<std::size_t> section_starts(std::span<const SungNote> voters) {
  const double change_cost = -std::log(KeyFollower::change_chance / std::tuple_size_v<KeyChances>);
  // For each key, the best series that ends in it: its cost over the best of all, and where that key began.
  KeyChances costs{};
  std::array<std::size_t, std::tuple_size_v<KeyChances>> starts{};
  std::vector<std::size_t> best_starts;
  KeyOdds odds(KeyFollower::change_chance);
  for (std::size_t index = 0; index < voters.size(); ++index) {
    const KeyChances likelihoods = odds.hear(voters[index].held);
    const double least = std::ranges::min(costs);
    for (std::size_t key = 0; key < costs.size(); ++key) {
      if (costs[key] - least > change_cost) starts[key] = index;
      costs[key] = std::min(costs[key] - least, change_cost) - std::log(likelihoods[key]);
    }
    best_starts.push_back(starts[std::ranges::min_element(costs) - costs.begin()]);
  }
  std::vector<std::size_t> found;
  for (std::size_t end = voters.size(); end > 0; end = found.back()) found.push_back(best_starts[end - 1]);
  return found;
}

/// For notes that are all in one key.
TakeKey key_of_section(std::span<const SungNote> voters, double usual_reference_hz) {
  TuningMean tuning;
  for (const SungNote& note : voters) tuning.add(note.held.centre.note, note.held.duration.value);
  // Of two keys a semitone apart that fit a singer between them, this picks the one that moves the voice
  // less.
  KeyOdds odds(0);
  for (SungNote note : voters) {
    note.held.centre.note -= tuning.semitones();
    odds.hear(note.held);
  }
  return key_from(best_keys(odds.chances()), usual_reference_hz * ratio_from_semitones(tuning.semitones()));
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

/// Pure chords can pass for one low voice, but that sings only their few roots.
bool is_melody(std::span<const SungNote> notes) {
  PitchClasses classes;
  for (const SungNote& note : voters_among(notes, 440))
    classes[pitch_class_of(static_cast<int>(std::lround(note.centre_note - notes.front().centre_note)))] =
        true;
  return classes.count() >= 5;
}

}  // namespace

std::vector<KeySection> find_key_sections(std::span<const SungNote> notes, double usual_reference_hz) {
  const std::vector<SungNote> voters = voters_among(notes, usual_reference_hz);
  std::vector<KeySection> sections;
  std::size_t end = voters.size();
  std::size_t next_end = end;
  for (const std::size_t first : section_starts(voters)) {
    TakeKey key = key_of_section(std::span(voters).subspan(first, end - first), usual_reference_hz);
    // A key and its relative are one section.
    if (!sections.empty() && pitch_classes(sections.back().key.key) == pitch_classes(key.key)) {
      sections.pop_back();
      end = next_end;
      key = key_of_section(std::span(voters).subspan(first, end - first), usual_reference_hz);
    }
    sections.push_back({first == 0 ? 0 : voters[first].start_seconds, key});
    next_end = std::exchange(end, first);
  }
  std::ranges::reverse(sections);
  return sections;
}

TakeKey main_key(std::span<const KeySection> sections, double take_seconds) {
  const auto seconds_of = [&](const KeySection& section) {
    return (&section == &sections.back() ? take_seconds : (&section)[1].start_seconds) -
           section.start_seconds;
  };
  return std::ranges::max_element(sections, {}, seconds_of)->key;
}

std::optional<TakeKey> find_take_key(const Contour& contour, double usual_reference_hz) {
  const std::vector<KeySection> sections = find_key_sections(find_notes(contour), usual_reference_hz);
  if (sections.empty()) return std::nullopt;
  return main_key(sections, contour.timeline.seconds());
}

std::optional<TakeKey> find_take_key(AudioSource& source, const Progress& progress) {
  check_stream(source.format().sample_rate_hz, source.format().channels);
  ChromaTap tap(source);
  const Contour contour = analyse_take(tap, {}, progress);
  const KeyGuess guess = tap.chroma().guess();
  if ((is_one_voice(contour) && is_melody(find_notes(contour))) || guess.confidence == 0)
    return find_take_key(contour);
  return key_from(guess, tap.chroma().reference_hz());
}

}  // namespace pitchwell
