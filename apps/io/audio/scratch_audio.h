#pragma once

#include "apps/io/files/descriptor.h"
#include "take/audio.h"

namespace pitchwell::io {

/// Audio of any length in a nameless temporary file, for work that needs a second pass over a result.
class ScratchAudio final : public AudioSink, public AudioStore {
 public:
  explicit ScratchAudio(AudioFormat format) : format_(format), file_(open_scratch_file()) {}

  /// Appends. Throws Error if the disk is full.
  void write(std::span<const float> samples) override;

  AudioFormat format() const override { return format_; }
  std::int64_t frames() const override { return samples_ / format_.channels; }
  void read(std::int64_t first_frame, std::span<float> samples) const override;

 private:
  AudioFormat format_;
  Descriptor file_;
  std::int64_t samples_ = 0;
};

/// Gives all of `store` to `receive`, in blocks.
void for_each_block(const AudioStore& store, const std::function<void(std::span<float>)>& receive);

}  // namespace pitchwell::io
