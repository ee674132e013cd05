#include "gst/timestamps.h"

#include <algorithm>
#include <cstdlib>

namespace pitchwell::gst {
namespace {

// Matroska and FLV round timestamps to the millisecond.
constexpr GstClockTimeDiff rounding_limit = 2 * GST_MSECOND;
// Up to this much, GStreamer's audio sinks also take a stream for unbroken.
constexpr GstClockTimeDiff drift_limit = 40 * GST_MSECOND;

}  // namespace

bool Timestamps::is_broken_by(const GstBuffer* buffer, std::int64_t frame) const noexcept {
  return GST_BUFFER_IS_DISCONT(buffer) || std::abs(drift(buffer, frame)) > drift_limit;
}

void Timestamps::follow(const GstBuffer* buffer, std::int64_t frame) noexcept {
  if (frame == 0) {
    timed_ = false;
    first_offset_ = GST_BUFFER_OFFSET(buffer);
  }
  if (GST_BUFFER_PTS_IS_VALID(buffer) && (!timed_ || std::abs(drift(buffer, frame)) > rounding_limit)) {
    anchor_ = GST_CLOCK_DIFF(duration(frame), GST_BUFFER_PTS(buffer));
    timed_ = true;
  }
}

GstClockTime Timestamps::timestamp(std::int64_t frame) const noexcept {
  if (!timed_) return GST_CLOCK_TIME_NONE;
  return std::max<GstClockTimeDiff>(0, anchor_ + static_cast<GstClockTimeDiff>(duration(frame)));
}

GstClockTime Timestamps::stream_time(const GstSegment& segment, std::int64_t frame) const noexcept {
  if (!timed_) return duration(frame);
  if (segment.format != GST_FORMAT_TIME) return timestamp(frame);
  return gst_segment_to_stream_time(&segment, GST_FORMAT_TIME, timestamp(frame));
}

void Timestamps::stamp(GstBuffer* buffer, std::int64_t first, std::int64_t end) const noexcept {
  GST_BUFFER_PTS(buffer) = timestamp(first);
  GST_BUFFER_DTS(buffer) = GST_CLOCK_TIME_NONE;
  GST_BUFFER_DURATION(buffer) = duration(end) - duration(first);
  const bool counted = first_offset_ != GST_BUFFER_OFFSET_NONE;
  GST_BUFFER_OFFSET(buffer) = counted ? first_offset_ + first : GST_BUFFER_OFFSET_NONE;
  GST_BUFFER_OFFSET_END(buffer) = counted ? first_offset_ + end : GST_BUFFER_OFFSET_NONE;
}

GstClockTime Timestamps::duration(std::int64_t frames) const noexcept {
  return gst_util_uint64_scale_int_round(frames, GST_SECOND, sample_rate_hz_);
}

GstClockTimeDiff Timestamps::drift(const GstBuffer* buffer, std::int64_t frame) const noexcept {
  if (!timed_ || !GST_BUFFER_PTS_IS_VALID(buffer)) return 0;
  return GST_CLOCK_DIFF(timestamp(frame), GST_BUFFER_PTS(buffer));
}

}  // namespace pitchwell::gst
