#pragma once

#include <optional>
#include <span>
#include <vector>

#include "draw/curve.h"
#include "take/edit/plan.h"

namespace pitchwell::editor {

using draw::TimeRange;

/// A note as it will sound.
struct ShownNote {
  TimeRange time;
  double centre_note = 0;
};

/// A plan as notes rather than frequencies and shifts: what is drawn, and what edits start from.
class TakePitch {
 public:
  /// Quick when only the shifts differ from the plan before.
  void update(const Plan& plan);

  draw::PitchCurve sung() const noexcept { return {sung_, 0, timeline_.hop_seconds()}; }
  draw::PitchCurve wanted() const noexcept { return {wanted_, 0, timeline_.hop_seconds()}; }
  /// The part of wanted() within `time`.
  draw::PitchCurve wanted(TimeRange time) const noexcept;

  const std::vector<ShownNote>& notes() const noexcept { return notes_; }
  /// Those that overlap `time`.
  std::span<const ShownNote> notes(TimeRange time) const noexcept;

  /// Where the ear puts the wanted pitch, leaving out the slides into and out of it. Empty if nothing is
  /// sung.
  std::optional<double> centre_note(TimeRange time) const;

  /// `time`, grown by up to `seconds` at each end where nothing is sung.
  TimeRange grown_into_silence(TimeRange time, double seconds) const noexcept;

 private:
  Timeline timeline_;
  std::vector<float> sung_hz_;
  std::vector<float> sung_;
  std::vector<float> wanted_;
  std::vector<ShownNote> notes_;
};

}  // namespace pitchwell::editor
