#pragma once

#include <gst/audio/audio.h>

#include <array>
#include <cstddef>
#include <cstdint>

#include "dsp/corrector.h"

namespace pitchwell::gst {

/// A short stretch of audio in the form that the core takes.
class Chunk {
 public:
  static constexpr int most_frames = 256;

  Chunk() noexcept;
  Chunk(const Chunk&) = delete;
  Chunk& operator=(const Chunk&) = delete;

  float* const* channels() const noexcept { return pointers_.data(); }

  /// From and to interleaved F32 or S16. What is read as S16 is written back exactly; beyond full scale,
  /// S16 clips.
  void read(const GstAudioInfo& format, const std::uint8_t* bytes, int frames) noexcept;
  void write(const GstAudioInfo& format, std::uint8_t* bytes, int frames) const noexcept;
  void clear() noexcept { samples_ = {}; }

 private:
  std::array<std::array<float, most_frames>, most_channels> samples_{};
  std::array<float*, most_channels> pointers_{};
};

/// What a Chunk and the core can take. The caller owns the result.
GstCaps* new_audio_caps();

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
