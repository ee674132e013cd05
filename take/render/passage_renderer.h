#pragma once

#include <cstdint>
#include <memory>
#include <span>
#include <vector>

#include "dsp/shift/shifter.h"
#include "dsp/signal/time_grid.h"
#include "take/edit/plan.h"
#include "take/render/passages.h"

namespace pitchwell {

/// Reads any frames. Those outside the take, and samples that are not finite, are silence.
void read_padded(const AudioStore& take, std::int64_t first_frame, std::span<float> samples);

/// Renders passages, each without regard to any other.
///
/// A shifted voice has gained or lost part of a period by the end of a passage, so in mid-note it would
/// partly cancel what it fades into. That part is measured, and made up by reading the passage a little
/// faster or slower.
class PassageRenderer {
 public:
  /// Both must outlive it.
  PassageRenderer(const AudioStore& take, const Plan& plan);

  /// Replaces `samples` by those of the passage's range, before `gain`.
  void render(const Passage& passage, std::vector<float>& samples);

 private:
  /// Some frames of the take or of a rendering, one vector a channel.
  struct Clip {
    const float* at(int channel, std::int64_t frame) const {
      return channels[channel].data() + (frame - first_frame);
    }

    std::int64_t first_frame = 0;
    std::vector<std::vector<float>> channels;
  };

  Clip untouched(FrameRange range) const;
  /// What the shifter makes of `range`, having started afresh for `passage`.
  void run_shifter(const Passage& passage, FrameRange range, Clip& output);
  ShiftRequest request_at(const Passage& passage, double frame) const;
  /// How many frames later `clip` has the waveform that `next` has around `frame`.
  double lag_frames(const Clip& clip, const Clip& next, std::int64_t frame) const;
  void read_with_slip(const Clip& clip, const Passage& passage, double slip_frames,
                      std::span<float> samples) const;
  /// Fades `samples`, which begin at the start of `range`, from `other` or to it.
  void fade(std::span<float> samples, const Clip& other, FrameRange range, bool is_in) const;

  const AudioStore& take_;
  const Plan& plan_;
  TimeGrid grid_;
  int channels_;
  Settings formant_settings_;
  History history_;
  std::unique_ptr<Shifter> shifter_;
  /// Kept for its memory, as fresh pages cost more than the shifting.
  Clip shifted_;
};

}  // namespace pitchwell
