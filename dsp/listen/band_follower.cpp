#include "dsp/listen/band_follower.h"

#include <algorithm>
#include <cmath>

#include "dsp/music/chroma_frame.h"
#include "dsp/signal/smoothing.h"

namespace pitchwell {
namespace {

constexpr int hops_a_frame = 8;
constexpr double tuning_half_life_seconds = 20;
constexpr double least_heard_seconds = 2;
/// The key outlasts a break of two bars, and the chord a rest.
constexpr double key_ending_seconds = 5;
constexpr double chord_ending_seconds = 0.5;

// These were chosen on the songs that `scripts/listener-benchmark band --fitted` scores, and on plain, slow
// chords. Gains are for a second.

/// A key gains the share of the sound that is on its notes, and this much of Chroma's score, which knows
/// tonics.
constexpr double profile_share = 0.05;
/// But every long chord sounds like a tonic. So a rival gains on the leader no faster than this, and this
/// much more for each share of the sound that only its own notes explain.
constexpr double unexplained_gain = 0.1;
constexpr double explained_gain = 15;
constexpr double key_change_cost = 1.5;
constexpr double key_margin = 0.4;

/// What a chord gains for its root, third and fifth, and for the three at once.
constexpr std::array bass_gains{1.55, 0.3, 0.45};
constexpr std::array treble_gains{1.0, 0.9, 1.3};
constexpr double triad_gain = 0.4;
/// The key decides where the third is faint or missing.
constexpr double in_key_gain = 0.2;
constexpr double chord_change_cost = 0.15;
constexpr double chord_margin = 0.08;

double share_on(const Chroma::Evidence& evidence, PitchClasses notes) noexcept {
  double share = 0;
  for (std::size_t note = 0; note < notes.size(); ++note) {
    if (notes[note]) share += evidence[Chroma::bass][note] + evidence[Chroma::treble][note];
  }
  return share;
}

double chord_gain(const Chroma::Evidence& evidence, Key chord, PitchClasses key_notes) noexcept {
  double gain =
      triad_gain *
      evidence[chord.scale == Scale::major ? Chroma::major_triads : Chroma::minor_triads][chord.root];
  bool is_in_key = true;
  const std::array intervals = triad_semitones(chord.scale);
  for (std::size_t tone = 0; tone < intervals.size(); ++tone) {
    const int note = pitch_class_of(chord.root + intervals[tone]);
    gain +=
        bass_gains[tone] * evidence[Chroma::bass][note] + treble_gains[tone] * evidence[Chroma::treble][note];
    is_in_key = is_in_key && key_notes[note];
  }
  return is_in_key ? gain + in_key_gain : gain;
}

}  // namespace

void BandFollower::Viterbi::run(const Scores& gains, double change_cost, double margin) noexcept {
  const double floor = std::ranges::max(scores) - change_cost;
  for (std::size_t index = 0; index < scores.size(); ++index)
    scores[index] = std::max(scores[index] - floor, 0.0) + gains[index];
  const auto best = static_cast<std::size_t>(std::ranges::max_element(scores) - scores.begin());
  if (scores[best] - scores[leader] > margin) leader = best;
}

BandFollower::BandFollower(double sample_rate_hz, int channels)
    : partials_(sample_rate_hz, channels, hops_a_frame) {}

void BandFollower::reset() noexcept {
  partials_.reset();
  tuning_ = {};
  keys_ = chords_ = {};
  heard_seconds_ = silent_seconds_ = 0;
}

bool BandFollower::push(const float* const* channels, int first, int frames) noexcept {
  if (!partials_.push(channels, first, frames)) return false;
  if (partials_.peaks().empty()) {
    silent_seconds_ += partials_.hop_seconds();
    if (!chord()) chords_ = {};
    return true;
  }
  tuning_.fade(kept_per_step(partials_.hop_seconds(), tuning_half_life_seconds));
  add_to_tuning(partials_.peaks(), tuning_);
  const double offset_semitones = std::remainder(tuning_.semitones() - reference_.semitones, 1.0);
  const Chroma::Evidence evidence = evidence_of(partials_.peaks(), reference_.semitones + offset_semitones);
  follow_key(evidence);
  follow_chord(evidence);
  heard_seconds_ += partials_.hop_seconds();
  silent_seconds_ = 0;
  return true;
}

void BandFollower::follow_key(const Chroma::Evidence& evidence) noexcept {
  const bool is_known = heard_seconds_ >= least_heard_seconds;
  const Scores scores = key_scores(evidence);
  const double leaders_share = share_on(evidence, pitch_classes(key_at(keys_.leader)));
  Scores gains{};
  for (std::size_t index = 0; index < gains.size(); ++index) {
    const double more_share = share_on(evidence, pitch_classes(key_at(index))) - leaders_share;
    const double gain = more_share + profile_share * (scores[index] - scores[keys_.leader]);
    const double most = unexplained_gain + explained_gain * std::max(more_share, 0.0);
    gains[index] = partials_.hop_seconds() * (is_known ? std::min(gain, most) : gain);
  }
  keys_.run(gains, key_change_cost, is_known ? key_margin : 0);
}

void BandFollower::follow_chord(const Chroma::Evidence& evidence) noexcept {
  Scores gains{};
  const PitchClasses key_notes = pitch_classes(key_at(keys_.leader));
  for (std::size_t index = 0; index < gains.size(); ++index)
    gains[index] = partials_.hop_seconds() * chord_gain(evidence, key_at(index), key_notes);
  chords_.run(gains, chord_change_cost, chord() ? chord_margin : 0);
}

std::optional<Key> BandFollower::key() const noexcept {
  if (heard_seconds_ < least_heard_seconds || silent_seconds_ > key_ending_seconds) return std::nullopt;
  return key_at(keys_.leader);
}

std::optional<Key> BandFollower::chord() const noexcept {
  if (heard_seconds_ == 0 || silent_seconds_ > chord_ending_seconds) return std::nullopt;
  return key_at(chords_.leader);
}

}  // namespace pitchwell
