#include "apps/command/commands/time_flags.h"

#include <array>
#include <cmath>

#include "apps/command/cli/console.h"
#include "apps/command/cli/wording.h"
#include "apps/io/melody/melody_file.h"
#include "dsp/text/text.h"
#include "take/edit/retime.h"

namespace pitchwell::command {
namespace {

/// --at's note, or --start to --end.
std::pair<double, double> read_span(const Arguments& arguments, const Plan& plan) {
  const Timeline& timeline = plan.timeline;
  if (arguments.has("at")) {
    const PointRange note = read_note_at(arguments, plan);
    return {timeline.seconds_at(note.begin), timeline.seconds_at(note.end)};
  }
  const double start = arguments.seconds("start").value_or(0);
  const double end = std::min(arguments.seconds("end").value_or(HUGE_VAL), timeline.seconds());
  if (start >= end) throw UsageError("the span must start before its end, and within the take");
  return {start, end};
}

Tempo read_tempo(const Arguments& arguments, const Song& song) {
  Tempo tempo = song.tempo;
  if (parse_number(arguments.text("tempo"))) {
    tempo = {{0, arguments.number("tempo", slowest_tempo, fastest_tempo).value_or(0)}};
  } else if (arguments.has("tempo")) {
    tempo = io::load_tempo(arguments.required("tempo"));
  }
  if (tempo.empty()) throw UsageError("grid needs --tempo, as a number or a MIDI file");
  if (const auto start = arguments.signed_seconds("first-bar"))
    delay_tempo(tempo, *start - tempo.front().seconds);
  return tempo;
}

}  // namespace

std::vector<Flag> time_flags() {
  return {
      {"by", "TIME", "For retime: moves the note or the span later, or with a minus earlier"},
      {"new-start", "TIME", "For retime: when its start is to be heard"},
      {"new-end", "TIME", "For retime: when its end is to be heard"},
      {"tempo", "BPM",
       "For grid: quarter notes a minute, or a MIDI file (default: the tempo that the editor saved)"},
      {"first-bar", "TIME", "For grid: where the first bar starts (default 0)"},
      {"division", "N", "For grid: its lines to a whole note, such as 16, or 12 for triplets (default 8)"},
      {"strength", "N", "For grid: how much of the way to the line, from 0 to 1 (default 1)"},
  };
}

PointRange read_note_at(const Arguments& arguments, const Plan& plan) {
  if (arguments.has("start") || arguments.has("end"))
    throw UsageError("--at picks a whole note, so it does not go with --start or --end");
  const double seconds = arguments.seconds("at").value_or(0);
  const std::size_t point = plan.timeline.points_in(seconds);
  const auto notes = notes_overlapping(plan.notes, {point, point + 1});
  if (notes.empty())
    throw UsageError("no note is sung at " + compact(seconds) + " s; --list-notes shows them");
  return notes.front().points;
}

std::vector<Edit> read_retime(const Arguments& arguments, const Plan& plan) {
  if (!arguments.has("at") && !(arguments.has("start") && arguments.has("end")))
    throw UsageError("retime needs --at, or --start and --end");
  if (arguments.has("by") == (arguments.has("new-start") || arguments.has("new-end")))
    throw UsageError("retime needs either --by, or one or both of --new-start and --new-end");
  const auto [start, end] = read_span(arguments, plan);
  const auto anchor_of = [&](double sung_seconds, const char* flag) {
    const double moved = plan.warp.heard_seconds(sung_seconds) + arguments.signed_seconds("by").value_or(0);
    return Anchor{sung_seconds, arguments.seconds(flag).value_or(moved)};
  };
  const Placement wanted{anchor_of(start, "new-start"), anchor_of(end, "new-end")};
  if (wanted.end.heard_seconds <= wanted.start.heard_seconds)
    throw UsageError("its end would be heard before its start");
  return retime(plan, std::array{wanted}, [](const Anchor& reached) {
    warn("there is not room for all of that: the moment at " + fixed(reached.sung_seconds, 3) +
         " s is heard at " + fixed(reached.heard_seconds, 3) + " s");
  });
}

std::vector<Edit> read_grid(const Arguments& arguments, const Plan& plan, const Song& song) {
  const auto [start, end] = read_span(arguments, plan);
  return retime(
      plan, place_on_grid(plan, std::array{plan.timeline.points_between(start, end)},
                          Bars(read_tempo(arguments, song)), arguments.integer("division", 1, 96).value_or(8),
                          arguments.number("strength", 0, 1, Unit::none).value_or(1)));
}

}  // namespace pitchwell::command
