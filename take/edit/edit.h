#pragma once

#include <array>
#include <optional>
#include <string>
#include <string_view>
#include <vector>

namespace pitchwell {

/// Values are permanent: append only.
enum class EditKind { quantize, compress, expand, snap_up, snap_down, move, draw, vibrato, join, erase };

/// The kinds' names in files and on the command line, indexed by EditKind.
inline constexpr auto edit_names = std::to_array<std::string_view>(
    {"quantize", "compress", "expand", "snap-up", "snap-down", "move", "draw", "vibrato", "join", "delete"});

std::string_view edit_name(EditKind kind) noexcept;
std::optional<EditKind> find_edit_kind(std::string_view name) noexcept;

constexpr bool needs_scale(EditKind kind) noexcept {
  return kind == EditKind::quantize || kind == EditKind::snap_up || kind == EditKind::snap_down;
}

struct DrawnPoint {
  double seconds = 0;
  double note = 0;

  bool operator==(const DrawnPoint&) const = default;
};

inline constexpr int most_median_centiseconds = 201;

/// A change to the pitch within a span of time. It acts on the pitch that the whole-take tuning and the edits
/// before it have left; `join` and `delete` mend the detected contour, and so act before all else.
/// Pitches are fractional MIDI notes, as in dsp/music/pitch.h. Each kind reads only its own members.
struct Edit {
  /// An edit with the usual values for its kind.
  static Edit of(EditKind kind, double start_seconds, double end_seconds);

  EditKind kind = EditKind::quantize;
  double start_seconds = 0;
  double end_seconds = 0;
  /// The edit fades in and out over this time, inside the span: 0 to 10.
  double gradient_seconds = 0.03;

  /// quantize and snap: a key as people type it, in place of the document's scale. Usually empty.
  std::string key;
  /// quantize: the length of a median filter that removes blips; 0 is none.
  int median_centiseconds = 0;
  /// compress: 0 to 1. expand: 1 to 10.
  double ratio = 1;
  /// move: where the span's mean goes, 0 to 127.
  double note = 69;
  /// draw: in order of time, joined by straight lines. The first and last pitch hold to the span's ends.
  std::vector<DrawnPoint> points;
  /// vibrato: from its centre to its peak, 0 to 1200.
  double depth_cents = 50;
  /// vibrato: 0.1 to 20.
  double rate_hz = 5.5;

  bool operator==(const Edit&) const = default;
};

/// Throws Error, naming the value and what is valid, if a member that the kind reads is out of range.
void check_edit(const Edit& edit);

}  // namespace pitchwell
