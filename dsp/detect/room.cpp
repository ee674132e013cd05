#include "dsp/detect/room.h"

#include <algorithm>
#include <cmath>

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

}  // namespace

void Room::listen(float power, float seconds) noexcept {
  // The filters take a moment to fill.
  if (heard_seconds_ < 0.05F) floor_power_ = power;
  heard_seconds_ = std::min(heard_seconds_ + seconds, 1.0F);
  floor_power_ = std::max(std::min(power, floor_power_ * (1 + forgetting * seconds)), least_floor_power);
  // Only a sound that stands out may be a singer who has stepped back. Hum never wears the memory down.
  if (power > 10 * floor_power_ && power < singer_power_) singer_power_ *= 1 - forgetting * seconds;
}

void Room::hear_singer(float power) noexcept {
  singer_power_ = std::max(singer_power_, std::min(power, loudest_singer_power));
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
