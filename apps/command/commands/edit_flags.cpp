#include "apps/command/commands/edit_flags.h"

#include <algorithm>
#include <array>

#include "apps/command/cli/wording.h"
#include "dsp/music/key.h"
#include "dsp/music/pitch.h"
#include "dsp/text/quantity.h"
#include "dsp/text/text.h"

namespace pitchwell::command {
namespace {

constexpr auto flags_of_some_kinds =
    std::to_array<const char*>({"median", "ratio", "note", "points", "depth", "rate"});

bool reads(EditKind kind, std::string_view flag) {
  switch (kind) {
    case EditKind::quantize:
      return flag == "median" || flag == "key";
    case EditKind::snap_up:
    case EditKind::snap_down:
      return flag == "key";
    case EditKind::compress:
    case EditKind::expand:
      return flag == "ratio";
    case EditKind::move:
      return flag == "note";
    case EditKind::draw:
      return flag == "points";
    case EditKind::vibrato:
      return flag == "depth" || flag == "rate";
    default:
      return false;
  }
}

double parse_pitch(std::string_view text) {
  if (const auto note = parse_note_name(text)) return *note;
  if (const auto note = parse_number(text)) return *note;
  if (const double hz = parse_quantity(text, Unit::hertz).value_or(0); hz > 0) return note_from_hz(hz);
  throw UsageError(quote(text) + " is no pitch: write A3, a MIDI note such as 57.5, or 220Hz");
}

std::vector<DrawnPoint> parse_points(const std::string& text) {
  std::vector<DrawnPoint> points;
  for (const std::string_view word : split_words(text, ",;")) {
    const std::size_t split = word.find_last_of("=:");
    const auto seconds =
        split == std::string_view::npos ? std::nullopt : parse_seconds(word.substr(0, split));
    if (!seconds)
      throw UsageError(quote(word) + " is no point: write TIME=PITCH with a decimal point, such as 1.5=A3");
    points.push_back({*seconds, parse_pitch(word.substr(split + 1))});
  }
  if (points.empty()) throw UsageError("--points needs at least one TIME=PITCH");
  return points;
}

void read_values(const Arguments& arguments, Edit& edit) {
  if (const auto gradient_ms = arguments.number("gradient", 0, 10000, Unit::milliseconds))
    edit.gradient_seconds = *gradient_ms / 1000;
  if (reads(edit.kind, "key")) edit.key = arguments.text("key");
  edit.median_centiseconds =
      arguments.integer("median", 0, most_median_centiseconds).value_or(edit.median_centiseconds);
  edit.ratio = arguments.number("ratio", 0, 10, Unit::none).value_or(edit.ratio);
  edit.depth_cents = arguments.number("depth", 0, 1200, Unit::cents).value_or(edit.depth_cents);
  edit.rate_hz = arguments.number("rate", 0.1, 20, Unit::hertz).value_or(edit.rate_hz);
  if (edit.kind == EditKind::move) edit.note = parse_pitch(arguments.required("note"));
  if (edit.kind == EditKind::draw) edit.points = parse_points(arguments.required("points"));
}

}  // namespace

std::vector<Flag> edit_flags() {
  std::vector<Flag> flags = {
      {"start", "TIME", "Where the span starts, in seconds or as 1:15.5 (default: where the take does)"},
      {"end", "TIME", "Where it ends (default: where the take does)"},
      {"gradient", "MS",
       "Time in which the edit fades in and out, inside the span (default " +
           compact(1000 * Edit{}.gradient_seconds) + ")"},
      {"median", "N", "For quantize: a median filter of N frames of 10 ms, which removes blips; try 11"},
      {"ratio", "N", "For compress, 0 to 1; for expand, 1 to 10"},
      {"note", "PITCH", "For move: such as A3, 57.5 or 220Hz"},
      {"points", "LIST", "For draw: such as \"1.0=A3 1.4=C4\"; they are also the span, unless one is given"},
      {"depth", "CENTS",
       "For vibrato: from its centre to its peak (default " + compact(Edit{}.depth_cents) + ")"},
      {"rate", "HZ", "For vibrato: its speed (default " + compact(Edit{}.rate_hz) + ")"},
  };
  for (Flag& flag : flags) flag.group = "The edit";
  return flags;
}

Edit read_edit(const std::string& name, const Arguments& arguments, double take_seconds) {
  const auto kind = find_edit_kind(fold_case(name));
  if (!kind) {
    throw UsageError("there is no edit " + quote(name) + "; the edits are " +
                     join(std::vector<std::string>(edit_names.begin(), edit_names.end())));
  }
  for (const char* flag : flags_of_some_kinds) {
    if (arguments.has(flag) && !reads(*kind, flag)) throw UsageError(name + " does not take --" + flag);
  }
  Edit edit = Edit::of(*kind, 0, take_seconds);
  read_values(arguments, edit);
  const bool points_span = edit.points.size() > 1;
  edit.start_seconds = arguments.seconds("start").value_or(points_span ? edit.points.front().seconds : 0);
  edit.end_seconds =
      arguments.seconds("end").value_or(points_span ? edit.points.back().seconds : take_seconds);
  if (edit.start_seconds >= take_seconds) {
    throw UsageError("the span starts after the take ends, at " + fixed(take_seconds, 2) + " s");
  }
  try {
    check_edit(edit);
  } catch (const Error& error) {
    throw UsageError(error.what());
  }
  return edit;
}

std::string describe_edit(const Edit& edit) {
  std::string text(edit_name(edit.kind));
  const auto add = [&](const std::string& flag, const std::string& value) {
    text += " --" + flag + " " + value;
  };
  add("start", compact(edit.start_seconds));
  add("end", compact(edit.end_seconds));
  add("gradient", compact(1000 * edit.gradient_seconds));
  if (reads(edit.kind, "key") && !edit.key.empty()) add("key", quote(edit.key));
  if (reads(edit.kind, "median") && edit.median_centiseconds > 0)
    add("median", compact(edit.median_centiseconds));
  if (reads(edit.kind, "ratio")) add("ratio", compact(edit.ratio));
  if (reads(edit.kind, "note")) add("note", compact(edit.note));
  if (reads(edit.kind, "depth")) add("depth", compact(edit.depth_cents));
  if (reads(edit.kind, "rate")) add("rate", compact(edit.rate_hz));
  if (reads(edit.kind, "points")) {
    std::vector<std::string> points;
    points.reserve(edit.points.size());
    for (const DrawnPoint& point : edit.points)
      points.push_back(compact(point.seconds) + "=" + compact(point.note));
    add("points", join(points, ","));
  }
  return text;
}

}  // namespace pitchwell::command
