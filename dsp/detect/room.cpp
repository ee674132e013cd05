#include "dsp/detect/room.h"

#include <algorithm>
#include <cmath>
#include <utility>

namespace pitchwell {
namespace {

/// Down to -15 dB, a sound is simply softer singing.
constexpr float soft_share = 0.03F;
/// -10 dBFS. A bang must not make all singing faint.
constexpr float loudest_singer_power = 0.1F;
/// -75 dBFS. Digital silence says nothing of the room.
constexpr float least_floor_power = 3e-8F;
/// How fast the singer's power and the floor are forgotten, in factors of e a second: about 1 dB.
constexpr float forgetting = 0.25F;

/// Only a sound that is still says how loud the room is: one that has had no pitch for longer than a
/// consonant, or the very same pitch for longer than a singer holds it. What a stream opens with need not
/// wait so long.
constexpr float pause_seconds = 0.25F;
constexpr float drone_seconds = 3;
constexpr float opening_seconds = 0.5F;
constexpr double same_pitch_share = 0.01;
/// From half a semitone to a fourth. A hum is heard at several pitches too, but those lie further apart.
constexpr double least_step_share = 0.03;
constexpr double most_step_share = 0.3;
constexpr float shortest_note_seconds = 0.05F;

/// 25 dB, which no crescendo makes at once.
constexpr float arrival_ratio = 300;
/// What lasted less was only the start of the same note.
constexpr float longest_attack_seconds = 0.3F;
/// In factors of e a second: about 40 dB.
constexpr float fastest_crescendo = 9;

}  // namespace

bool Room::is_still(float power, std::optional<Hertz> pitch, float seconds) noexcept {
  const double hz = pitch ? pitch->value : 0;
  if (std::abs(hz - held_hz_) > same_pitch_share * hz) {
    held_hz_ = hz;
    held_seconds_ = 0;
  }
  held_seconds_ = std::min(held_seconds_ + seconds, drone_seconds);
  heard_seconds_ = std::min(heard_seconds_ + seconds, opening_seconds);
  const bool is_opening = heard_seconds_ < opening_seconds && power > soft_share * singer_power_;
  return held_seconds_ >= (!pitch || is_opening ? pause_seconds : drone_seconds);
}

void Room::listen(float power, std::optional<Hertz> pitch, Seconds elapsed) noexcept {
  const auto seconds = static_cast<float>(elapsed.value);
  if (is_still(power, pitch, seconds)) {
    if (power < floor_power_) floor_hz_ = held_hz_;
    floor_power_ = std::max(std::min(power, floor_power_ * (1 + forgetting * seconds)), least_floor_power);
  } else if (pitch && floor_hz_ > 0 && power < 3 * floor_power_ && held_seconds_ > shortest_note_seconds) {
    // What seemed a hum has gone on to another note.
    const double step = std::abs(pitch->value / floor_hz_ - 1);
    if (step > least_step_share && step < most_step_share) floor_power_ = HUGE_VALF;
  }
  // Only a sound that stands out may be a singer who has stepped back. Hum never wears the memory down.
  const bool stands_out = power > 10 * floor_power_ || (pitch && 2 * power < floor_power_);
  if (stands_out && power < singer_power_) singer_power_ *= 1 - forgetting * seconds;
  if (!pitch) return;
  singer_power_ = std::max(singer_power_, std::min(power, loudest_singer_power));
  known_singer_power_ = std::min(known_singer_power_ * (1 + fastest_crescendo * seconds), singer_power_);
  voiced_seconds_ = std::min(voiced_seconds_ + seconds, longest_attack_seconds);
  if (singer_power_ <= arrival_ratio * known_singer_power_) return;
  if (std::exchange(voiced_seconds_, 0) == longest_attack_seconds) ++arrivals_;
  known_singer_power_ = singer_power_;
}

void Room::weigh(Candidates& candidates, float power) const noexcept {
  if (power >= soft_share * singer_power_) return;
  const float presence =
      std::log(power / singer_power_ / faintest_share) / std::log(soft_share / faintest_share);
  float voiced = 0;
  for (const Candidate& candidate : candidates) voiced += candidate.probability;
  const float odds_share = presence > 0 ? presence * presence * presence : 0;
  const float share = odds_share / (odds_share * voiced + std::max(1 - voiced, 1e-6F));
  for (int index = 0; index < candidates.count; ++index) candidates.items[index].probability *= share;
}

}  // namespace pitchwell
