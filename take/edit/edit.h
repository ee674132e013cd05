#pragma once

#include <array>
#include <optional>
#include <string>
#include <string_view>
#include <vector>

#include "dsp/parameters.h"

namespace pitchwell {

/// Values are permanent: append only.
enum class EditKind {
  quantize,
  compress,
  expand,
  snap_up,
  snap_down,
  move,
  draw,
  vibrato,
  join,
  erase,
  split,
  merge,
  boundary,
  note,
  warp,
};

/// The kinds' names in files and on the command line, indexed by EditKind.
inline constexpr auto edit_names = std::to_array<std::string_view>(
    {"quantize", "compress", "expand", "snap-up", "snap-down", "move", "draw", "vibrato", "join", "delete",
     "split", "merge", "boundary", "note", "warp"});

std::string_view edit_name(EditKind kind) noexcept;
std::optional<EditKind> find_edit_kind(std::string_view name) noexcept;

constexpr bool needs_scale(EditKind kind) noexcept {
  return kind == EditKind::quantize || kind == EditKind::snap_up || kind == EditKind::snap_down;
}

/// Whether an edit of this kind has the member, or takes the flag, of this name.
bool has_member(EditKind kind, std::string_view member) noexcept;

struct DrawnPoint {
  double seconds = 0;
  double note = 0;

  bool operator==(const DrawnPoint&) const = default;
};

/// A moment of the take, and when it is to be heard.
struct Anchor {
  double sung_seconds = 0;
  double heard_seconds = 0;

  bool operator==(const Anchor&) const = default;
};

/// What a note has of its own besides its centre. These values leave it as it is.
struct NoteShape {
  double drift = 1;
  double vibrato = 1;
  double transition = 1;
  double formant_semitones = 0;
  double gain_db = 0;

  bool operator==(const NoteShape&) const = default;
};

/// One row of the table from which the file's members, the flags and the sliders of a note are made.
struct NoteProperty {
  std::string_view name;
  std::string_view label;
  std::string_view description;
  Unit unit;
  double minimum;
  double maximum;
  double NoteShape::*value;
};

inline constexpr auto note_properties = std::to_array<NoteProperty>({
    {"drift", "Drift", "How much of the note's slow wandering stays; 0 holds it on its centre", Unit::none, 0,
     2, &NoteShape::drift},
    {"vibrato", "Vibrato", "The depth of the note's vibrato, against what it had", Unit::none, 0, 3,
     &NoteShape::vibrato},
    {"transition", "Transition", "The speed of the slide or scoop into the note, against what it had",
     Unit::none, 0.25, 4, &NoteShape::transition},
    {"formant", "Formant", "Moves the note's vowel without its pitch", Unit::semitones, -12, 12,
     &NoteShape::formant_semitones},
    {"gain", "Gain", "Makes the note louder or softer", Unit::decibels, -60, 12, &NoteShape::gain_db},
});

inline constexpr int most_median_centiseconds = 201;
/// Far beyond any recording, and small enough to count in frames.
inline constexpr double latest_seconds = 1e7;

/// A change within a span of time. It acts on the pitch and the notes that the whole-take tuning and the
/// edits before it have left; `join` and `delete` mend the detected contour, and so act before all else.
/// Times are those of the take as it was sung, so that an edit stays with its sound when `warp` moves that.
/// Pitches are fractional MIDI notes, as in dsp/music/pitch.h. Each kind reads only its own members.
struct Edit {
  /// An edit with the usual values for its kind.
  static Edit of(EditKind kind, double start_seconds, double end_seconds);

  EditKind kind = EditKind::quantize;
  /// split: both are the place. boundary: where it is, and where it goes, which may be earlier.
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
  /// note: where its centre goes, 0 to 127, and a value for each of note_properties. What is empty stays.
  std::optional<double> centre;
  std::array<std::optional<double>, note_properties.size()> properties;
  /// warp: within the span, and rising in both times. They take the place of earlier ones there.
  std::vector<Anchor> anchors;

  bool operator==(const Edit&) const = default;
};

/// To a tenth of a millisecond, as the times of new edits are: that reads well, and types back exactly.
double rounded_seconds(double seconds) noexcept;

/// Throws Error, naming the value and what is valid, unless it lies in the range.
void check_range(std::string_view name, double value, double minimum, double maximum);

/// Throws Error, naming the value and what is valid, if a member that the kind reads is out of range.
void check_edit(const Edit& edit);

}  // namespace pitchwell
