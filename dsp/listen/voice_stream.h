#pragma once

#include <algorithm>
#include <cstdint>
#include <optional>

#include "dsp/engine/note_tracker.h"
#include "dsp/signal/chunk.h"

namespace pitchwell {

/// A NoteTracker with its own input, for those who report a voice and do not play it. So a note ends where
/// its sound does, whereas the Tracker holds on for some milliseconds, to have the tail corrected too. Only
/// the constructor allocates.
class VoiceStream {
 public:
  struct Step {
    /// The place that was heard, 30 ms before the newest input.
    std::int64_t frame;
    NoteTracker::Moment moment;
  };

  VoiceStream(double sample_rate_hz, int channels);

  void reset() noexcept;
  /// As in Tracker.
  void set(const Settings& settings) noexcept { note_tracker_.set(settings); }

  /// The most that the next push() takes.
  int room_frames() const noexcept {
    return std::min(grid_.step_frames - static_cast<int>(end() % grid_.step_frames), Chunk::most_frames);
  }
  /// Takes `frames` of each channel from `first` on; samples that are not finite count as silence. Returns
  /// what was heard, if that completes a step.
  std::optional<Step> push(const float* const* channels, int first, int frames) noexcept;

  /// How many frames it has taken.
  std::int64_t end() const noexcept { return input_.end(); }
  const TimeGrid& grid() const noexcept { return grid_; }
  /// Its newest tick is about 10 ms old.
  const NoteModel& notes() const noexcept { return note_tracker_.notes(); }

 private:
  bool still_sounds(std::int64_t frame, Hertz frequency, float note_power) const noexcept;

  TimeGrid grid_;
  int look_ahead_frames_;
  Chunk clean_;
  History input_;
  NoteTracker note_tracker_;
};

}  // namespace pitchwell
