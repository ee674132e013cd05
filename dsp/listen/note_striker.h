#pragma once

#include <optional>

#include "dsp/notes/note_model.h"
#include "dsp/signal/time_grid.h"

namespace pitchwell {

/// Plays a keyboard along with a voice: one key for each note of the NoteModel. It has to choose that while
/// the note is young, and cannot take it back. Nothing allocates.
class NoteStriker {
 public:
  /// `spacing` is the time between two calls to push().
  explicit NoteStriker(Seconds spacing) noexcept : spacing_seconds_(spacing.value) {}

  /// `note` is the newest, with its centre counted so that in-tune notes are whole numbers, and empty in a
  /// pause. `power` is a mean square. It is heard for `wait`, which is above 0, before its key is chosen.
  /// True if key() was struck just now.
  bool push(const std::optional<NoteEstimate>& note, float power, Seconds wait) noexcept;

  std::optional<int> key() const noexcept { return key_; }

 private:
  double spacing_seconds_;
  std::optional<int> key_;
  /// The centre that it was struck for.
  double struck_note_ = 0;
  double pause_seconds_ = 0;
  // Of the newest note: its onset, whether it has its key, its least power, and how long ago it had that.
  std::optional<std::int64_t> onset_;
  bool is_struck_ = false;
  float trough_power_ = 0;
  double risen_seconds_ = 0;
};

}  // namespace pitchwell
