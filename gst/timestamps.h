#pragma once

#include <gst/gst.h>

#include <cstdint>

namespace pitchwell::gst {

/// The timestamps of an unbroken run of audio. They come from one anchor and a count of frames, so that
/// rounding never adds up.
class Timestamps {
 public:
  explicit Timestamps(int sample_rate_hz) noexcept : sample_rate_hz_(sample_rate_hz) {}

  /// Whether `buffer`, which would start at `frame`, is no continuation of this run.
  bool is_broken_by(const GstBuffer* buffer, std::int64_t frame) const noexcept;
  /// Takes note of a buffer that starts at `frame`; frame 0 starts a run. The anchor moves only if the
  /// source's clock has drifted from the count.
  void follow(const GstBuffer* buffer, std::int64_t frame) noexcept;

  /// GST_CLOCK_TIME_NONE if the input has had no timestamp.
  GstClockTime timestamp(std::int64_t frame) const noexcept;
  /// What controllers go by. Without timestamps, the time since the run began.
  GstClockTime stream_time(const GstSegment& segment, std::int64_t frame) const noexcept;
  /// Sets the times and offsets of a buffer that holds the frames from `first` up to `end`.
  void stamp(GstBuffer* buffer, std::int64_t first, std::int64_t end) const noexcept;

  GstClockTime duration(std::int64_t frames) const noexcept;

 private:
  GstClockTimeDiff drift(const GstBuffer* buffer, std::int64_t frame) const noexcept;

  int sample_rate_hz_;
  bool timed_ = false;
  GstClockTimeDiff anchor_ = 0;
  guint64 first_offset_ = GST_BUFFER_OFFSET_NONE;
};

}  // namespace pitchwell::gst
