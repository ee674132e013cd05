#include "apps/editor/sound/player.h"

#include <gst/app/gstappsrc.h>

#include <cmath>
#include <vector>

namespace pitchwell::editor {
namespace {

constexpr double block_seconds = 0.01;

}  // namespace

Player::Player(AudioFormat format, Feed read, const std::string& device)
    : format_(format), read_(std::move(read)), pipeline_(Pipeline::Direction::output, device, format) {
  // The source asks only when it has run dry, so at most one block waits in front of the device.
  g_object_set(pipeline_.own_end(), "format", GST_FORMAT_TIME, nullptr);
  GstAppSrcCallbacks callbacks{};
  callbacks.need_data = [](GstAppSrc*, guint, gpointer self) { static_cast<Player*>(self)->feed(); };
  gst_app_src_set_callbacks(GST_APP_SRC(pipeline_.own_end()), &callbacks, this, nullptr);
  try {
    pipeline_.start();
  } catch (...) {
    pipeline_.stop();
    throw;
  }
}

bool Player::poll() {
  const bool ended = pipeline_.poll();
  const std::lock_guard lock(mutex_);
  if (failure_) std::rethrow_exception(failure_);
  return ended;
}

std::optional<double> Player::position_seconds() {
  const auto stream_seconds = pipeline_.position_seconds();
  const double rate_hz = format_.sample_rate_hz;
  const std::lock_guard lock(mutex_);
  if (!stream_seconds || jumps_.empty()) return std::nullopt;
  const std::int64_t frame = std::llround(*stream_seconds * rate_hz);
  while (jumps_.size() > 1 && jumps_[1].stream_frame <= frame) jumps_.pop_front();
  return static_cast<double>(jumps_.front().take_frame + frame - jumps_.front().stream_frame) / rate_hz;
}

void Player::feed() noexcept {
  GstAppSrc* source = GST_APP_SRC(pipeline_.own_end());
  const auto [rate_hz, channels] = format_;
  try {
    std::vector<float> samples(static_cast<std::size_t>(block_seconds * rate_hz) * channels);
    if (const FrameRange range = read_(samples); range.frames() > 0) {
      if (range.begin != next_take_frame_) {
        const std::lock_guard lock(mutex_);
        jumps_.push_back({stream_frames_, range.begin});
      }
      next_take_frame_ = range.end;
      const auto rate = static_cast<int>(std::lround(rate_hz));
      GstBuffer* buffer = gst_buffer_new_memdup(samples.data(), range.frames() * channels * sizeof(float));
      GST_BUFFER_PTS(buffer) = gst_util_uint64_scale_int(stream_frames_, GST_SECOND, rate);
      stream_frames_ += range.frames();
      GST_BUFFER_DURATION(buffer) =
          gst_util_uint64_scale_int(stream_frames_, GST_SECOND, rate) - GST_BUFFER_PTS(buffer);
      gst_app_src_push_buffer(source, buffer);
      return;
    }
  } catch (...) {
    const std::lock_guard lock(mutex_);
    failure_ = std::current_exception();
  }
  gst_app_src_end_of_stream(source);
}

}  // namespace pitchwell::editor
