#include "dsp/music/key_odds.h"

#include <cmath>
#include <numeric>

namespace pitchwell {
namespace {

/// Each degree's share of a melody's notes, in a major and a minor key.
constexpr std::array<std::array<float, 12>, 2> degree_shares{{
    {0.21F, 0, 0.15F, 0, 0.17F, 0.11F, 0, 0.19F, 0, 0.10F, 0, 0.07F},
    {0.21F, 0, 0.13F, 0.16F, 0, 0.12F, 0, 0.19F, 0.08F, 0, 0.09F, 0.02F},
}};

}  // namespace

KeyOdds::KeyOdds(double change_chance) noexcept : change_chance_(change_chance) {
  chances_.fill(1.0 / static_cast<double>(chances_.size()));
}

void KeyOdds::let_key_change() noexcept {
  if (change_chance_ == 0) return;
  // The singer leans in the new key as in the old.
  Lean usual;
  double gathered = 0;
  for (std::size_t key = 0; key < chances_.size(); ++key) {
    gathered += chances_[key];
    usual.mix(leans_[key], static_cast<float>(chances_[key] / gathered));
  }
  const double arriving = change_chance_ / static_cast<double>(chances_.size());
  for (std::size_t key = 0; key < chances_.size(); ++key) {
    chances_[key] = (1 - change_chance_) * chances_[key] + arriving;
    leans_[key].mix(usual, static_cast<float>(arriving / chances_[key]));
  }
}

KeyChances KeyOdds::hear(const HeldNote& note) noexcept {
  const float trust = Lean::trust(note);
  let_key_change();
  // At every offset, only the four semitones around the note can have been meant.
  const int lowest = static_cast<int>(std::floor(note.centre.note)) - 1;
  std::array<Lean::Chances, 4> densities;
  for (int meant = 0; meant < std::ssize(densities); ++meant)
    densities[meant] = Lean::densities(note.centre.note - (lowest + meant));
  const float stray = 1 - trust * (1 - Lean::stray_share);
  KeyChances in_each{};
  for (int key = 0; key < std::ssize(chances_); ++key) {
    Lean::Chances likelihoods;
    likelihoods.fill(stray / 12);
    for (int meant = 0; meant < std::ssize(densities); ++meant) {
      const float share = (1 - stray) * degree_shares[key / 12][pitch_class_of(lowest + meant - key)];
      for (std::size_t index = 0; index < Lean::offset_count; ++index)
        likelihoods[index] += share * densities[meant][index];
    }
    leans_[key].fade(note.rest_before);
    leans_[key].wander();
    in_each[key] = leans_[key].weigh(likelihoods);
    chances_[key] = chances_[key] * in_each[key] + 1e-200;
  }
  const double sum = std::accumulate(chances_.begin(), chances_.end(), 0.0);
  for (double& chance : chances_) chance /= sum;
  return in_each;
}

}  // namespace pitchwell
