#pragma once

#include <memory>
#include <mutex>
#include <optional>
#include <span>
#include <vector>

#include "apps/editor/model/backing.h"
#include "apps/editor/model/render_cache.h"

namespace pitchwell::editor {

/// What the listener hears: the original or the tuned take over its backing track, from a place, perhaps in a
/// loop. Whatever changes while it plays is faded in over a few milliseconds; otherwise the samples are those
/// of an export.
///
/// One thread reads while another steers. The reader may wait for rendering, so it is the thread that fills
/// a sound device's buffer, never the device's own.
class Playback {
 public:
  /// `take` must outlive this.
  Playback(const AudioStore& take, std::shared_ptr<const Plan> plan);

  /// The take's, but in stereo for a mono take that had a stereo backing track at the last cue().
  AudioFormat format() const { return {take_.format().sample_rate_hz, channels_}; }

  /// While reading goes straight on, the old sound stands in until the new one is rendered.
  void set_plan(std::shared_ptr<const Plan> plan);
  void set_tuned(bool tuned);
  void set_accompaniment(Accompaniment accompaniment);
  /// Reading goes back to the loop's start when it reaches or has passed its end.
  void set_loop(std::optional<FrameRange> loop);
  /// Fades over from where reading was.
  void seek(std::int64_t frame);
  /// Begins afresh, with no fade. Not while another thread reads.
  void cue(std::int64_t frame);

  /// Fills the front of `samples`, and tells which frames of the take those are: none at its end.
  FrameRange read(std::span<float> samples);

 private:
  struct Steering {
    std::int64_t frame = 0;
    std::optional<FrameRange> loop;
    bool tuned = true;
    bool edited_since_jump = false;
    Accompaniment accompaniment;
  };

  const AudioStore& take_;
  RenderCache cache_;
  std::mutex mutex_;
  Steering steering_;

  // The reader's own.
  int channels_;
  std::int64_t next_frame_ = -1;
  std::vector<float> buffer_;
  /// What would have followed the last read, had nothing changed.
  std::vector<float> sequel_;
};

}  // namespace pitchwell::editor
