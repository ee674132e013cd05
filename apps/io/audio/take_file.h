#pragma once

#include <memory>

#include "apps/io/audio/audio_reader.h"
#include "apps/io/audio/scratch_audio.h"
#include "take/audio.h"

namespace pitchwell::io {

/// Throws Error, naming the file, if it has more channels than the core takes, or an absurd sample rate.
void check_limits(const AudioReader& file);

/// A recording on disk as dsp/take wants it; read it through a StoreSource. One thread at a time.
///
/// A sample rate that the core does not take is halved or doubled until it does. format() and frames() then
/// describe that working copy, and TakeWriter brings the result back to the rate of the file.
class TakeFile final : public AudioStore {
 public:
  /// Reads through a reader of its own. Throws as check_limits() does.
  explicit TakeFile(const AudioReader& file);

  const AudioReader& file() const noexcept { return reader_; }
  bool is_resampled() const noexcept { return working_copy_ != nullptr; }

  AudioFormat format() const override;
  std::int64_t frames() const override;
  void read(std::int64_t first_frame, std::span<float> samples) const override;

 private:
  mutable AudioReader reader_;
  std::unique_ptr<ScratchAudio> working_copy_;
};

}  // namespace pitchwell::io
