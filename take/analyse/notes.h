#pragma once

#include <optional>
#include <vector>

#include "dsp/notes/note_model.h"
#include "take/analyse/contour.h"

namespace pitchwell {

inline constexpr std::size_t points_a_tick = NoteModel::tick_steps / steps_a_point;

/// One note as it was sung, with the slides into and out of it.
struct SungNote {
  PointRange points;
  double start_seconds = 0;
  double end_seconds = 0;
  /// The pitch that it rests on or swings around, as a fractional MIDI note.
  double centre_note = 0;
  /// Talk has no duration here, and so no say in the key or the lean.
  HeldNote held{};
  /// The likely error of the centre.
  Interval spread{};
};

/// centre_of() for pitches at a timeline's points.
inline std::optional<double> centre_of(std::span<const float> notes, const Timeline& timeline) noexcept {
  return centre_of(notes, Seconds(timeline.hop_seconds()));
}

/// What the note model makes of a whole take.
class TakeNotes {
 public:
  /// `sung_notes` are the contour's pitch as notes, or a Plan's, and must outlive it.
  TakeNotes(const Contour& contour, std::span<const float> sung_notes);

  /// Where the model has the notes. They divide all voiced points between them, in order; each starts and
  /// ends voiced, and may hold a dropout. Vibrato stays within one. No scale is assumed.
  const std::vector<PointRange>& ranges() const noexcept { return ranges_; }
  /// The notes at those ranges, or at others that an edit has made of them.
  std::vector<SungNote> notes_at(std::span<const PointRange> ranges) const;

  /// The tick nearest to a point.
  std::size_t tick_at(std::size_t point) const noexcept;
  const std::vector<NoteModel::Tick>& ticks() const noexcept { return ticks_; }
  /// At a tick of the note, or next to it.
  NoteEstimate estimate_at(const SungNote& note, std::size_t tick) const noexcept;

 private:
  void hear_ticks(const Contour& contour);
  void cut_notes();
  void part_half_way(PointRange& left, PointRange& right) const noexcept;
  std::span<const NoteModel::Tick> ticks_of(PointRange points) const noexcept;
  Centre centre_within(PointRange points) const noexcept;

  Timeline timeline_;
  std::span<const float> sung_notes_;
  std::vector<NoteModel::Tick> ticks_;
  std::vector<std::size_t> tick_points_;
  std::vector<PointRange> ranges_;
};

std::vector<SungNote> find_notes(const Contour& contour);

}  // namespace pitchwell
