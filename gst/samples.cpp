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

MappedBuffer::MappedBuffer(GstBuffer* buffer, GstMapFlags flags) : buffer_(buffer) {
  if (!gst_buffer_map(buffer, &map_, flags)) throw Error("a buffer's memory cannot be mapped");
}

}  // namespace pitchwell::gst
