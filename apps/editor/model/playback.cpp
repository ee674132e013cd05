#include "apps/editor/model/playback.h"

#include <algorithm>
#include <cmath>

namespace pitchwell::editor {
namespace {

constexpr double fade_seconds = 0.005;

}  // namespace

Playback::Playback(const AudioStore& take, std::shared_ptr<const Plan> plan)
    : take_(take), cache_(take, std::move(plan)), channels_(take.format().channels) {}

void Playback::set_plan(std::shared_ptr<const Plan> plan) {
  {
    const std::lock_guard lock(mutex_);
    steering_.edited_since_jump = true;
  }
  cache_.set_plan(std::move(plan));
}

void Playback::set_tuned(bool tuned) {
  const std::lock_guard lock(mutex_);
  steering_.tuned = tuned;
}

void Playback::set_accompaniment(Accompaniment accompaniment) {
  const std::lock_guard lock(mutex_);
  steering_.accompaniment = std::move(accompaniment);
}

void Playback::set_loop(std::optional<FrameRange> loop) {
  if (loop) loop = {std::max<std::int64_t>(loop->begin, 0), std::min(loop->end, take_.frames())};
  if (loop && loop->frames() <= 0) loop.reset();
  const std::lock_guard lock(mutex_);
  steering_.loop = loop;
  cache_.prepare(steering_.frame, loop);
}

void Playback::seek(std::int64_t frame) {
  const std::lock_guard lock(mutex_);
  steering_.frame = std::clamp<std::int64_t>(frame, 0, take_.frames());
  cache_.prepare(steering_.frame, steering_.loop);
}

void Playback::cue(std::int64_t frame) {
  seek(frame);
  next_frame_ = -1;
  sequel_.clear();
  const std::lock_guard lock(mutex_);
  channels_ = std::max(take_.format().channels, steering_.accompaniment.channels());
}

FrameRange Playback::read(std::span<float> samples) {
  const int channels = channels_;
  const int take_channels = take_.format().channels;
  std::unique_lock lock(mutex_);
  const auto [frame, loop, tuned, edited, accompaniment] = steering_;
  const std::int64_t begin = loop && frame >= loop->end ? loop->begin : frame;
  const std::int64_t room = static_cast<std::int64_t>(samples.size()) / channels;
  const FrameRange range{begin, std::min(begin + room, loop ? loop->end : take_.frames())};
  steering_.frame = range.end;
  const bool may_lag = edited && begin == next_frame_;
  steering_.edited_since_jump = may_lag;
  cache_.prepare(begin, loop);
  lock.unlock();
  if (range.frames() == 0) return range;

  const std::int64_t fade_frames = std::llround(fade_seconds * format().sample_rate_hz);
  buffer_.assign((range.frames() + fade_frames) * take_channels, 0);
  const auto within_take = std::span(buffer_).first(
      std::min<std::size_t>(buffer_.size(), (take_.frames() - begin) * take_channels));
  if (tuned) {
    cache_.read(begin, within_take, may_lag ? RenderCache::Age::any_plan : RenderCache::Age::latest_plan);
  } else {
    take_.read(begin, within_take);
  }
  for (float& sample : buffer_) {
    if (!std::isfinite(sample)) sample = 0;
  }
  if (channels > take_channels) {
    buffer_.resize(2 * buffer_.size());
    for (std::size_t index = buffer_.size(); index-- > 0;) buffer_[index] = buffer_[index / 2];
  }
  accompaniment.add_to(begin, buffer_, channels);
  // Where nothing has changed the two are equal, and this leaves them exactly so.
  for (std::size_t index = 0; index < sequel_.size(); ++index) {
    const std::size_t frames_in = index / channels + 1;
    const float share = static_cast<float>(frames_in) / static_cast<float>(fade_frames + 1);
    buffer_[index] = sequel_[index] + (buffer_[index] - sequel_[index]) * share;
  }
  const auto heard_end = buffer_.begin() + range.frames() * channels;
  std::copy(buffer_.begin(), heard_end, samples.begin());
  sequel_.assign(heard_end, buffer_.end());
  next_frame_ = range.end;
  return range;
}

}  // namespace pitchwell::editor
