#pragma once

#include <array>
#include <cstdint>
#include <optional>
#include <vector>

#include "dsp/notes/centre.h"
#include "dsp/notes/cycle.h"
#include "dsp/notes/judge.h"

namespace pitchwell {

/// Finds the centre of the note at each moment, for a stream and a whole take alike: the two differ only in
/// how long they wait before they ask.
///
/// A centre is a weighted mean of the pitch, over all ticks of the note that are known, before and after.
/// Judges give each tick its weight, and say how far it parts the ticks before it from those after. Each tick
/// is judged at once, and three times more as later ones arrive. So a vibrato is kept without being measured,
/// and a steady note's centre is exact whatever the judges say. Only the constructor allocates.
class NoteModel {
 public:
  /// A *tick* is this many steps of a TimeGrid: about 10.7 ms.
  static constexpr int tick_steps = 8;

  /// centre_at() can be asked about the newest `ticks`.
  explicit NoteModel(int ticks);

  void reset() noexcept;
  /// The next tick; they are counted from 0. `power` is a mean square.
  void push(std::optional<Pitch> pitch, float power) noexcept;
  std::int64_t newest() const noexcept { return newest_; }

  /// Empty if the tick is unvoiced.
  std::optional<Centre> centre_at(std::int64_t tick) const noexcept;
  /// For a voiced moment nearest to this tick. At the edge of a note the tick itself may be unvoiced.
  std::optional<Centre> centre_near(std::int64_t tick) const noexcept;
  /// What was pushed.
  std::optional<Pitch> pitch_at(std::int64_t tick) const noexcept {
    return record_at(tick).is_voiced ? std::optional(Pitch(record_at(tick).note)) : std::nullopt;
  }
  float power_at(std::int64_t tick) const noexcept { return record_at(tick).power; }

 private:
  static constexpr int window_ticks = 64;
  static_assert(judged_past_ticks + judge_lags[0] < window_ticks && cycle_past_ticks < window_ticks);

  struct Record {
    float note = 0;
    float power = 0;
    bool is_voiced = false;
    Verdict verdict;
    /// From the start of the note up to and with this tick.
    Evidence so_far;
  };

  const Record& record_at(std::int64_t tick) const noexcept { return records_[tick & (records_.size() - 1)]; }
  Record& record_at(std::int64_t tick) noexcept { return records_[tick & (records_.size() - 1)]; }

  const Kernels& kernels_;
  /// Each tick is held twice, so that the newest window_ticks lie in one run.
  std::array<Tick, 2 * window_ticks> window_{};
  std::vector<Record> records_;
  std::int64_t newest_ = -1;
};

}  // namespace pitchwell
