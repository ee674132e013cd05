#pragma once

#include <optional>
#include <string>
#include <vector>

#include "draw/canvas.h"
#include "dsp/music/allowed_notes.h"

namespace pitchwell::draw {

/// The scale, as a graph marks it. With no targets, every lane is drawn as outside the scale.
struct Lanes {
  /// The notes that may be tuned to, rising. They need not be semitones.
  std::vector<float> targets;
  /// The pitch class to stress: 0 is C.
  std::optional<int> root;
  /// How far the lanes lie above those of A4 = 440 Hz, in semitones.
  double offset = 0;
  /// Names black keys as flats.
  bool flats = false;

  /// Whether a target lies in the lane of this MIDI key.
  bool allows(int key) const noexcept;
  /// The MIDI key in whose lane `note` lies.
  int key_at(double note) const noexcept;
};

/// The lanes of `root`, `scale`, `skip-*` and `reference`, or of the list or the tuning that replaces them.
/// Scale::automatic is drawn as chromatic: put the key that was found into `settings`.
Lanes lanes_for(const Settings& settings, const NoteList& notes = {}, const Tuning& tuning = {});

/// Such as "C#4", or "Db4" with `flats`.
std::string key_label(int key, bool flats);

/// A lane for each semitone, lighter within the scale, and a fine line at each target.
void draw_lanes(cairo_t* cairo, const GraphMap& map, const Lanes& lanes, double opacity = 1);

/// A keyboard on its side in `box`, level with the lanes of `map`, with as many names as fit. Keys outside
/// the scale are dimmed.
void draw_side_keyboard(cairo_t* cairo, Box box, const GraphMap& map, const Lanes& lanes,
                        std::optional<int> lit_key = {});

/// The names alone, for a graph that lies over a picture.
void draw_note_names(cairo_t* cairo, Box box, const GraphMap& map, const Lanes& lanes,
                     std::optional<int> lit_key = {});

}  // namespace pitchwell::draw
