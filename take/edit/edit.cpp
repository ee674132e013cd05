#include "take/edit/edit.h"

#include <algorithm>
#include <charconv>
#include <cmath>

#include "dsp/error.h"
#include "dsp/music/key.h"

namespace pitchwell {
namespace {

std::string number_text(double value) {
  std::array<char, 32> digits{};
  return {digits.data(),
          std::to_chars(digits.begin(), digits.end(), value, std::chars_format::general, 9).ptr};
}

void check_points(const std::vector<DrawnPoint>& points) {
  if (points.empty()) throw Error("draw needs at least one point");
  double previous_seconds = 0;
  for (const DrawnPoint& point : points) {
    check_range("a point's time", point.seconds, 0, latest_seconds);
    check_range("a point's note", point.note, 0, 127);
    if (point.seconds < previous_seconds) {
      throw Error("the point at " + number_text(point.seconds) + " s comes after one at " +
                  number_text(previous_seconds) + " s: points must be in order of time");
    }
    previous_seconds = point.seconds;
  }
}

void check_note(const Edit& edit) {
  if (edit.centre) check_range("centre", *edit.centre, 0, 127);
  for (std::size_t index = 0; index < note_properties.size(); ++index) {
    const NoteProperty& row = note_properties[index];
    if (const auto value = edit.properties[index]) check_range(row.name, *value, row.minimum, row.maximum);
  }
}

void check_anchors(const Edit& edit) {
  Anchor previous{edit.start_seconds, -1};
  for (const Anchor& anchor : edit.anchors) {
    check_range("the time at which a moment is heard", anchor.heard_seconds, 0, latest_seconds);
    const auto moment = [&] { return "the moment at " + number_text(anchor.sung_seconds) + " s"; };
    if (!(anchor.sung_seconds > edit.start_seconds && anchor.sung_seconds < edit.end_seconds))
      throw Error(moment() + " must lie between the start and the end, which stay where they are");
    if (anchor.sung_seconds <= previous.sung_seconds || anchor.heard_seconds <= previous.heard_seconds)
      throw Error(moment() + " must be sung and heard after the one before it");
    previous = anchor;
  }
}

}  // namespace

double rounded_seconds(double seconds) noexcept {
  return std::round(seconds * 1e4) / 1e4;
}

void check_range(std::string_view name, double value, double minimum, double maximum) {
  if (value >= minimum && value <= maximum) return;
  throw Error(std::string(name) + " cannot be " + number_text(value) + ": it takes a number from " +
              number_text(minimum) + " to " + number_text(maximum));
}

bool has_member(EditKind kind, std::string_view member) noexcept {
  using enum EditKind;
  if (member == "start" || member == "end") return kind != split && kind != boundary;
  if (member == "at") return kind == split || kind == boundary;
  if (member == "to") return kind == boundary;
  if (member == "gradient") return kind <= erase;
  if (member == "key") return needs_scale(kind);
  if (member == "median") return kind == quantize;
  if (member == "ratio") return kind == compress || kind == expand;
  if (member == "note") return kind == move;
  if (member == "points") return kind == draw;
  if (member == "depth" || member == "rate") return kind == vibrato;
  if (member == "times") return kind == warp;
  return kind == note &&
         (member == "centre" ||
          std::ranges::find(note_properties, member, &NoteProperty::name) != note_properties.end());
}

std::string_view edit_name(EditKind kind) noexcept {
  return edit_names[static_cast<std::size_t>(kind)];
}

std::optional<EditKind> find_edit_kind(std::string_view name) noexcept {
  const auto* const found = std::find(edit_names.begin(), edit_names.end(), name);
  if (found == edit_names.end()) return std::nullopt;
  return static_cast<EditKind>(found - edit_names.begin());
}

Edit Edit::of(EditKind kind, double start_seconds, double end_seconds) {
  Edit edit;
  edit.kind = kind;
  edit.start_seconds = start_seconds;
  edit.end_seconds = end_seconds;
  if (kind == EditKind::compress) edit.ratio = 0.5;
  if (kind == EditKind::expand) edit.ratio = 2;
  return edit;
}

void check_edit(const Edit& edit) {
  const bool has_span = edit.kind != EditKind::split && edit.kind != EditKind::boundary;
  check_range(has_span ? "start" : "at", edit.start_seconds, 0, latest_seconds);
  check_range(has_span ? "end" : "to", edit.end_seconds, 0, latest_seconds);
  if (has_span && edit.end_seconds <= edit.start_seconds) {
    throw Error("the end, " + number_text(edit.end_seconds) + " s, must be after the start, " +
                number_text(edit.start_seconds) + " s");
  }
  check_range("gradient", edit.gradient_seconds, 0, 10);
  switch (edit.kind) {
    case EditKind::quantize:
      check_range("median", edit.median_centiseconds, 0, most_median_centiseconds);
      [[fallthrough]];
    case EditKind::snap_up:
    case EditKind::snap_down:
      if (!edit.key.empty()) parse_key(edit.key);
      break;
    case EditKind::compress:
      check_range("the ratio of compress", edit.ratio, 0, 1);
      break;
    case EditKind::expand:
      check_range("the ratio of expand", edit.ratio, 1, 10);
      break;
    case EditKind::move:
      check_range("note", edit.note, 0, 127);
      break;
    case EditKind::draw:
      check_points(edit.points);
      break;
    case EditKind::vibrato:
      check_range("depth", edit.depth_cents, 0, 1200);
      check_range("rate", edit.rate_hz, 0.1, 20);
      break;
    case EditKind::note:
      check_note(edit);
      break;
    case EditKind::warp:
      check_anchors(edit);
      break;
    default:
      break;
  }
}

}  // namespace pitchwell
