#pragma once

#include <cstdint>
#include <deque>
#include <exception>
#include <functional>
#include <mutex>
#include <optional>
#include <span>
#include <string>

#include "apps/editor/sound/pipeline.h"

namespace pitchwell::editor {

/// Sends audio to a sound device for as long as it lives.
class Player {
 public:
  /// As Playback::read(), and on GStreamer's streaming thread.
  using Feed = std::function<FrameRange(std::span<float>)>;

  /// `device` is as for Pipeline. Throws Error.
  Player(AudioFormat format, Feed read, const std::string& device);
  ~Player() { pipeline_.stop(); }
  Player(const Player&) = delete;
  Player& operator=(const Player&) = delete;

  /// Tells whether the take has been played to its end. Throws Error if playing has failed.
  bool poll();
  /// The place in the take that is being heard.
  std::optional<double> position_seconds();

 private:
  /// Ties a place in the stream to a place in the take, which loops and seeks make differ.
  struct Jump {
    std::int64_t stream_frame;
    std::int64_t take_frame;
  };

  /// On GStreamer's streaming thread.
  void feed() noexcept;

  AudioFormat format_;
  Feed read_;
  Pipeline pipeline_;
  std::int64_t stream_frames_ = 0;
  std::int64_t next_take_frame_ = -1;
  std::mutex mutex_;
  std::deque<Jump> jumps_;
  std::exception_ptr failure_;
};

}  // namespace pitchwell::editor
