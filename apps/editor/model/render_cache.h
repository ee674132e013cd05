#pragma once

#include <condition_variable>
#include <cstdint>
#include <exception>
#include <map>
#include <memory>
#include <mutex>
#include <optional>
#include <thread>
#include <vector>

#include "take/edit/plan.h"

namespace pitchwell::editor {

/// The tuned sound of the next few seconds, kept ready by a thread of its own. Any thread may call.
///
/// A new plan spoils only the blocks that it changes, and these are rendered again from the listener's place
/// on. Until then the old ones can still be played, so an edit never makes a hole.
class RenderCache {
 public:
  /// `take` must outlive the cache, and allow reads from several threads.
  RenderCache(const AudioStore& take, std::shared_ptr<const Plan> plan);
  ~RenderCache();
  RenderCache(const RenderCache&) = delete;
  RenderCache& operator=(const RenderCache&) = delete;

  /// From one thread only.
  void set_plan(std::shared_ptr<const Plan> plan);
  /// Tells where listening goes on.
  void prepare(std::int64_t frame, std::optional<FrameRange> loop);

  enum class Age { latest_plan, any_plan };
  /// Waits for what is not ready. One reader at a time. Throws what rendering threw.
  void read(std::int64_t first_frame, std::span<float> samples, Age age);

  /// How much has been rendered since the start.
  std::int64_t rendered_frames() const;

 private:
  struct Block {
    std::vector<float> samples;
    bool spoiled = false;
  };

  void work();
  /// The most urgent first.
  std::vector<std::int64_t> blocks_ahead() const;
  bool is_ready(std::int64_t index, Age age) const;
  std::optional<std::int64_t> next_to_render() const;
  void store(std::int64_t index, Block block);

  const AudioStore& take_;
  mutable std::mutex mutex_;
  std::condition_variable changed_;
  std::shared_ptr<const Plan> plan_;
  std::map<std::int64_t, Block> blocks_;
  std::int64_t frame_ = 0;
  std::optional<FrameRange> loop_;
  std::optional<std::int64_t> awaited_block_;
  std::int64_t rendered_frames_ = 0;
  std::exception_ptr failure_;
  bool stopping_ = false;
  std::thread worker_;
};

}  // namespace pitchwell::editor
