#pragma once

#include <vector>

#include "take/render/clip.h"
#include "take/render/warp_passages.h"

namespace pitchwell {

/// Renders passages of a plan's time map, each without regard to any other.
///
/// One head reads at its own speed, so no pitch changes, and hands over to another wherever it has strayed
/// from the map. In a vowel the new head lies whole periods away. In noise it lies at an uneven distance, so
/// that nothing repeats regularly and buzzes.
///
/// That leaves up to half a period over at the end. A gap at either end of the passage takes it. Otherwise it
/// is made up by reading a little faster or slower, mostly where the pitch is moving anyway.
class WarpRenderer {
 public:
  /// `shifted` is the take with the plan's pitch, at its sung times. Both must outlive it.
  WarpRenderer(const AudioStore& shifted, const Plan& plan) : shifted_(shifted), plan_(plan) {}

  /// Replaces `samples` by those of the passage's range.
  void render(const WarpPassage& passage, std::vector<float>& samples);

 private:
  /// The next `frames`, over which the head fades to one that lies `jump_frames` later, unless that is 0.
  struct Step {
    int frames = 1;
    double jump_frames = 0;
  };

  /// Gives how many frames the head still lacks at the end.
  double splice(const WarpPassage& passage);
  Step vowel_step(const WarpPassage& passage, const TimeWarp::Knot* piece, std::int64_t frame,
                  double head) const;
  Step noise_step(const WarpPassage& passage, const TimeWarp::Knot* piece, std::int64_t frame,
                  double head) const;
  void play(std::int64_t frame, double head, Step step);
  std::function<double(std::int64_t)> slip_for(const WarpPassage& passage, double frames) const;
  /// Of the wanted pitch; 0 where there is none.
  double period_frames(double sung_frame) const noexcept;
  /// A jump of `frames`, or as much of it as keeps all that is read within `source_`.
  double safe_jump(const WarpPassage& passage, double head, double frames) const noexcept;
  /// How far to each side of a voiced place the pitch stays as good as the same.
  double steady_frames(double sung_frame) const noexcept;
  double frames_in(double seconds) const noexcept { return seconds * plan_.timeline.format.sample_rate_hz; }

  const AudioStore& shifted_;
  const Plan& plan_;
  Clip source_;
  Clip spliced_;
  std::vector<float> next_head_;
};

}  // namespace pitchwell
