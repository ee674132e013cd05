#include "dsp/correct/key_dealer.h"

namespace pitchwell {
namespace {

constexpr double settling_seconds = 0.06;
/// Each outweighs all that follows it: one more key sung, one more key kept, and then the squares of the
/// moves.
constexpr int sung_worth = 1 << 26;
constexpr int kept_worth = 1 << 22;
/// Leaves room for the voices' numbers, which settle a tie.
constexpr int move_cost = 16;

}  // namespace

KeyDealer::KeyDealer(Seconds step) noexcept
    : settling_steps_(static_cast<int>(settling_seconds / step.value)) {}

bool KeyDealer::step(const HeldKeys::Keys& keys, Voices takers, int lead_key) noexcept {
  if (keys != keys_ || takers != takers_) {
    keys_ = keys;
    takers_ = takers;
    hand_ = best_hand(lead_key);
    steps_to_settle_ = settling_steps_;
    return true;
  }
  if (steps_to_settle_ == 0 || --steps_to_settle_ > 0) return false;
  for (int voice = 0; voice < voice_count; ++voice) {
    if (hand_[voice]) settled_[voice] = hand_[voice];
  }
  return false;
}

KeyDealer::Hand KeyDealer::best_hand(int lead_key) const noexcept {
  struct Deal {
    int worth = -1;
    Hand hand{};
  };
  // For each set of voices, the best that the keys so far can do for just those.
  std::array<Deal, 1 << voice_count> deals{Deal{0}};
  const Deal* best = deals.data();
  for (int key = 0; key < 128; ++key) {
    if (!keys_[key]) continue;
    // Downward, so that no deal has this key twice.
    for (std::size_t set = deals.size(); set-- > 0;) {
      for (int voice = 0; voice < voice_count && deals[set].worth >= 0; ++voice) {
        if (!takers_[voice] || Voices(set)[voice]) continue;
        const int move = key - settled_[voice].value_or(lead_key);
        const int worth = deals[set].worth + sung_worth + (settled_[voice] == key ? kept_worth : 0) -
                          move_cost * move * move - voice;
        Deal& larger = deals[set | 1U << voice];
        if (worth <= larger.worth) continue;
        larger = {worth, deals[set].hand};
        larger.hand[voice] = key;
        if (worth > best->worth) best = &larger;
      }
    }
  }
  return best->hand;
}

}  // namespace pitchwell
