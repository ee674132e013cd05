#pragma once

#include <cstdint>
#include <optional>

#include "dsp/detect/tracker.h"
#include "dsp/notes/note_model.h"

namespace pitchwell {

/// Hears the pitch and the notes of a stream: a Tracker, and a NoteModel that it feeds with all that lies
/// between the place being played and the newest input. Only the constructor allocates.
class NoteTracker {
 public:
  struct Moment {
    Heard heard;
    /// For a voiced moment.
    std::optional<NoteEstimate> note;
    /// A note that has just been found to be over. With look-ahead it may be yet to be played.
    std::optional<HeldNote> finished;
    /// All that was taken for notes until now was the room.
    bool has_singer_come_in = false;
  };

  /// It can hear places as far as `look_ahead` before the newest input.
  NoteTracker(const TimeGrid& grid, int channels, Seconds look_ahead);

  void reset() noexcept;
  /// As in Tracker.
  void set(const Settings& settings) noexcept { tracker_.set(settings); }
  void advance(const History& input) noexcept;
  /// Call once a step. The result lasts until the next call.
  const Moment& hear(double frame) noexcept;

  const NoteModel& notes() const noexcept { return notes_; }

 private:
  void gather(const Heard& heard) noexcept;
  std::int64_t next_tick_frame() const noexcept {
    return origin_frame_ + (notes_.newest() + 1) * tick_frames_;
  }
  void push_tick(const Heard& heard) noexcept;
  void push_ticks_before(std::int64_t end_frame, Seconds window) noexcept;
  void push_newest_tick() noexcept;

  TimeGrid grid_;
  int tick_frames_;
  Tracker tracker_;
  NoteModel notes_;
  unsigned arrivals_ = 0;
  std::int64_t end_frame_ = 0;
  /// Where tick 0 would lie.
  std::int64_t origin_frame_ = 0;
  bool was_voiced_ = false;
  /// Without look-ahead, one step's pitch is too rough for a tick: the sum of the steps since the last one.
  double gathered_hz_ = 0;
  int gathered_steps_ = 0;
  Moment moment_;
  /// The tick that the moment's note is for, unless the model has heard more since.
  std::optional<std::int64_t> note_tick_;
};

}  // namespace pitchwell
