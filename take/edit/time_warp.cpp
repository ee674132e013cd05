#include "take/edit/time_warp.h"

#include <algorithm>
#include <cmath>

namespace pitchwell {
namespace {

using Knot = TimeWarp::Knot;

constexpr double least_pause_stretch = 0.01;

/// Appends the knots after `from`, up to and with `to`.
void spread(Knot from, Knot to, std::span<const SoundRun> sounds, std::vector<Knot>& knots) {
  if (from.delay_frames() != to.delay_frames()) {
    const std::vector<SoundRun> runs = sounds_within(sounds, {from.sung_frame, to.sung_frame});
    const SoundFrames held(runs);
    const auto length = static_cast<double>(to.heard_frame - from.heard_frame);
    const double yielding = held.vowel + held.pause;
    const double needed = yielding > 0 ? (length - held.consonant) / yielding : 0;
    const double stretch = std::clamp(needed, held.vowel > 0 ? least_stretch : least_pause_stretch,
                                      held.pause > 0 ? HUGE_VAL : most_stretch);
    const double overall = stretch == needed ? 1 : length / (held.consonant + stretch * yielding);
    Knot knot = from;
    double given = 0;
    for (const SoundRun& run : runs) {
      const double exact =
          static_cast<double>(run.range.frames()) * overall * (run.sound == Sound::consonant ? 1 : stretch);
      const std::int64_t frames = std::llround(given + exact) - std::llround(given);
      given += exact;
      knot = {run.range.end, knot.heard_frame + frames};
      const bool rises = knot.heard_frame > knots.back().heard_frame && knot.heard_frame < to.heard_frame;
      if (rises && knot.sung_frame < to.sung_frame) knots.push_back(knot);
    }
  }
  knots.push_back(to);
}

double follow(std::span<const Knot> knots, double frame, std::int64_t Knot::*from, std::int64_t Knot::*to) {
  const auto after = std::ranges::upper_bound(
      knots, frame, {}, [from](const Knot& knot) { return static_cast<double>(knot.*from); });
  if (after == knots.begin() || after == knots.end()) return frame;
  const Knot& before = after[-1];
  const double slope =
      static_cast<double>((*after).*to - before.*to) / static_cast<double>((*after).*from - before.*from);
  return static_cast<double>(before.*to) + slope * (frame - static_cast<double>(before.*from));
}

/// Where the anchors put a frame of the take now.
Knot knot_at(const std::vector<Knot>& anchors, std::int64_t sung_frame, std::span<const SoundRun> sounds) {
  const auto after = std::ranges::lower_bound(anchors, sung_frame, {}, &Knot::sung_frame);
  if (after->sung_frame == sung_frame) return *after;
  std::vector<Knot> knots{after[-1]};
  spread(after[-1], *after, sounds, knots);
  const double heard = follow(knots, static_cast<double>(sung_frame), &Knot::sung_frame, &Knot::heard_frame);
  return {sung_frame, std::llround(heard)};
}

}  // namespace

TimeWarp::TimeWarp(const Timeline& timeline, std::span<const SoundRun> sounds, std::span<const Edit> edits)
    : rate_hz_(timeline.format.sample_rate_hz) {
  for (std::size_t index = 0; index < edits.size(); ++index) {
    if (edits[index].kind != EditKind::warp || timeline.frames == 0) continue;
    if (anchors_.empty()) anchors_ = {{0, 0}, {timeline.frames, timeline.frames}};
    if (!add(edits[index], sounds)) cramped_edits_.push_back(index);
  }
  for (const Knot& anchor : anchors_) {
    if (knots_.empty()) {
      knots_.push_back(anchor);
    } else if (anchor.heard_frame > knots_.back().heard_frame) {
      spread(knots_.back(), anchor, sounds, knots_);
    }
  }
  // A pause that was squeezed to nothing may have taken the last one's place.
  if (!knots_.empty()) knots_.back() = anchors_.back();
}

bool TimeWarp::add(const Edit& edit, std::span<const SoundRun> sounds) {
  const auto frame_of = [this](double seconds) {
    return std::min<std::int64_t>(std::llround(seconds * rate_hz_), anchors_.back().sung_frame);
  };
  const Knot last = knot_at(anchors_, frame_of(edit.end_seconds), sounds);
  std::vector<Knot> added{knot_at(anchors_, frame_of(edit.start_seconds), sounds)};
  if (added.front().sung_frame == last.sung_frame) return true;
  const auto is_before = [](Knot one, Knot other) {
    return one.sung_frame < other.sung_frame && one.heard_frame < other.heard_frame;
  };
  for (const Anchor& anchor : edit.anchors) {
    // Equal delays come to equal numbers of frames, so that a note that is only moved keeps its samples.
    const std::int64_t sung_frame = frame_of(anchor.sung_seconds);
    const double delay_seconds = std::round((anchor.heard_seconds - anchor.sung_seconds) * 1e7) / 1e7;
    const Knot knot{sung_frame, sung_frame + std::llround(delay_seconds * rate_hz_)};
    if (is_before(added.back(), knot) && is_before(knot, last)) added.push_back(knot);
  }
  added.push_back(last);
  const auto from = std::ranges::lower_bound(anchors_, added.front().sung_frame, {}, &Knot::sung_frame);
  const auto to = std::ranges::upper_bound(anchors_, last.sung_frame, {}, &Knot::sung_frame);
  anchors_.insert(anchors_.erase(from, to), added.begin(), added.end());
  return added.size() == edit.anchors.size() + 2;
}

double TimeWarp::heard_frame(double sung_frame) const noexcept {
  return follow(knots_, sung_frame, &Knot::sung_frame, &Knot::heard_frame);
}

double TimeWarp::sung_frame(double heard_frame) const noexcept {
  return follow(knots_, heard_frame, &Knot::heard_frame, &Knot::sung_frame);
}

}  // namespace pitchwell
