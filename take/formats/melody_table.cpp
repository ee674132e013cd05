// A table is read in every layout that its header allows, or without one in every layout that is common.
// Those that make a melody are its readings, and the take decides between them.

#include <algorithm>
#include <cmath>
#include <cstdint>

#include "dsp/error.h"
#include "dsp/music/key.h"
#include "dsp/music/spelling.h"
#include "dsp/text/text.h"
#include "take/formats/cells.h"
#include "take/formats/melody_text.h"

namespace pitchwell {
namespace {

/// 20 Hz. A column that stays below it holds times, levels or the numbers of rows.
constexpr double lowest_heard_note = 16;

struct TimeColumn {
  std::size_t index = 0;
  double seconds_per_unit = 1;
};

enum class PitchUnit { unsaid, midi, hertz };

struct TableLayout {
  TimeColumn time;
  std::size_t pitch = 1;
  PitchUnit unit = PitchUnit::unsaid;
  std::optional<TimeColumn> end = {};
  std::optional<TimeColumn> duration = {};
  std::size_t most_cells = SIZE_MAX;
  /// The columns in words, where no header named them.
  std::string guess = {};
};

/// A layout for each column that may hold the pitch, the likeliest first; none if this is no header.
std::vector<TableLayout> read_header(const Cells& cells) {
  TableLayout common;
  bool has_time = false;
  std::vector<std::pair<std::size_t, PitchUnit>> pitches;
  std::vector<std::pair<std::size_t, PitchUnit>> values;
  common.most_cells = cells.size();
  for (std::size_t index = 0; index < cells.size(); ++index) {
    const std::string name = fold_case(cells[index]);
    const auto words = split_words(name, "#()[]_-/.");
    const auto has = [&words](std::initializer_list<std::string_view> any) {
      return std::ranges::find_first_of(words, any) != words.end();
    };
    const TimeColumn time{index, has({"ms", "milliseconds"}) ? 0.001 : 1};
    if (has({"beat", "beats", "bar", "bars", "tick", "ticks", "sample", "samples"})) continue;
    if (has({"bend", "bends"})) {
      // Basic Pitch ends each row with a list of any length.
      if (index + 1 == cells.size()) common.most_cells = SIZE_MAX;
    } else if (has({"duration", "dur", "length"})) {
      common.duration = time;
    } else if (has({"end", "stop", "offset", "tmax"})) {
      common.end = time;
    } else if (!has_time && has({"time", "times", "timestamp", "start", "begin", "onset", "tmin", "seconds",
                                 "sec", "s", "t", "ms"})) {
      common.time = time;
      has_time = true;
    } else if (has({"hz", "frequency", "freq", "f0"})) {
      pitches.emplace_back(index, PitchUnit::hertz);
    } else if (has({"note", "pitch", "midi", "target"})) {
      pitches.emplace_back(index, has({"midi"}) ? PitchUnit::midi : PitchUnit::unsaid);
    } else if (has({"value", "label", "text", "name"})) {
      values.emplace_back(index, PitchUnit::unsaid);
    }
  }
  constexpr std::size_t most_layouts = 4;
  std::vector<TableLayout> layouts;
  pitches.insert(pitches.end(), values.begin(), values.end());
  for (const auto& [index, unit] : pitches) {
    common.pitch = index;
    common.unit = unit;
    if (has_time && layouts.size() < most_layouts) layouts.push_back(common);
  }
  return layouts;
}

std::vector<TableLayout> guess_layouts(const Cells& first_row, char separator) {
  constexpr TimeColumn first{0};
  constexpr TimeColumn second{1};
  const TableLayout labels{.time = first, .pitch = 2, .end = second, .guess = "start, end, pitch"};
  if (first_row.size() <= 2) {
    if (parse_note_name(first_row.front()))
      return {{.time = second, .pitch = 0, .most_cells = 2, .guess = "pitch, time"}};
    std::vector<TableLayout> layouts{{.time = first, .most_cells = 2, .guess = "time, pitch"}};
    // Audacity's first label may be blank.
    if (separator == '\t') layouts.push_back(labels);
    return layouts;
  }
  // An end is likelier than a duration where it works at all, as no note may end before it starts.
  std::vector<TableLayout> layouts{
      labels,
      {.time = first, .end = TimeColumn{2}, .guess = "start, pitch, end"},
      {.time = first, .duration = TimeColumn{2}, .guess = "start, pitch, duration"},
      {.time = first, .pitch = 2, .duration = second, .guess = "start, duration, pitch"}};
  if (!parse_seconds(first_row[2]) && !parse_note_name(first_row[2]))
    layouts.push_back({.time = first, .guess = "time, pitch, label"});
  if (first_row[0] == "0" || first_row[0] == "1")
    layouts.push_back({.time = second, .pitch = 2, .guess = "number, time, pitch"});
  return layouts;
}

/// A title above the table. A row with a slip in one of its cells must not pass for one.
bool is_title(const Cells& cells) {
  const auto is_value = [](const std::string& cell) {
    const bool is_clock = !cell.empty() && cell.find_first_not_of("0123456789:.,") == std::string::npos;
    return is_clock || parse_number(cell) || parse_note_name(cell);
  };
  return std::ranges::none_of(cells, is_value);
}

[[noreturn]] void fail_at(const CellReader& reader, const std::string& cause) {
  throw Error("line " + std::to_string(reader.line_number()) + ": " + cause);
}

/// Moves `reader` past the titles and the header.
std::vector<TableLayout> find_layouts(CellReader& reader) {
  std::vector<TableLayout> named;
  std::string_view last_title;
  CellReader ahead = reader;
  try {
    for (; const auto cells = ahead.next(); reader = ahead) {
      // "f0" is a note as well as a heading.
      const bool has_number =
          std::ranges::any_of(*cells, [](const auto& cell) { return parse_seconds(cell).has_value(); });
      if (auto layouts = read_header(*cells); !layouts.empty() && !has_number) {
        named = std::move(layouts);
      } else if (is_title(*cells)) {
        if (cells->size() > 1) last_title = ahead.line();
      } else if (named.empty() && !last_title.empty()) {
        // Columns with other names may count beats, or come in another order.
        throw Error("the header " + quote(last_title) + " must name the columns time (in seconds) and note");
      } else {
        return named.empty() ? guess_layouts(*cells, ahead.separator()) : named;
      }
    }
  } catch (const Error& error) {
    fail_at(ahead, error.what());
  }
  return {};
}

struct Row {
  double start_seconds = 0;
  PitchCell pitch;
  std::optional<double> end_seconds = {};
};

Row read_row(const Cells& cells, const TableLayout& layout) {
  if (cells.size() > layout.most_cells) {
    throw Error("there are " + std::to_string(cells.size()) + " cells and not " +
                std::to_string(layout.most_cells) +
                ": name every column in a header, and with decimal commas put semicolons between cells");
  }
  const auto cell = [&](std::size_t index) {
    return index < cells.size() ? std::string_view(cells[index]) : "";
  };
  const auto time_in = [&](TimeColumn column) {
    if (const auto seconds = parse_seconds(cell(column.index), column.seconds_per_unit)) return *seconds;
    throw Error(quote(cell(column.index)) +
                " is not a time: write seconds from the start, such as 62.5 or 1:02.5");
  };
  const double start_seconds = time_in(layout.time);
  const auto pitch = read_pitch_cell(cell(layout.pitch));
  const bool may_be_hz = pitch && pitch->is_plain_number && layout.unit != PitchUnit::midi;
  const double note = !pitch ? -1 : may_be_hz ? note_or_rest(pitch->value) : pitch->value;
  if (!pitch || note > 127 || (note < 0 && (!may_be_hz || layout.unit == PitchUnit::hertz))) {
    throw Error(quote(cell(layout.pitch)) +
                " is not a note: write a MIDI number up to 127, a name with its octave such as C#4, a "
                "frequency such as 220Hz, or rest");
  }
  Row row{start_seconds, *pitch};
  if (layout.end && !cell(layout.end->index).empty()) {
    row.end_seconds = time_in(*layout.end);
  } else if (layout.duration && !cell(layout.duration->index).empty()) {
    row.end_seconds = start_seconds + time_in(*layout.duration);
  }
  if (row.end_seconds.value_or(start_seconds) < start_seconds) throw Error("the note ends before it starts");
  // A label on a point in time has no length.
  if (!layout.guess.empty() && layout.end && row.end_seconds == start_seconds) row.end_seconds.reset();
  return row;
}

std::vector<Row> read_rows(CellReader& reader, const TableLayout& layout) {
  std::vector<Row> rows;
  NamingCheck naming;
  try {
    while (const auto cells = reader.next()) {
      rows.push_back(read_row(*cells, layout));
      if (layout.pitch < cells->size()) naming.see((*cells)[layout.pitch]);
    }
  } catch (const Error& error) {
    fail_at(reader, error.what());
  }
  return rows;
}

/// Whether each row's "pitch" is a time between its own start and the next, as in labels without a text.
bool holds_end_times(const std::vector<Row>& rows, char separator) {
  constexpr double longest_note_seconds = 10;
  const auto could_end = [&](const Row& row) {
    const double seconds = row.pitch.value - row.start_seconds;
    return row.pitch.value == 0 ? row.start_seconds == 0
                                : row.pitch.is_plain_number && seconds >= 0 && seconds < longest_note_seconds;
  };
  return (separator == '\t' || rows.size() > 2) && std::ranges::all_of(rows, could_end);
}

/// "0,5,60" may be 0.5 and 60. As three cells it has whole seconds, and row numbers or overlapping notes.
bool has_split_decimals(const std::vector<Row>& rows, const TableLayout& layout) {
  const auto is_whole = [](const Row& row) {
    const double end_seconds = row.end_seconds.value_or(0);
    return row.start_seconds == std::floor(row.start_seconds) && end_seconds == std::floor(end_seconds);
  };
  const auto overlap = [](const Row& row, const Row& next) {
    return row.end_seconds > next.start_seconds || row.start_seconds == next.start_seconds;
  };
  const bool is_numbered = layout.time.index > 0;
  return std::ranges::all_of(rows, is_whole) &&
         (is_numbered || std::ranges::adjacent_find(rows, overlap) != rows.end());
}

/// Throws Error if the rows are no melody after all.
void check_sense(const std::vector<Row>& rows, const TableLayout& layout, char separator) {
  const auto is_heard = [](const Row& row) { return row.pitch.value >= lowest_heard_note; };
  const auto is_note = [](const Row& row) { return row.pitch.value > 0; };
  bool counts_rows = rows.size() > 2;
  for (std::size_t index = 0; index < rows.size(); ++index)
    counts_rows = counts_rows && rows[0].pitch.value <= 1 &&
                  rows[index].pitch.value == rows[0].pitch.value + static_cast<double>(index);
  const bool is_guess = !layout.guess.empty();
  if (is_guess && holds_end_times(rows, separator))
    throw Error("the rows have a start and an end, but no note: give each label one, such as C4");
  if (std::ranges::none_of(rows, is_note))
    throw Error("the melody has no notes: it needs times and notes, such as 0.5,C4");
  if (counts_rows || std::ranges::none_of(rows, is_heard))
    throw Error("column " + std::to_string(layout.pitch + 1) +
                " holds no pitches: name the columns in a header, such as time,note");
  if (is_guess && separator == ',' && layout.most_cells > 2 && has_split_decimals(rows, layout))
    throw Error(
        "the columns are unclear: name them in a header, and with decimal commas put semicolons between "
        "cells");
}

/// The units that the plain numbers may have, the likelier first.
std::vector<PitchUnit> possible_units(const std::vector<Row>& rows, const TableLayout& layout) {
  if (layout.unit != PitchUnit::unsaid) return {layout.unit};
  double lowest = HUGE_VAL;
  double highest = 0;
  bool are_whole = true;
  for (const Row& row : rows) {
    if (!row.pitch.is_plain_number) continue;
    lowest = std::min(lowest, row.pitch.value);
    highest = std::max(highest, row.pitch.value);
    are_whole = are_whole && row.pitch.value == std::floor(row.pitch.value);
  }
  constexpr double highest_sung_note = 96;
  constexpr double lowest_sung_hz = 30;
  if (highest <= 127) {
    if (lowest < lowest_sung_hz || (are_whole && highest <= highest_sung_note)) return {PitchUnit::midi};
    return {PitchUnit::midi, PitchUnit::hertz};
  }
  // One slip, such as 600 for 60, must not turn a column of keys into frequencies.
  const auto is_key = [](const Row& row) {
    return row.pitch.value > 0 && (!row.pitch.is_plain_number || row.pitch.value < 80);
  };
  const auto is_note = [](const Row& row) { return row.pitch.value > 0; };
  if (lowest < lowest_sung_hz ||
      (are_whole && 2 * std::ranges::count_if(rows, is_key) >= std::ranges::count_if(rows, is_note))) {
    throw Error("column " + std::to_string(layout.pitch + 1) + " has MIDI notes and the number " +
                std::to_string(std::lround(highest)) + ": write a frequency with its unit, such as 220Hz");
  }
  return {PitchUnit::hertz};
}

MelodyPart reading_of(const std::vector<Row>& rows, const TableLayout& layout, PitchUnit unit) {
  std::vector<TimedNote> notes;
  bool has_numbers = false;
  for (const auto& [start_seconds, pitch, end_seconds] : rows) {
    const bool is_hz = pitch.is_plain_number && unit == PitchUnit::hertz;
    notes.push_back({start_seconds, is_hz ? note_or_rest(pitch.value) : pitch.value, end_seconds});
    has_numbers = has_numbers || pitch.is_plain_number;
  }
  if (unit == PitchUnit::hertz && layout.unit == PitchUnit::unsaid && !rows.front().end_seconds)
    end_notes_at_gaps(notes);
  const std::string columns = layout.guess.empty() ? "pitch" : layout.guess;
  const std::string units = unit == PitchUnit::hertz ? " (Hz)" : " (MIDI notes)";
  return {melody_of(std::move(notes)), columns + (has_numbers ? units : "")};
}

}  // namespace

MelodyParts parse_melody_table(std::string_view text) {
  CellReader start(text);
  MelodyParts file{.parts = {}, .are_readings = true};
  // If no layout works, the one that got furthest has the most telling fault.
  std::string fault;
  std::size_t fault_line = 0;
  for (const TableLayout& layout : find_layouts(start)) {
    CellReader reader = start;
    bool has_read_all = false;
    try {
      const std::vector<Row> rows = read_rows(reader, layout);
      has_read_all = true;
      check_sense(rows, layout, reader.separator());
      for (const PitchUnit unit : possible_units(rows, layout))
        file.parts.push_back(reading_of(rows, layout, unit));
      if (layout.guess.empty()) break;
    } catch (const Error& error) {
      const std::size_t line = has_read_all ? SIZE_MAX : reader.line_number();
      if (line > fault_line) fault = error.what();
      fault_line = std::max(fault_line, line);
    }
  }
  if (file.parts.empty() && !fault.empty()) throw Error(fault);
  return file;
}

}  // namespace pitchwell
