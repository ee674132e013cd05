#pragma once

#include <cstdint>
#include <functional>
#include <span>
#include <vector>

#include "take/audio.h"

namespace pitchwell {

/// Reads any frames. Those outside the take, and samples that are not finite, are silence.
void read_padded(const AudioStore& take, std::int64_t first_frame, std::span<float> samples);

/// Some frames of a take or of a rendering, one vector a channel.
struct Clip {
  /// As read_padded() gives them.
  static Clip of(const AudioStore& take, FrameRange range);

  const float* at(int channel, std::int64_t frame) const {
    return channels[channel].data() + (frame - first_frame);
  }
  int channel_count() const noexcept { return static_cast<int>(channels.size()); }

  /// Fills `samples`, interleaved, from `frame` on. `lead` tells how many frames further to read once so many
  /// are done; it changes slowly, and may be empty.
  void read(std::int64_t frame, const std::function<double(std::int64_t)>& lead,
            std::span<float> samples) const;

  /// Fades `samples`, which are interleaved, from the clip's frames from `frame` on, or to them.
  void fade_from(std::int64_t frame, std::span<float> samples) const { fade(frame, samples, true); }
  void fade_to(std::int64_t frame, std::span<float> samples) const { fade(frame, samples, false); }
  void fade(std::int64_t frame, std::span<float> samples, bool is_from) const;

  /// How many frames after `frame`, and at most `reach` to either side, it has the waveform that `other` has
  /// within `half` frames of `other_frame`. 0 if it has nothing like it.
  double lag_frames(std::int64_t frame, const Clip& other, std::int64_t other_frame, int half,
                    int reach) const;

  std::int64_t first_frame = 0;
  std::vector<std::vector<float>> channels;
};

}  // namespace pitchwell
