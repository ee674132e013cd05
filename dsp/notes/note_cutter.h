#pragma once

#include <cstdint>
#include <optional>

#include "dsp/music/held_note.h"
#include "dsp/notes/centre.h"
#include "dsp/signal/time_grid.h"

namespace pitchwell {

/// Cuts a line of centres into notes. A note lasts until a pause, or until the centre has settled somewhere
/// else; the slide between two notes is shared out. A slow drift stays one note.
class NoteCutter {
 public:
  struct Note {
    /// Counted in calls to push(), from 0: the first, and the one after the last.
    std::int64_t begin = 0;
    std::int64_t end = 0;
    HeldNote held;
  };

  /// `spacing` is the time between two calls to push().
  explicit NoteCutter(Seconds spacing) noexcept : spacing_seconds_(spacing.value) {}

  /// `centre` is empty in a pause. Returns a note once it is over.
  std::optional<Note> push(const std::optional<Centre>& centre, float power) noexcept;

 private:
  struct Run {
    void add(const Centre& centre, float power, std::int64_t place, double seconds) noexcept;
    bool is_near(const Centre& centre) const noexcept;

    double weight = 0;
    double moment = 0;
    float loudest_power = 0;
    /// Of the settled centres: how long they lasted, the first and the last place, and their mean of late.
    double settled_seconds = 0;
    std::int64_t first_settled = 0;
    std::int64_t last_settled = 0;
    double recent_note = 0;
  };

  Note cut_at(std::int64_t end) noexcept;

  double spacing_seconds_;
  std::int64_t place_ = -1;
  std::int64_t begin_ = 0;
  Run note_;
  /// What may become the next note.
  Run rival_;
};

}  // namespace pitchwell
