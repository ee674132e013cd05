#include "dsp/correct/level_run.h"

#include <cmath>

namespace pitchwell {
namespace {

constexpr double narrow_semitones = 0.18;
constexpr double wobble_semitones = 0.6;
constexpr double long_seconds = 0.11;
constexpr double longest_seconds = 0.2;

// A run that bends more is the crest of a vibrato.
constexpr double short_crest_semitones = 0.04;
constexpr double long_crest_semitones = 0.2;

// A slide has come some way, and is still going.
constexpr double slide_seconds = 0.35;
constexpr double slide_semitones = 0.3;
constexpr double still_sliding_semitones = 0.04;

double bend_over(const PitchTrail& trail, int ticks) {
  const double ends = trail.past(0) + trail.past(1) + trail.past(ticks - 1) + trail.past(ticks);
  return std::abs(ends / 4 - (trail.past(ticks / 2) + trail.past(ticks / 2 + 1)) / 2);
}

/// How far back the trail stays within a band that grows as it is walked.
class Run {
 public:
  explicit Run(std::span<const float> values) : values_(values), lowest_(values[0]), highest_(values[0]) {}

  int ticks_within(double semitones) {
    for (; ticks_ < values_.size(); ++ticks_) {
      lowest_ = std::min(lowest_, values_[ticks_]);
      highest_ = std::max(highest_, values_[ticks_]);
      if (highest_ - lowest_ > semitones) break;
    }
    return static_cast<int>(ticks_);
  }

 private:
  std::span<const float> values_;
  float lowest_;
  float highest_;
  std::size_t ticks_ = 0;
};

}  // namespace

std::optional<double> level_mean(const PitchTrail& trail, bool allows_wobble) noexcept {
  const int short_ticks = std::max(trail.ticks_in(shortest_level_seconds), 2);
  if (trail.size() <= short_ticks) return std::nullopt;
  const double recent_move = trail.past(0) - trail.past(short_ticks);
  const double whole_move = trail.past(0) - trail.past(trail.ticks_in(slide_seconds));
  const bool slides = std::abs(whole_move) > slide_semitones &&
                      std::abs(recent_move) > still_sliding_semitones && recent_move * whole_move > 0;
  if (slides || std::abs(recent_move) > 1.5 * narrow_semitones) return std::nullopt;

  const int long_ticks = std::max(trail.ticks_in(long_seconds), short_ticks);
  Run run(trail.values().first(std::min(trail.size(), trail.ticks_in(longest_seconds))));
  const int narrow_ticks = run.ticks_within(narrow_semitones);
  if (narrow_ticks >= long_ticks) return trail.mean_over(narrow_ticks);
  const int wide_ticks = allows_wobble ? run.ticks_within(wobble_semitones) : 0;
  if (wide_ticks >= long_ticks && bend_over(trail, wide_ticks - 1) < long_crest_semitones)
    return trail.mean_over(wide_ticks);
  if (narrow_ticks <= short_ticks || bend_over(trail, short_ticks) > short_crest_semitones)
    return std::nullopt;
  return trail.mean_over(narrow_ticks);
}

}  // namespace pitchwell
