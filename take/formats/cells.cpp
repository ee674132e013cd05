#include "take/formats/cells.h"

#include <algorithm>
#include <array>

#include "dsp/error.h"
#include "dsp/music/key.h"
#include "dsp/text/quantity.h"
#include "dsp/text/text.h"
#include "take/formats/melody_parts.h"

namespace pitchwell {
namespace {

constexpr std::size_t most_line_bytes = 4096;

constexpr auto rest_words = std::to_array<std::string_view>(
    {"", "-", "r", "rest", "nan", "-nan", "na", "n/a", "none", "null", "?", "undefined", "--undefined--"});

/// Cuts the first line off `text`.
std::string_view next_line(std::string_view& text) {
  const std::string_view line = text.substr(0, text.find('\n'));
  text.remove_prefix(std::min(text.size(), line.size() + 1));
  return line;
}

bool is_remark(std::string_view line) {
  line = trim(line);
  // Without the space it may be a spreadsheet's error, such as #VALUE!, in a row that must not just vanish.
  // Audacity gives a label's range of frequencies a line of its own, after a backslash.
  return line.empty() || line == "#" || line.starts_with("# ") || line.starts_with("sep=") ||
         line.starts_with("\\\t");
}

/// A comma comes last, as it may be a decimal one.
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

}  // namespace

CellReader::CellReader(std::string_view text) : rest_(text), separator_(find_separator(text)) {}

std::optional<Cells> CellReader::next() {
  while (!rest_.empty()) {
    line_ = next_line(rest_);
    ++line_number_;
    if (line_.size() > most_line_bytes) {
      throw Error("a line cannot be longer than " + std::to_string(most_line_bytes) + " bytes");
    }
    if (is_remark(line_)) continue;
    if (Cells cells = split_cells(line_, separator_); !cells.empty()) return cells;
  }
  return std::nullopt;
}

std::optional<PitchCell> read_pitch_cell(std::string_view cell) {
  if (const auto number = parse_number(cell)) return PitchCell{std::max(*number, 0.0), *number > 0};
  if (const auto named = parse_note_name(cell)) return PitchCell{static_cast<double>(*named)};
  if (const auto hz = parse_quantity(cell, Unit::hertz)) return PitchCell{note_or_rest(*hz)};
  if (std::ranges::find(rest_words, fold_case(trim(cell))) != rest_words.end()) return PitchCell{};
  return std::nullopt;
}

}  // namespace pitchwell
