#include "apps/command/commands/edit_flags.h"

#include <algorithm>
#include <initializer_list>

#include "apps/command/cli/setting_flags.h"
#include "apps/command/cli/wording.h"
#include "apps/command/commands/time_flags.h"
#include "dsp/music/key.h"
#include "dsp/music/pitch.h"
#include "dsp/text/quantity.h"
#include "dsp/text/text.h"

namespace pitchwell::command {
namespace {

constexpr std::string_view retime_word = "retime";
constexpr std::string_view grid_word = "grid";

bool takes(std::string_view word, std::string_view flag) {
  const auto is_one_of = [flag](std::initializer_list<std::string_view> flags) {
    return std::ranges::find(flags, flag) != flags.end();
  };
  if (word == retime_word) return is_one_of({"at", "start", "end", "by", "new-start", "new-end"});
  if (word == grid_word)
    return is_one_of({"at", "start", "end", "tempo", "first-bar", "division", "strength"});
  const auto kind = find_edit_kind(word);
  return kind && (has_member(*kind, flag) || (kind == EditKind::note && flag == "at"));
}

double parse_pitch(std::string_view text) {
  if (const auto note = parse_note_name(text)) return *note;
  if (const auto note = parse_number(text)) return *note;
  if (const double hz = parse_quantity(text, Unit::hertz).value_or(0); hz > 0) return note_from_hz(hz);
  throw UsageError(quote(text) + " is no pitch: write A3, a MIDI note such as 57.5, or 220Hz");
}

double parse_time(std::string_view text) {
  if (const auto seconds = parse_seconds(text)) return *seconds;
  throw UsageError(quote(text) + " is no time: write 75.5 or 1:15.5");
}

/// Words such as TIME=VALUE. `form` tells the user how to write one.
template <typename Pair>
std::vector<Pair> parse_pairs(const std::string& text, double (*parse_second)(std::string_view),
                              const std::string& form) {
  std::vector<Pair> pairs;
  for (const std::string_view word : split_words(text, ",;")) {
    const std::size_t split = word.find('=') != std::string_view::npos ? word.rfind('=') : word.rfind(':');
    const auto seconds =
        split == std::string_view::npos ? std::nullopt : parse_seconds(word.substr(0, split));
    if (!seconds) throw UsageError(quote(word) + " is no point: write " + form);
    pairs.push_back({*seconds, parse_second(word.substr(split + 1))});
  }
  return pairs;
}

template <typename Pair>
std::string describe_pairs(const std::vector<Pair>& pairs) {
  std::vector<std::string> words;
  words.reserve(pairs.size());
  for (const auto& [first, second] : pairs) words.push_back(compact(first) + "=" + compact(second));
  // A lone separator stands for none.
  return words.empty() ? "," : join(words, ",");
}

void read_values(const Arguments& arguments, Edit& edit) {
  if (const auto gradient_ms = arguments.number("gradient", 0, 10000, Unit::milliseconds))
    edit.gradient_seconds = *gradient_ms / 1000;
  if (has_member(edit.kind, "key")) edit.key = arguments.text("key");
  edit.median_centiseconds =
      arguments.integer("median", 0, most_median_centiseconds).value_or(edit.median_centiseconds);
  edit.ratio = arguments.number("ratio", 0, 10, Unit::none).value_or(edit.ratio);
  edit.depth_cents = arguments.number("depth", 0, 1200, Unit::cents).value_or(edit.depth_cents);
  edit.rate_hz = arguments.number("rate", 0.1, 20, Unit::hertz).value_or(edit.rate_hz);
  if (edit.kind == EditKind::move) edit.note = parse_pitch(arguments.required("note"));
  if (edit.kind == EditKind::draw) {
    edit.points = parse_pairs<DrawnPoint>(arguments.required("points"), parse_pitch,
                                          "TIME=PITCH with a decimal point, such as 1.5=A3");
    if (edit.points.empty()) throw UsageError("--points needs at least one TIME=PITCH");
  }
  if (edit.kind == EditKind::warp) {
    edit.anchors = parse_pairs<Anchor>(arguments.required("times"), parse_time,
                                       "SUNG=HEARD with decimal points, such as 1.5=1.55");
  }
  if (arguments.has("centre")) edit.centre = parse_pitch(arguments.required("centre"));
  for (std::size_t index = 0; index < note_properties.size(); ++index) {
    const NoteProperty& row = note_properties[index];
    edit.properties[index] = arguments.number(row.name, row.minimum, row.maximum, row.unit);
  }
}

void read_place(const Arguments& arguments, EditRun& run, Edit& edit) {
  const double take_seconds = run.take().file().duration_s();
  if (has_member(edit.kind, "at")) {
    edit.start_seconds = parse_time(arguments.required("at"));
    edit.end_seconds =
        edit.kind == EditKind::boundary ? parse_time(arguments.required("to")) : edit.start_seconds;
  } else if (arguments.has("at")) {
    const Plan plan = run.plan();
    const PointRange note = read_note_at(arguments, plan);
    edit.start_seconds = rounded_seconds(plan.timeline.seconds_at(note.begin));
    edit.end_seconds = rounded_seconds(plan.timeline.seconds_at(note.end));
  } else {
    if (edit.kind == EditKind::note && !(arguments.has("start") && arguments.has("end")))
      throw UsageError("note needs --at, or --start and --end");
    const bool points_span = edit.points.size() > 1;
    edit.start_seconds = arguments.seconds("start").value_or(points_span ? edit.points.front().seconds : 0);
    edit.end_seconds =
        arguments.seconds("end").value_or(points_span ? edit.points.back().seconds : take_seconds);
  }
  if (edit.start_seconds >= take_seconds)
    throw UsageError("the span starts after the take ends, at " + fixed(take_seconds, 2) + " s");
}

/// Refuses an edit of the borders between notes that finds none to change.
void check_effect(const Edit& edit, EditRun& run) {
  const char* const cause = edit.kind == EditKind::split   ? "no note is under way at that time"
                            : edit.kind == EditKind::merge ? "there are not two notes in that span"
                            : edit.kind == EditKind::boundary
                                ? "no two notes meet within 50 ms of --at, or they already meet at --to"
                                : nullptr;
  if (cause == nullptr) return;
  const std::vector<EditedNote> before = run.plan().notes;
  run.document.edits.push_back(edit);
  const bool has_effect = run.plan().notes != before;
  run.document.edits.pop_back();
  if (!has_effect) throw UsageError(std::string(cause) + "; --list-notes shows them");
}

}  // namespace

std::vector<std::string> edit_words() {
  std::vector<std::string> words(edit_names.begin(), edit_names.end());
  words.emplace_back(retime_word);
  words.emplace_back(grid_word);
  return words;
}

std::vector<Flag> edit_flags() {
  std::vector<Flag> flags = {
      {"start", "TIME", "Where the span starts, in seconds or as 1:15.5 (default: where the take does)"},
      {"end", "TIME", "Where it ends (default: where the take does)"},
      {"at", "TIME",
       "For split and boundary, the place; for note, retime and grid, the note that is sung then"},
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
      {"to", "TIME", "For boundary: where it goes"},
      {"centre", "PITCH", "For note: the pitch that it rests on"},
  };
  for (const NoteProperty& row : note_properties) {
    const std::string unit = row.unit == Unit::none ? "" : " " + std::string(unit_symbol(row.unit));
    flags.push_back({std::string(row.name), "N",
                     "For note: " + fold_case(row.description) + " (" + compact(row.minimum) + " to " +
                         compact(row.maximum) + unit + ")"});
  }
  flags = join_flags(
      {flags,
       time_flags(),
       {{"times", "LIST", "For warp: when moments are to be heard, such as \"1.0=1.05 1.4=1.42\""}}});
  for (Flag& flag : flags) flag.group = "The edit";
  return flags;
}

std::vector<Edit> read_edits(const std::string& name, const Arguments& arguments, EditRun& run) {
  const std::string word = fold_case(name);
  if (const std::vector<std::string> words = edit_words(); std::ranges::find(words, word) == words.end())
    throw UsageError("there is no edit " + quote(name) + "; the edits are " + join(words));
  for (const Flag& flag : edit_flags()) {
    if (arguments.has(flag.name) && !takes(word, flag.name))
      throw UsageError(name + " does not take --" + flag.name);
  }
  const auto kind = find_edit_kind(word);
  if (!kind)
    return word == grid_word ? read_grid(arguments, run.plan(), run.document.song)
                             : read_retime(arguments, run.plan());

  Edit edit = Edit::of(*kind, 0, 0);
  read_values(arguments, edit);
  read_place(arguments, run, edit);
  try {
    check_edit(edit);
  } catch (const Error& error) {
    throw UsageError(error.what());
  }
  check_effect(edit, run);
  return {edit};
}

std::string describe_edit(const Edit& edit) {
  std::string text(edit_name(edit.kind));
  const auto add = [&](std::string_view flag, const std::string& value) {
    if (has_member(edit.kind, flag)) text += " --" + std::string(flag) + " " + value;
  };
  add("start", compact(edit.start_seconds));
  add("end", compact(edit.end_seconds));
  add("at", compact(edit.start_seconds));
  add("to", compact(edit.end_seconds));
  add("gradient", compact(1000 * edit.gradient_seconds));
  if (!edit.key.empty()) add("key", quote(edit.key));
  if (edit.median_centiseconds > 0) add("median", compact(edit.median_centiseconds));
  add("ratio", compact(edit.ratio));
  add("note", compact(edit.note));
  add("depth", compact(edit.depth_cents));
  add("rate", compact(edit.rate_hz));
  add("points", describe_pairs(edit.points));
  if (edit.centre) add("centre", compact(*edit.centre));
  for (std::size_t row = 0; row < note_properties.size(); ++row) {
    if (const auto value = edit.properties[row]) add(note_properties[row].name, compact(*value));
  }
  add("times", describe_pairs(edit.anchors));
  return text;
}

}  // namespace pitchwell::command
