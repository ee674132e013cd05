#pragma once

#include <array>
#include <vector>

#include "dsp/engine/mode_chain.h"

namespace pitchwell {

/// Holds a chain for every mode and plays one. On a change, the new one runs unheard until its output is
/// whole, and then the two are crossfaded. A further change waits for that to end.
class ModeSwitch {
 public:
  ModeSwitch(const TimeGrid& grid, int channels);

  /// Plays the mode of `settings` from frame 0, with no fade.
  void start(const Settings& settings) noexcept;
  /// At the start of each step, before leader() is asked.
  void advance(std::int64_t frame, const Settings& newest) noexcept;
  /// The chain that the next request should suit.
  const ModeChain& leader() const noexcept;
  void steer(const ShiftRequest& request, const Settings& settings) noexcept;
  void render(const History& input, float* const* output, int frame_in_step, int frames) noexcept;

 private:
  ModeChain& chain(Mode mode) noexcept { return chains_[static_cast<std::size_t>(mode)]; }

  TimeGrid grid_;
  std::array<ModeChain, 4> chains_;
  std::vector<float> incoming_output_;
  Mode playing_ = Mode::live;
  Mode incoming_ = Mode::live;
  /// At the start of this step; below zero while the incoming chain is still filling.
  int faded_frames_ = 0;
  int fade_frames_;
};

}  // namespace pitchwell
