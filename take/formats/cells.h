#pragma once

#include <cstddef>
#include <optional>
#include <string>
#include <string_view>
#include <vector>

namespace pitchwell {

using Cells = std::vector<std::string>;

/// Hands out the rows of a table as spreadsheets and scripts write it, finding the separator by itself. It is
/// cheap to copy, and a copy goes on from the same row.
class CellReader {
 public:
  /// `text` is decoded, and must outlive it.
  explicit CellReader(std::string_view text);

  /// The next row that is neither empty nor a remark, without empty cells at its end. Throws Error for a line
  /// of more than 4096 bytes.
  std::optional<Cells> next();

  /// Those of the last row.
  std::string_view line() const noexcept { return line_; }
  std::size_t line_number() const noexcept { return line_number_; }
  /// A space stands for any white space.
  char separator() const noexcept { return separator_; }

 private:
  std::string_view rest_;
  std::string_view line_;
  std::size_t line_number_ = 0;
  char separator_;
};

/// What a cell says of a pitch.
struct PitchCell {
  /// A note, or 0 for a rest, unless it is a plain number.
  double value = 0;
  /// Then only its column can tell whether it is a MIDI note or Hz.
  bool is_plain_number = false;
};

/// Reads a name with its octave, a frequency with its unit, a number, or any of the ways to write a rest.
std::optional<PitchCell> read_pitch_cell(std::string_view cell);

}  // namespace pitchwell
