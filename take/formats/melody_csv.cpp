#include "take/formats/melody_csv.h"

#include <algorithm>
#include <array>
#include <cmath>
#include <optional>
#include <string>

#include "dsp/error.h"
#include "dsp/music/key.h"
#include "dsp/music/pitch.h"
#include "dsp/text/text.h"

namespace pitchwell {
namespace {

constexpr std::size_t most_line_bytes = 4096;

using Cells = std::vector<std::string>;

struct TimeColumn {
  std::size_t index = 0;
  double seconds_per_unit = 1;
};

struct Columns {
  TimeColumn time;
  std::size_t note = 1;
  bool note_is_hz = false;
  std::optional<TimeColumn> end;
  std::optional<TimeColumn> duration;
  /// The cells of the header, or 2 without one.
  std::size_t count = 2;
};

struct Row {
  MelodyChange change;
  std::optional<double> end_seconds;
};

/// Cuts the first line off `text`.
std::string_view next_line(std::string_view& text) {
  const std::string_view line = text.substr(0, text.find('\n'));
  text.remove_prefix(std::min(text.size(), line.size() + 1));
  return line;
}

bool is_remark(std::string_view line) {
  line = trim(line);
  // Without the space it may be a spreadsheet's error, such as #VALUE!, in a row that must not just vanish.
  return line.empty() || line == "#" || line.starts_with("# ") || line.starts_with("sep=");
}

/// A comma comes last, as it may be a decimal one. A space stands for any white space.
char find_separator(std::string_view text) {
  std::vector<std::string_view> lines;
  while (!text.empty() && lines.size() < 50) {
    const std::string_view line = next_line(text);
    if (!is_remark(line)) lines.push_back(trim(line));
  }
  for (const char separator : {';', '\t', '|', ','}) {
    const auto holds = [separator](std::string_view line) { return line.find(separator) != line.npos; };
    if (2 * std::ranges::count_if(lines, holds) >= std::ssize(lines)) return separator;
  }
  return ' ';
}

/// Without the empty cells that spreadsheets leave at the end.
Cells split_cells(std::string_view line, char separator) {
  Cells cells(1);
  bool quoted = false;
  for (const char letter : line) {
    if (letter == '"') {
      quoted = !quoted;
    } else if (quoted || (letter != separator && !(separator == ' ' && letter == '\t'))) {
      cells.back() += letter;
    } else if (separator != ' ' || !cells.back().empty()) {
      cells.emplace_back();
    }
  }
  for (std::string& cell : cells) cell = std::string(trim(cell));
  while (!cells.empty() && cells.back().empty()) cells.pop_back();
  return cells;
}

std::optional<Columns> read_header(const Cells& cells) {
  Columns columns;
  bool has_time = false;
  bool has_note = false;
  for (std::size_t index = 0; index < cells.size(); ++index) {
    const std::string name = fold_case(cells[index]);
    const auto words = split_words(name, "#()[]_-/.");
    const auto has = [&words](std::initializer_list<std::string_view> any) {
      return std::ranges::find_first_of(words, any) != words.end();
    };
    const TimeColumn time{index, has({"ms", "milliseconds"}) ? 0.001 : 1};
    const bool is_hz = has({"hz", "frequency", "freq", "f0"});
    if (has({"beat", "beats", "bar", "bars", "tick", "ticks", "sample", "samples"})) continue;
    if (has({"duration", "length"})) {
      columns.duration = time;
    } else if (has({"end", "stop", "offset"})) {
      columns.end = time;
    } else if (!has_time && has({"time", "start", "onset", "seconds", "sec", "s", "t", "ms"})) {
      columns.time = time;
      has_time = true;
    } else if (!has_note && (is_hz || has({"note", "pitch", "midi", "target"}))) {
      columns.note = index;
      columns.note_is_hz = is_hz;
      has_note = true;
    }
  }
  columns.count = cells.size();
  if (has_time && has_note) return columns;
  return std::nullopt;
}

/// Seconds, perhaps after minutes and hours, as in "1:02.5".
double read_time(std::string_view cell, double seconds_per_unit) {
  if (const auto seconds = parse_seconds(cell, seconds_per_unit)) return *seconds;
  throw Error(quote(cell) + " is not a time: write seconds from the start, such as 62.5 or 1:02.5");
}

double read_note(std::string_view cell, bool is_hz) {
  std::string word = fold_case(cell);
  if (word.empty() || word == "-" || word == "r" || word == "rest") return 0;
  if (const auto named = parse_note_name(cell)) return *named;
  if (word.ends_with("hz")) {
    word.resize(word.size() - 2);
    is_hz = true;
  }
  const double number = parse_number(word).value_or(-1);
  const double note = is_hz && number > 0 ? note_from_hz(number) : number;
  if (note >= 0 && note <= 127) return note;
  throw Error(quote(cell) +
              " is not a note: write a MIDI number up to 127, a name with its octave such as C#4, a "
              "frequency such as 220Hz, or rest");
}

Row read_row(Cells cells, const Columns& columns) {
  if (cells.size() > columns.count) {
    throw Error("there are " + std::to_string(cells.size()) + " cells and not " +
                std::to_string(columns.count) +
                ": name every column in a header, and with decimal commas put semicolons between cells");
  }
  cells.resize(columns.count);
  const auto time_in = [&cells](TimeColumn column) {
    return read_time(cells[column.index], column.seconds_per_unit);
  };
  Row row{{time_in(columns.time), read_note(cells[columns.note], columns.note_is_hz)}, std::nullopt};
  if (columns.end && !cells[columns.end->index].empty()) {
    row.end_seconds = time_in(*columns.end);
  } else if (columns.duration && !cells[columns.duration->index].empty()) {
    row.end_seconds = row.change.seconds + time_in(*columns.duration);
  }
  if (row.end_seconds && *row.end_seconds < row.change.seconds) throw Error("the note ends before it starts");
  return row;
}

/// A title above the table. A row with a slip in one of its cells must not pass for one.
bool is_title(const Cells& cells) {
  const auto is_value = [](const std::string& cell) {
    const bool is_clock = !cell.empty() && cell.find_first_not_of("0123456789:.,") == std::string::npos;
    return is_clock || parse_number(cell) || parse_note_name(cell);
  };
  return std::ranges::none_of(cells, is_value);
}

std::vector<Row> read_rows(std::string_view text) {
  const char separator = find_separator(text);
  std::vector<Row> rows;
  std::optional<Columns> header;
  std::string_view last_title;
  for (std::size_t line_number = 1; !text.empty(); ++line_number) {
    const std::string_view line = next_line(text);
    try {
      if (line_number > most_melody_changes) {
        throw Error("a melody cannot have more than " + std::to_string(most_melody_changes) + " lines");
      }
      if (line.size() > most_line_bytes) {
        throw Error("a line cannot be longer than " + std::to_string(most_line_bytes) + " bytes");
      }
      if (is_remark(line)) continue;
      Cells cells = split_cells(line, separator);
      if (cells.empty()) continue;
      if (rows.empty() && is_title(cells)) {
        if (const auto found = read_header(cells)) header = found;
        if (cells.size() > 1) last_title = line;
        continue;
      }
      // Columns with other names may count beats, or come in another order.
      if (!header && !last_title.empty()) {
        throw Error("the header " + quote(last_title) + " must name the columns time (in seconds) and note");
      }
      rows.push_back(read_row(std::move(cells), header.value_or(Columns{})));
    } catch (const Error& error) {
      throw Error("line " + std::to_string(line_number) + ": " + error.what());
    }
  }
  return rows;
}

}  // namespace

Melody parse_melody_csv(std::string_view bytes) {
  if (bytes.size() > most_melody_bytes) {
    throw Error("a melody cannot be larger than " + std::to_string(most_melody_bytes >> 20) + " MiB");
  }
  std::vector<Row> rows = read_rows(decode_text(bytes));
  if (std::ranges::none_of(rows, [](const Row& row) { return row.change.note > 0; })) {
    throw Error("the melody has no notes: it needs rows of time and note, such as 0.5,C4");
  }
  // Where a note ends as the next begins, the note must outlast the rest.
  std::ranges::stable_sort(rows, {},
                           [](const Row& row) { return std::pair(row.change.seconds, row.change.note > 0); });
  Melody melody;
  for (std::size_t index = 0; index < rows.size(); ++index) {
    const Row& row = rows[index];
    melody.push_back(row.change);
    const double next_seconds = index + 1 < rows.size() ? rows[index + 1].change.seconds : HUGE_VAL;
    if (row.end_seconds && *row.end_seconds < next_seconds - 1e-6) melody.push_back({*row.end_seconds, 0});
  }
  return melody;
}

}  // namespace pitchwell
