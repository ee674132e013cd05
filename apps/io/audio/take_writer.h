#pragma once

#include <memory>
#include <optional>
#include <string>
#include <vector>

#include "apps/io/audio/audio_writer.h"
#include "apps/io/audio/resampler.h"
#include "apps/io/audio/take_file.h"

namespace pitchwell::io {

struct ExportOptions {
  /// As for AudioWriter.
  std::string type;
  /// Scales the result so that its peak is 1 dB below full scale.
  bool normalize = false;
  /// Is given the rendering as well, before any scaling.
  AudioSink* copy = nullptr;
};

/// Stores a rendering of a take in a file like the take's. Rendering is done in float, so a sample that it
/// left alone is fetched from the take again, and keeps all the bits of a 32-bit integer or 64-bit float.
class TakeWriter final : public AudioSink {
 public:
  /// Throws Error at once if `path` cannot be written or is the take itself. `take` must outlive it.
  TakeWriter(const TakeFile& take, const std::string& path, const ExportOptions& options = {});

  void write(std::span<const float> samples) override;
  /// Returns AudioWriter's warnings.
  std::vector<std::string> commit();

 private:
  void keep_unchanged(std::span<const float> rendered);
  void add_change(std::span<const float> change);
  void deliver();

  const TakeFile& take_;
  AudioReader original_;
  AudioWriter writer_;
  AudioSink* copy_;
  /// For a resampled take. Only the change goes back through it, so that the rest stays exact.
  std::optional<Resampler> change_resampler_;
  std::int64_t frames_rendered_ = 0;
  /// Holds the result until its peak is known, when normalizing.
  std::unique_ptr<ScratchAudio> unscaled_;
  double peak_ = 0;
  std::vector<double> exact_;
  std::vector<float> floats_;
};

}  // namespace pitchwell::io
