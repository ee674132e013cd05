#pragma once

#include <gst/audio/audio.h>

#include <cstddef>
#include <cstdint>

#include "dsp/signal/chunk.h"

namespace pitchwell::gst {

/// From and to interleaved F32 or S16, at any alignment. What is read as S16 is written back exactly; beyond
/// full scale, S16 clips.
void read_samples(Chunk& chunk, const GstAudioInfo& format, const std::uint8_t* bytes, int frames) noexcept;
void write_samples(const Chunk& chunk, const GstAudioInfo& format, std::uint8_t* bytes, int frames) noexcept;

/// What a Chunk and the core can take. The caller owns the result.
GstCaps* new_audio_caps();

/// The caps on the other side of an element that makes stereo of mono and keeps any other channels. `caps`
/// are for the pad of `direction`. The caller owns the result.
GstCaps* new_caps_across_upmix(GstCaps* caps, GstPadDirection direction);

/// A buffer's bytes, until the end of a scope.
class MappedBuffer {
 public:
  /// Throws Error if the memory cannot be mapped.
  MappedBuffer(GstBuffer* buffer, GstMapFlags flags);
  ~MappedBuffer() { gst_buffer_unmap(buffer_, &map_); }
  MappedBuffer(const MappedBuffer&) = delete;
  MappedBuffer& operator=(const MappedBuffer&) = delete;

  std::uint8_t* bytes() const noexcept { return map_.data; }
  std::size_t size() const noexcept { return map_.size; }

 private:
  GstBuffer* buffer_;
  GstMapInfo map_{};
};

}  // namespace pitchwell::gst
