#include "draw/lanes.h"

#include <cmath>

namespace pitchwell::draw {
namespace {

bool is_black(int key) {
  constexpr PitchClasses black_keys = 0b0101'0100'1010;
  return black_keys[pitch_class_of(key)];
}

/// The keys in view, with one more on each side, and their lanes.
struct Keys {
  Keys(const GraphMap& graph_map, const Lanes& lanes)
      : map(graph_map),
        offset(lanes.offset),
        first(lanes.key_at(map.notes.lowest) - 1),
        last(lanes.key_at(map.notes.highest) + 1) {}

  double y(double key) const { return map.y(key + offset); }
  Box lane(int key, Box across) const { return {across.x, y(key + 0.5), across.width, map.lane_height()}; }

  const GraphMap& map;
  double offset;
  int first;
  int last;
};

Colour lane_colour(const Lanes& lanes, int key, bool chromatic) {
  if (!lanes.allows(key)) return theme::lane_outside_scale;
  if (lanes.root == pitch_class_of(key)) return theme::lane_of_root;
  // With every lane lit, the pattern of a piano is what the eye can count by.
  if (chromatic && is_black(key)) return theme::lane_in_scale.toward(theme::lane_outside_scale, 0.55);
  return theme::lane_in_scale;
}

bool is_chromatic(const Lanes& lanes) {
  for (int key = 60; key < 72; ++key) {
    if (!lanes.allows(key)) return false;
  }
  return true;
}

/// Names every note of the scale if the lanes are tall enough, and otherwise one an octave.
bool is_named(const Lanes& lanes, int key, double lane_height) {
  if (lane_height >= 10.5 && !lanes.targets.empty()) return lanes.allows(key);
  return pitch_class_of(key) == lanes.root.value_or(0) && lane_height >= 1;
}

double name_size(double lane_height) {
  return std::clamp(lane_height * 0.7, 9.0, 11.0);
}

bool fits(Box box, double centre_y) {
  return centre_y >= box.y + 4 && centre_y <= box.bottom() - 4;
}

}  // namespace

bool Lanes::allows(int key) const noexcept {
  const auto found = std::lower_bound(targets.begin(), targets.end(), key + offset - 0.5);
  return found != targets.end() && *found < key + offset + 0.5;
}

int Lanes::key_at(double note) const noexcept {
  return static_cast<int>(std::lround(std::fmin(std::fmax(note - offset, -24), 200)));
}

Lanes lanes_for(const Settings& settings, const NoteList& notes, const Tuning& tuning) {
  // No screen could tell more lines apart.
  constexpr std::size_t most_targets = 2048;
  const AllowedNotes allowed(settings, notes, tuning);
  Lanes lanes;
  lanes.offset = allowed.reference_semitones();
  for (auto note = allowed.above(11.5); note && lanes.targets.size() < most_targets;
       note = allowed.above(*note)) {
    lanes.targets.push_back(static_cast<float>(*note));
  }
  const PitchClasses classes =
      notes.empty() ? pitch_classes({settings.root(), settings.scale()}) : notes.classes;
  if (notes.empty() && !classes.all()) lanes.root = settings.root();
  // B flat is the first flat of every key signature that has any.
  lanes.flats = classes[10] && !classes[11];
  return lanes;
}

std::string key_label(int key, bool flats) {
  if (!flats || !is_black(key)) return note_name(key);
  return note_name(key + 1).insert(1, "b");
}

void draw_lanes(cairo_t* cairo, const GraphMap& map, const Lanes& lanes, double opacity) {
  if (!map.drawable()) return;
  const SavedState saved(cairo, map.plot);
  const Keys keys(map, lanes);
  const bool chromatic = is_chromatic(lanes);
  const bool roomy = map.lane_height() >= 7;
  for (int key = keys.first; key <= keys.last; ++key) {
    if (opacity < 1 && !lanes.allows(key)) continue;
    const Box lane = keys.lane(key, map.plot);
    fill(cairo, lane, lane_colour(lanes, key, chromatic).faded(opacity));
    if (roomy) fill(cairo, {lane.x, lane.y, lane.width, 1}, theme::lane_outside_scale.faded(opacity));
  }
  if (!roomy) return;
  for (const float target : lanes.targets) {
    if (target < map.notes.lowest || target > map.notes.highest) continue;
    // A target that is off the middle of its lane has nothing else to show it.
    const bool centred = std::abs(std::remainder(target - lanes.offset, 1.0)) < 0.02;
    fill(cairo, {map.plot.x, map.y(target) - 0.5, map.plot.width, 1}, theme::grid.faded(centred ? 0.6 : 2.5));
  }
}

void draw_side_keyboard(cairo_t* cairo, Box box, const GraphMap& map, const Lanes& lanes,
                        std::optional<int> lit_key) {
  if (!map.drawable()) return;
  const SavedState saved(cairo, box);
  const Keys keys(map, lanes);
  const Box board = box.inset(0, 0, 2, 0);
  fill(cairo, box, theme::background);
  for (int key = keys.first; key <= keys.last; ++key) {
    if (is_black(key)) continue;
    // A white key reaches to the middle of a black neighbour.
    const double top = keys.y(key + (is_black(key + 1) ? 1 : 0.5));
    const double bottom = keys.y(key - (is_black(key - 1) ? 1 : 0.5));
    const bool dimmed = !lanes.allows(key) && !lanes.targets.empty();
    const Colour colour = dimmed ? theme::white_key.toward(theme::background, 0.55) : theme::white_key;
    fill(cairo, {board.x, top + 0.5, board.width, bottom - top - 1},
         key == lit_key ? theme::corrected : colour);
  }
  for (int key = keys.first; key <= keys.last; ++key) {
    const bool named = is_named(lanes, key, map.lane_height()) && fits(box, keys.y(key));
    TextStyle style{.size = name_size(map.lane_height()), .colour = theme::black_key};
    style.bold = lanes.root == pitch_class_of(key);
    if (is_black(key)) {
      const Colour colour = lanes.allows(key) ? theme::outline : theme::black_key;
      const Box black = keys.lane(key, {board.x - 3, 0, board.width * 0.6 + 3, 0});
      fill_rounded(cairo, PixelGrid(cairo).snap(black), 2, key == lit_key ? theme::corrected : colour);
      if (key != lit_key) style.colour = theme::text;
      style.size = 9;
      if (named) draw_text(cairo, key_label(key, lanes.flats), board.x + 3, keys.y(key), style);
    } else if (named) {
      style.align = Align::right;
      draw_text(cairo, note_name(key), board.right() - 3, keys.y(key), style);
    }
  }
}

void draw_note_names(cairo_t* cairo, Box box, const GraphMap& map, const Lanes& lanes,
                     std::optional<int> lit_key) {
  if (!map.drawable()) return;
  const SavedState saved(cairo, box);
  const Keys keys(map, lanes);
  for (int key = keys.first; key <= keys.last; ++key) {
    if (!is_named(lanes, key, map.lane_height()) || !fits(box, keys.y(key))) continue;
    // The tag keeps the name readable over any picture.
    const double height = std::clamp(map.lane_height() - 1, 11.0, 17.0);
    const Box tag{box.x + 8, keys.y(key) - height / 2, box.width - 14, height};
    fill_rounded(cairo, tag, 4, key == lit_key ? theme::corrected : theme::background.faded(0.7));
    draw_text(cairo, key_label(key, lanes.flats), tag.centre_x(), tag.centre_y(),
              {.size = name_size(map.lane_height()),
               .colour = key == lit_key ? theme::background : theme::text,
               .align = Align::centre,
               .bold = lanes.root == pitch_class_of(key)});
  }
}

}  // namespace pitchwell::draw
