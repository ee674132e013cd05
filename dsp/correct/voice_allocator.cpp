#include "dsp/correct/voice_allocator.h"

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

VoiceAllocator::VoiceAllocator(Seconds step) noexcept
    : settling_steps_(static_cast<int>(settling_seconds / step.value)) {}

bool VoiceAllocator::step(const MidiKeys& keys, Voices takers, int lead_key) noexcept {
  if (keys != keys_ || takers != takers_) {
    keys_ = keys;
    takers_ = takers;
    allocation_ = best_allocation(lead_key);
    steps_to_settle_ = settling_steps_;
    return true;
  }
  if (steps_to_settle_ == 0 || --steps_to_settle_ > 0) return false;
  for (int voice = 0; voice < voice_count; ++voice) {
    if (allocation_[voice]) settled_[voice] = allocation_[voice];
  }
  return false;
}

VoiceAllocator::Allocation VoiceAllocator::best_allocation(int lead_key) const noexcept {
  struct Option {
    int worth = -1;
    Allocation allocation{};
  };
  // For each set of voices, the best that the keys so far can do for just those.
  std::array<Option, 1 << voice_count> options{Option{0}};
  const Option* best = options.data();
  for (int key = 0; key < 128; ++key) {
    if (!keys_[key]) continue;
    // Downward, so that no option has this key twice.
    for (std::size_t set = options.size(); set-- > 0;) {
      for (int voice = 0; voice < voice_count && options[set].worth >= 0; ++voice) {
        if (!takers_[voice] || Voices(set)[voice]) continue;
        const int move = key - settled_[voice].value_or(lead_key);
        const int worth = options[set].worth + sung_worth + (settled_[voice] == key ? kept_worth : 0) -
                          move_cost * move * move - voice;
        Option& larger = options[set | 1U << voice];
        if (worth <= larger.worth) continue;
        larger = {worth, options[set].allocation};
        larger.allocation[voice] = key;
        if (worth > best->worth) best = &larger;
      }
    }
  }
  return best->allocation;
}

}  // namespace pitchwell
