#include "dsp/music/key_follower.h"

#include <algorithm>
#include <cmath>
#include <numeric>

namespace pitchwell {
namespace {

// Vibrato is smoothed away, a larger move starts a new note, and a note's first moments are passed over.
constexpr double smoothing_seconds = 0.08;
constexpr double new_note_semitones = 0.9;
constexpr double passing_seconds = 0.05;
/// A long note says no more about the key than one of this length.
constexpr double longest_note_seconds = 1.5;

// These count held notes only, so a rest forgets nothing.
constexpr double memory_half_life_seconds = 15;
constexpr double least_heard_seconds = 3;
constexpr double reconsider_seconds = 0.2;

/// A singer who stays about a quarter tone off keeps the side first heard, up to this far.
constexpr double widest_offset_semitones = 0.65;
constexpr double least_agreement = 0.15;

constexpr int least_pitch_classes = 5;
constexpr double sure_chance = 0.8;
/// The most of the singing that may lie outside the key.
constexpr double most_outside = 0.2;

bool explains(Key key, const PitchClassWeights& weights) {
  const double total = std::accumulate(weights.begin(), weights.end(), 0.0);
  const PitchClasses classes = pitch_classes(key);
  double inside = 0;
  int heard_classes = 0;
  for (std::size_t index = 0; index < weights.size(); ++index) {
    if (!classes[index]) continue;
    inside += weights[index];
    if (weights[index] > 0.03 * total) ++heard_classes;
  }
  return total >= least_heard_seconds && heard_classes >= least_pitch_classes &&
         inside >= (1 - most_outside) * total;
}

}  // namespace

KeyFollower::KeyFollower(double step_seconds) noexcept : step_seconds_(step_seconds) {}

void KeyFollower::reset() noexcept {
  *this = KeyFollower(step_seconds_);
}

void KeyFollower::hear(double note) noexcept {
  if (!(note >= 0 && note < 200)) return;
  if (std::abs(note - smoothed_note_) > new_note_semitones) note_seconds_ = 0;
  note_seconds_ += step_seconds_;
  const int before = static_cast<int>(std::floor(smoothed_note_ + 0.5));
  smoothed_note_ += (note - smoothed_note_) * step_seconds_ / std::min(note_seconds_, smoothing_seconds);
  const int nearest = static_cast<int>(std::floor(smoothed_note_ + 0.5));
  if (nearest != before) note_seconds_ = std::min(note_seconds_, smoothing_seconds);
  if (note_seconds_ < passing_seconds || note_seconds_ > longest_note_seconds) return;
  histogram_.add(smoothed_note_, step_seconds_);
  unweighed_seconds_ += step_seconds_;
}

void KeyFollower::follow_offset() noexcept {
  const auto [semitones, agreement] = histogram_.offset();
  if (agreement < least_agreement) return;
  const double same_side = semitones + std::round(offset_semitones_ - semitones);
  offset_semitones_ = key_ && std::abs(same_side) < widest_offset_semitones ? same_side : semitones;
}

bool KeyFollower::reconsider() noexcept {
  if (unweighed_seconds_ < reconsider_seconds) return false;
  histogram_.fade(std::exp2(-unweighed_seconds_ / memory_half_life_seconds));
  unweighed_seconds_ = 0;
  follow_offset();

  const PitchClassWeights heard = weights();
  const KeyChances chances = key_chances(heard);
  const KeyGuess guess = best_keys(chances);
  if (guess.key == key_ || guess.notes_confidence < sure_chance || !explains(guess.key, heard)) return false;
  if (key_ && pitch_classes(*key_) == pitch_classes(guess.key) && guess.confidence < 0.9) return false;
  key_ = guess.key;
  return true;
}

}  // namespace pitchwell
