#pragma once

#include <memory>
#include <optional>
#include <span>
#include <vector>

#include "draw/curve.h"
#include "take/edit/plan.h"

namespace pitchwell::editor {

using draw::TimeRange;

// Selections and edits go by the times at which the take was sung, so that they stay with their sound. The
// view and the playback go by the times at which it is heard.

/// A note as it will sound.
struct ShownNote {
  double middle_seconds() const noexcept { return (time.start_seconds + time.end_seconds) / 2; }

  /// As sung.
  TimeRange time;
  TimeRange heard;
  double centre_note = 0;
  NoteShape shape;
};

/// Where the ear puts the wanted pitch in a sung time. Empty if nothing is sung there.
std::optional<double> centre_note(const Plan& plan, TimeRange time);

/// A plan as it is drawn.
class TakePitch {
 public:
  /// Quick when little differs from the plan before.
  void update(std::shared_ptr<const Plan> plan);

  TimeRange heard_time(TimeRange sung) const noexcept;
  TimeRange sung_time(TimeRange heard) const noexcept;
  const TimeWarp& warp() const noexcept { return plan_->warp; }

  /// Both are over the heard times.
  draw::PitchCurve sung() const noexcept { return {sung_, 0, plan_->timeline.hop_seconds()}; }
  draw::PitchCurve wanted() const noexcept { return {wanted_, 0, plan_->timeline.hop_seconds()}; }
  /// The part of one of them within a heard time.
  draw::PitchCurve part_of(const draw::PitchCurve& curve, TimeRange heard) const noexcept;

  const std::vector<ShownNote>& notes() const noexcept { return notes_; }
  /// Those that overlap a sung time.
  std::span<const ShownNote> notes(TimeRange time) const noexcept;
  std::span<const ShownNote> notes_heard(TimeRange heard) const noexcept { return notes(sung_time(heard)); }

  std::optional<double> centre_note(TimeRange time) const { return editor::centre_note(*plan_, time); }

 private:
  void update_curves();
  void update_notes(const Plan* before);

  std::shared_ptr<const Plan> plan_;
  std::vector<float> sung_;
  std::vector<float> wanted_;
  std::vector<ShownNote> notes_;
};

}  // namespace pitchwell::editor
