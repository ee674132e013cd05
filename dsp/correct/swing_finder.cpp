#include "dsp/correct/swing_finder.h"

#include <algorithm>
#include <cmath>

namespace pitchwell {
namespace {

// Half a cycle at about 12 and 3 Hz.
constexpr double shortest_leg_seconds = 0.04;
constexpr double longest_leg_seconds = 0.165;
constexpr double widest_leg_semitones = 3.2;
/// A smaller move back is jitter.
constexpr double least_turn_semitones = 0.12;

}  // namespace

std::optional<Swing> join(const Swing& earlier, const Swing& later) noexcept {
  const double half_turn = earlier.reach_semitones * later.reach_semitones < 0 ? 0.5 : 0;
  const double cycles = (later.turn_time - earlier.turn_time) / earlier.period_seconds + half_turn;
  const double late_cycles = cycles - std::round(cycles);
  const double longer_seconds = later.period_seconds - earlier.period_seconds;
  const double depth = std::abs(earlier.reach_semitones);
  if (std::abs(late_cycles) > 0.1 || std::abs(longer_seconds) > 0.2 * earlier.period_seconds ||
      std::abs(std::abs(later.reach_semitones) - depth) > 0.05 + 0.2 * depth) {
    return std::nullopt;
  }
  // One turn is timed only roughly, the more so if a change of note has begun.
  Swing joined = later;
  joined.turn_time -= 0.5 * late_cycles * earlier.period_seconds;
  joined.period_seconds -= 0.67 * longer_seconds;
  return joined;
}

void SwingFinder::reset(double note) noexcept {
  *this = {};
  turns_[0] = furthest_ = {note, 0};
  turn_count_ = 1;
}

std::optional<Swing> SwingFinder::push(double note, double time) noexcept {
  follow_turns(note, time);
  if (judged_ || turn_count_ < 3) return std::nullopt;
  if (direction_ * (note - (turns_[0].note + turns_[1].note) / 2) < 0) return std::nullopt;
  judged_ = true;
  return judge(time);
}

void SwingFinder::follow_turns(double note, double time) noexcept {
  if (direction_ == 0) {
    if (std::abs(note - turns_[0].note) < least_turn_semitones / 3) return;
    direction_ = note > turns_[0].note ? 1 : -1;
  }
  const double advance = direction_ * (note - furthest_.note);
  if (advance > 0) furthest_ = {note, time};
  // Wide vibrato carries wider jitter.
  const bool is_swinging = time - turns_[0].time < 2 * longest_leg_seconds;
  const double leg = is_swinging ? std::abs(furthest_.note - turns_[0].note) : 0;
  if (-advance < std::clamp(leg / 5, least_turn_semitones, 0.3)) return;
  turns_ = {furthest_, turns_[0], turns_[1]};
  turn_count_ = std::min(turn_count_ + 1, 4);
  furthest_ = {note, time};
  direction_ = -direction_;
  judged_ = false;
}

std::optional<Swing> SwingFinder::judge(double time) const noexcept {
  const auto& [last, before, first] = turns_;
  const double leg = std::abs(last.note - before.note);
  const double leg_seconds = last.time - before.time;
  if (leg > widest_leg_semitones || leg_seconds < shortest_leg_seconds || leg_seconds > longest_leg_seconds) {
    return std::nullopt;
  }
  // A note that is held at the turn comes back late.
  if (time - last.time > 0.75 * leg_seconds + 0.015) return std::nullopt;

  const double lead_in = std::abs(before.note - first.note);
  const double lead_in_seconds = before.time - first.time;
  const bool opens_phrase = turn_count_ == 3 && lead_in_seconds < longest_leg_seconds;
  if (!opens_phrase && lead_in < 0.35 * leg) return std::nullopt;

  Swing swing{(last.note + before.note) / 2, (last.note - before.note) / 2, last.time, 2 * leg_seconds};
  if (turn_count_ > 3 && std::abs(lead_in_seconds - leg_seconds) < 0.4 * leg_seconds) {
    // Three turns give the middle of a vibrato that is growing or fading, too.
    swing.middle_note = (last.note + 2 * before.note + first.note) / 4;
    swing.reach_semitones = last.note - swing.middle_note;
    swing.period_seconds = leg_seconds + lead_in_seconds;
  }
  return swing;
}

}  // namespace pitchwell
