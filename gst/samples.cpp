#include "gst/samples.h"

#include <algorithm>
#include <cmath>
#include <cstring>

#include "dsp/error.h"

namespace pitchwell::gst {
namespace {

constexpr float full_scale_s16 = 32768;

void convert(float from, float& to) noexcept {
  to = from;
}

void convert(std::int16_t from, float& to) noexcept {
  to = static_cast<float>(from) / full_scale_s16;
}

void convert(float from, std::int16_t& to) noexcept {
  const float clipped = std::clamp(from * full_scale_s16, -full_scale_s16, full_scale_s16 - 1);
  to = static_cast<std::int16_t>(std::lrint(clipped));
}

// Samples go through memcpy because a demuxer may hand over memory at any alignment.
template <typename Sample>
void read_channel(const std::uint8_t* bytes, int frame_bytes, float* channel, int frames) noexcept {
  for (int frame = 0; frame < frames; ++frame) {
    Sample sample{};
    std::memcpy(&sample, bytes + frame * frame_bytes, sizeof sample);
    convert(sample, channel[frame]);
  }
}

template <typename Sample>
void write_channel(const float* channel, std::uint8_t* bytes, int frame_bytes, int frames) noexcept {
  for (int frame = 0; frame < frames; ++frame) {
    Sample sample{};
    convert(channel[frame], sample);
    std::memcpy(bytes + frame * frame_bytes, &sample, sizeof sample);
  }
}

bool is_float(const GstAudioInfo& format) noexcept {
  return GST_AUDIO_INFO_FORMAT(&format) == GST_AUDIO_FORMAT_F32;
}

}  // namespace

void read_samples(Chunk& chunk, const GstAudioInfo& format, const std::uint8_t* bytes, int frames) noexcept {
  const auto read_one = is_float(format) ? read_channel<float> : read_channel<std::int16_t>;
  for (int channel = 0; channel < format.channels; ++channel)
    read_one(bytes + channel * GST_AUDIO_INFO_BPS(&format), format.bpf, chunk.channels()[channel], frames);
}

void write_samples(const Chunk& chunk, const GstAudioInfo& format, std::uint8_t* bytes, int frames) noexcept {
  const auto write_one = is_float(format) ? write_channel<float> : write_channel<std::int16_t>;
  for (int channel = 0; channel < format.channels; ++channel)
    write_one(chunk.channels()[channel], bytes + channel * GST_AUDIO_INFO_BPS(&format), format.bpf, frames);
}

GstCaps* new_audio_caps() {
  GstCaps* caps = gst_caps_from_string(
      "audio/x-raw, layout=interleaved, format={" GST_AUDIO_NE(F32) ", " GST_AUDIO_NE(S16) "}");
  gst_caps_set_simple(caps, "rate", GST_TYPE_INT_RANGE, static_cast<int>(lowest_sample_rate_hz),
                      static_cast<int>(highest_sample_rate_hz), "channels", GST_TYPE_INT_RANGE, 1,
                      most_channels, nullptr);
  return caps;
}

GstCaps* new_caps_across_upmix(GstCaps* caps, GstPadDirection direction) {
  const bool is_sink = direction == GST_PAD_SINK;
  g_autoptr(GstCaps) several = gst_caps_from_string("audio/x-raw, channels=[2, MAX]");
  g_autoptr(GstCaps) changing =
      gst_caps_new_simple("audio/x-raw", "channels", G_TYPE_INT, is_sink ? 1 : 2, nullptr);
  GstCaps* changed = gst_caps_make_writable(gst_caps_intersect(caps, changing));
  for (guint index = 0; index < gst_caps_get_size(changed); ++index) {
    GstStructure* format = gst_caps_get_structure(changed, index);
    gst_structure_set(format, "channels", G_TYPE_INT, is_sink ? 2 : 1, nullptr);
    gst_structure_remove_field(format, "channel-mask");
    if (is_sink)
      gst_structure_set(format, "channel-mask", GST_TYPE_BITMASK, gst_audio_channel_get_fallback_mask(2),
                        nullptr);
  }
  return gst_caps_merge(gst_caps_intersect_full(caps, several, GST_CAPS_INTERSECT_FIRST), changed);
}

MappedBuffer::MappedBuffer(GstBuffer* buffer, GstMapFlags flags) : buffer_(buffer) {
  if (!gst_buffer_map(buffer, &map_, flags)) throw Error("a buffer's memory cannot be mapped");
}

}  // namespace pitchwell::gst
