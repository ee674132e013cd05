#include "dsp/music/key_follower.h"

#include <algorithm>
#include <cmath>
#include <numeric>

namespace pitchwell {
namespace {

constexpr double sure_chance = 0.8;
constexpr double lost_chance = 0.1;
/// A key and its relative have the same notes, so the name changes only for a clear reason.
constexpr double renaming_chance = 0.9;

// A few notes fit some key well however often they come, so sureness also takes a real melody.
constexpr double least_heard_seconds = 3;
constexpr int least_pitch_classes = 5;
constexpr double most_outside = 0.2;
/// From one note to the next.
constexpr double kept_share = 0.94;

}  // namespace

bool KeyFollower::explains_singing(Key key) const noexcept {
  const double total = std::accumulate(held_seconds_.begin(), held_seconds_.end(), 0.0);
  const PitchClasses classes = pitch_classes(key);
  double inside = 0;
  int heard_classes = 0;
  for (std::size_t index = 0; index < held_seconds_.size(); ++index) {
    if (!classes[index]) continue;
    inside += held_seconds_[index];
    if (held_seconds_[index] > 0.02 * total) ++heard_classes;
  }
  return heard_seconds_ >= least_heard_seconds && heard_classes >= least_pitch_classes &&
         inside >= (1 - most_outside) * total;
}

void KeyFollower::hear(const HeldNote& note) noexcept {
  if (Lean::trust(note) == 0) return;
  odds_.hear(note);
  const KeyGuess best = guess();
  for (double& seconds : held_seconds_) seconds = seconds * kept_share + 1e-9;
  const auto meant = static_cast<int>(std::lround(note.centre.note - lean_in(best.key).mean().semitones));
  held_seconds_[pitch_class_of(meant)] += std::min(note.duration.value, 0.5);
  heard_seconds_ += note.duration.value;

  if (key_ && notes_chance(odds_.chances(), *key_) < lost_chance) {
    key_.reset();
    held_seconds_ = {};
  }
  // A singer who is a quarter tone off fits two keys a semitone apart for good, and either will do.
  const auto chance_beside = [&](int semitones) {
    return notes_chance(odds_.chances(), {pitch_class_of(best.key.root + semitones), best.key.scale});
  };
  if (best.notes_confidence + std::max(chance_beside(-1), chance_beside(1)) < sure_chance ||
      !explains_singing(best.key))
    return;
  if (!key_ || best.confidence > renaming_chance) key_ = best.key;
}

}  // namespace pitchwell
