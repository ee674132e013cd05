#pragma once

#include <memory>
#include <optional>
#include <span>
#include <string>
#include <vector>

#include "apps/editor/model/job.h"
#include "apps/io/audio/scratch_audio.h"
#include "take/analyse/take_key.h"
#include "take/edit/song.h"

namespace pitchwell::editor {

/// A backing track, decoded to disk at a take's rate and in at most two channels. Any thread may read it.
class BackingAudio {
 public:
  /// Belongs in a Job. Throws Error, naming the file, and Cancelled.
  BackingAudio(const std::string& path, double rate_hz, Job::Control& control);

  const AudioStore& audio() const noexcept { return *audio_; }
  const std::optional<TakeKey>& key() const noexcept { return key_; }
  const std::vector<std::string>& warnings() const noexcept { return warnings_; }

 private:
  std::unique_ptr<io::ScratchAudio> audio_;
  std::optional<TakeKey> key_;
  std::vector<std::string> warnings_;
};

/// A backing track as it sounds along with a take. By default it is silent.
class Accompaniment {
 public:
  Accompaniment() = default;
  /// `track` may be null.
  Accompaniment(std::shared_ptr<const BackingAudio> track, const BackingTrack& placed);

  /// 0 if there is no track.
  int channels() const noexcept { return track_ ? track_->audio().format().channels : 0; }
  /// Adds what sounds from a frame of the take on to the first two of `channels`.
  void add_to(std::int64_t first_frame, std::span<float> samples, int channels) const;

 private:
  std::shared_ptr<const BackingAudio> track_;
  std::int64_t offset_frames_ = 0;
  float gain_ = 1;
};

}  // namespace pitchwell::editor
