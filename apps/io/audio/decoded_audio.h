#pragma once

#include <cstdint>
#include <functional>
#include <optional>
#include <span>
#include <string>
#include <vector>

#include "apps/io/audio/file_format.h"
#include "apps/io/audio/resampler.h"
#include "apps/io/files/descriptor.h"

namespace pitchwell::io {

/// Collects what decoders give in a scratch file of raw floats. Errors lack the file's name.
class DecodedAudio {
 public:
  /// `while_decoding` is called for every block, and may throw to give up.
  explicit DecodedAudio(std::function<void()> while_decoding) : while_decoding_(std::move(while_decoding)) {}

  /// Says what the next samples are. The first format is that of the whole, and later ones are converted to
  /// it.
  void begin(const FileFormat& format);
  void append(std::span<const float> interleaved);
  /// Throws Error if there was no audio.
  Descriptor finish();

  bool empty() const noexcept { return !file_.is_open(); }
  const FileFormat& format() const noexcept { return format_; }
  bool was_converted() const noexcept { return was_converted_; }

  /// A decoder lost some of the audio.
  bool is_damaged = false;
  int sound_tracks = 1;
  /// Other lines for the user, without the file's name.
  std::vector<std::string> warnings;

 private:
  void store(std::span<const float> interleaved);
  void drain();

  std::function<void()> while_decoding_;
  Descriptor file_;
  FileFormat format_;
  int channels_in_ = 0;
  bool was_converted_ = false;
  std::optional<Resampler> resampler_;
  std::vector<float> remixed_;
};

}  // namespace pitchwell::io
