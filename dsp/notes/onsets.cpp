#include "dsp/notes/onsets.h"

#include <algorithm>
#include <cmath>
#include <numeric>
#include <span>

#include "dsp/notes/centre.h"
#include "dsp/signal/smoothing.h"

namespace pitchwell {
namespace {

/// So that the logit's wavering is not several onsets.
constexpr double new_logit = 1.0;
constexpr double old_logit = -0.2;

/// A step within a vibrato, or a slow slide, shows only once the forecast has left the note: after two ticks
/// if it is certain, and after fifteen however unsure.
constexpr float other_note_semitones = 0.7F;
constexpr float needed_ticks = 1.5F;
constexpr float least_certainty = 0.1F;
constexpr float anchor_kept = 0.995F;

/// Across a step, a small chance will do, because to join two notes gives one the other's correction. Without
/// one it takes more, because the two halves of one note might go to different targets.
constexpr double chance_across_step = 0.08;
constexpr double chance_without_step = 0.3;
/// The level of a wide vibrato dips in every cycle, much as it does for a syllable.
/// So each semitone of swing beyond the usual takes more still.
constexpr double usual_swing_semitones = 0.2;
constexpr double chance_a_semitone = 2;
/// An onset may lie so many ticks to either side of its likeliest place.
constexpr int near_ticks = 4;
/// In a level note, a step shows from the one size, and is clear at the other.
constexpr double least_step_semitones = 0.15;
constexpr double clear_step_semitones = 0.36;

}  // namespace

bool EarlyOnsets::push(const NoteNetworks::Output& output) noexcept {
  const auto [note, spread] = output.newest;
  const bool was_new = is_new_;
  is_new_ = output.new_note_logit > (was_new ? old_logit : new_logit);
  const bool is_away =
      !is_new_ && std::abs(note - anchor_note_) > other_note_semitones + 1 / std::sqrt(anchor_weight_);
  const auto certainty = static_cast<float>(Centre{Pitch(note), Interval(spread)}.certainty());
  left_ticks_ = is_away ? left_ticks_ + std::max(certainty, least_certainty) : 0;
  const bool begins = (is_new_ && !was_new) || left_ticks_ > needed_ticks;
  if (is_away && !begins) return false;
  const float weight = 1 / (spread * spread);
  anchor_weight_ = (begins || is_new_ ? 0 : anchor_kept * anchor_weight_) + weight;
  anchor_note_ += (note - anchor_note_) * (weight / anchor_weight_);
  left_ticks_ = 0;
  return begins;
}

float LateOnsets::push(float chance) noexcept {
  std::shift_left(chances_.begin(), chances_.end(), 1);
  chances_.back() = chance;
  const auto near = std::span(chances_).subspan(delay_ticks - near_ticks, 2 * near_ticks + 1);
  const float sum = std::reduce(near.begin(), near.end());
  // A doubtful onset beside a likelier one is the same: the chance of one can be spread over both.
  const std::span<const float> rivals = sum > 0.75F ? near : std::span<float>(chances_);
  return sum > chance_across_step && &*std::ranges::max_element(rivals) == &chances_[delay_ticks] ? sum : 0;
}

bool LateOnsets::is_enough(float chance, Interval step, Interval swing) noexcept {
  const double clearness =
      smooth_rise(std::abs(step.semitones) - swing.semitones / 2, least_step_semitones, clear_step_semitones);
  return chance > std::lerp(chance_without_step +
                                chance_a_semitone * std::max(swing.semitones - usual_swing_semitones, 0.0),
                            chance_across_step, clearness);
}

}  // namespace pitchwell
