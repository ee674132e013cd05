#include "apps/editor/model/render_cache.h"

#include <algorithm>
#include <cmath>

#include "take/render/render.h"

namespace pitchwell::editor {
namespace {

constexpr std::int64_t block_frames = 2048;
constexpr double ahead_seconds = 2;
/// Enough to go round most loops without rendering anything twice.
constexpr std::size_t most_cached_bytes = 24 << 20;

}  // namespace

RenderCache::RenderCache(const AudioStore& take, std::shared_ptr<const Plan> plan)
    : take_(take), plan_(std::move(plan)), worker_([this] { work(); }) {}

RenderCache::~RenderCache() {
  {
    const std::lock_guard lock(mutex_);
    stopping_ = true;
  }
  changed_.notify_all();
  worker_.join();
}

void RenderCache::set_plan(std::shared_ptr<const Plan> plan) {
  if (plan == plan_) return;
  const std::vector<FrameRange> changes = changed_ranges(*plan_, *plan);
  const std::lock_guard lock(mutex_);
  plan_.swap(plan);
  for (const FrameRange change : changes) {
    for (auto block = blocks_.lower_bound(change.begin / block_frames);
         block != blocks_.end() && block->first * block_frames < change.end; ++block) {
      block->second.spoiled = true;
    }
  }
  changed_.notify_all();
}

void RenderCache::prepare(std::int64_t frame, std::optional<FrameRange> loop) {
  const std::lock_guard lock(mutex_);
  if (frame / block_frames != frame_ / block_frames || loop != loop_) changed_.notify_all();
  frame_ = frame;
  loop_ = loop;
}

void RenderCache::read(std::int64_t first_frame, std::span<float> samples, Age age) {
  const int channels = take_.format().channels;
  std::unique_lock lock(mutex_);
  while (!samples.empty()) {
    const std::int64_t index = first_frame / block_frames;
    if (!is_ready(index, age)) {
      awaited_block_ = index;
      changed_.notify_all();
      changed_.wait(lock, [&] { return is_ready(index, age) || failure_; });
      awaited_block_.reset();
      if (failure_) std::rethrow_exception(failure_);
    }
    const auto ready = std::span(blocks_[index].samples).subspan(first_frame % block_frames * channels);
    const std::size_t count = std::min(ready.size(), samples.size());
    std::copy_n(ready.begin(), count, samples.begin());
    samples = samples.subspan(count);
    first_frame += static_cast<std::int64_t>(count) / channels;
  }
}

std::int64_t RenderCache::rendered_frames() const {
  const std::lock_guard lock(mutex_);
  return rendered_frames_;
}

void RenderCache::work() {
  std::shared_ptr<const Plan> plan;
  std::unique_ptr<RenderedTake> rendered;
  try {
    while (true) {
      std::unique_lock lock(mutex_);
      std::optional<std::int64_t> next;
      changed_.wait(lock, [&] { return stopping_ || (next = next_to_render()); });
      if (stopping_ || !next) return;
      const std::shared_ptr<const Plan> latest = plan_;
      lock.unlock();

      if (plan != latest) {
        rendered = std::make_unique<RenderedTake>(take_, *latest);
        plan = latest;
      }
      const std::int64_t first_frame = *next * block_frames;
      const std::int64_t frames = std::min(block_frames, take_.frames() - first_frame);
      std::vector<float> samples(frames * take_.format().channels);
      rendered->read(first_frame, samples);

      lock.lock();
      rendered_frames_ += frames;
      store(*next, {std::move(samples), plan != plan_});
      changed_.notify_all();
    }
  } catch (...) {
    const std::lock_guard lock(mutex_);
    failure_ = std::current_exception();
    changed_.notify_all();
  }
}

std::vector<std::int64_t> RenderCache::blocks_ahead() const {
  std::vector<std::int64_t> indices;
  if (awaited_block_) indices.push_back(*awaited_block_);
  std::int64_t frames_left = std::llround(ahead_seconds * take_.format().sample_rate_hz);
  const auto add = [&](std::int64_t begin, std::int64_t end) {
    end = std::min({end, begin + frames_left, take_.frames()});
    if (begin >= end) return;
    for (std::int64_t index = begin / block_frames; index * block_frames < end; ++index)
      indices.push_back(index);
    frames_left -= end - begin;
  };
  if (loop_ && frame_ < loop_->end) {
    // The fade from a loop's end to its start reads a little past the end.
    add(frame_, loop_->end + block_frames);
    add(loop_->begin, loop_->end);
  } else {
    add(frame_, take_.frames());
  }
  return indices;
}

bool RenderCache::is_ready(std::int64_t index, Age age) const {
  const auto block = blocks_.find(index);
  return block != blocks_.end() && (age == Age::any_plan || !block->second.spoiled);
}

std::optional<std::int64_t> RenderCache::next_to_render() const {
  for (const std::int64_t index : blocks_ahead()) {
    if (!is_ready(index, Age::latest_plan)) return index;
  }
  return std::nullopt;
}

void RenderCache::store(std::int64_t index, Block block) {
  if (blocks_.size() * block_frames * take_.format().channels * sizeof(float) > most_cached_bytes) {
    const std::vector<std::int64_t> needed = blocks_ahead();
    std::erase_if(blocks_, [&needed](const auto& item) {
      return std::find(needed.begin(), needed.end(), item.first) == needed.end();
    });
  }
  blocks_[index] = std::move(block);
}

}  // namespace pitchwell::editor
