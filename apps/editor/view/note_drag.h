#pragma once

#include <optional>
#include <string>
#include <vector>

#include "apps/editor/model/workspace.h"

namespace pitchwell::editor {

struct PointerEvent {
  double x = 0;
  double y = 0;
  bool shift = false;
  bool control = false;
  bool alt = false;
};

/// Where a note is taken hold of.
enum class Grip { body, start, end };

struct HeldPlace {
  ShownNote note;
  Grip grip = Grip::body;
  /// The note that touches it at that end, if one does.
  std::optional<ShownNote> neighbour;
};

/// A note can be taken by its body or by its curve.
std::optional<HeldPlace> note_at(const TakePitch& pitch, const draw::GraphMap& map, PointerEvent event);

/// What a drag would do if it were let go.
struct Proposal {
  std::vector<Edit> edits;
  /// For the history.
  std::string label;
  /// Shown beside the note; if empty, its pitch is.
  std::string tag;
};

/// One drag of a note, or of the selection by one of its notes. It goes by the take as it was at the press.
class NoteDrag {
 public:
  /// With `moves_border`, an end that touches another note moves their border, and no sound.
  NoteDrag(const Workspace& workspace, const draw::GraphMap& map, const HeldPlace& held, PointerEvent pressed,
           bool moves_border);

  /// A body goes in the direction of the first move: in pitch or in time.
  Proposal follow(const Workspace& workspace, const draw::GraphMap& map, PointerEvent event);

  const HeldPlace& held() const noexcept { return held_; }
  bool moves_pitch() const noexcept { return way_ == Way::pitch; }
  /// The sung time in hand: the note, or as much of it as a selected span covers.
  TimeRange time() const noexcept { return time_; }

 private:
  enum class Way { undecided, pitch, time, stretch, border };

  Proposal move_in_time(const Workspace& workspace, double seconds, bool is_free) const;

  HeldPlace held_;
  Way way_;
  PointerEvent pressed_;
  double pressed_seconds_;
  double pressed_note_;
  TimeRange time_;
  double centre_note_;
};

}  // namespace pitchwell::editor
