#include <algorithm>
#include <cmath>

#include "dsp/error.h"
#include "dsp/music/spelling.h"
#include "dsp/text/text.h"
#include "take/formats/cells.h"
#include "take/formats/melody_text.h"

namespace pitchwell {
namespace {

using Text = std::string_view;

/// Praat's long, short and spreadsheet forms hold the same values in the same order: numbers that stand free,
/// and quoted texts. All else, such as `points [1]:`, is for the human reader.
class Values {
 public:
  explicit Values(Text text) : rest_(text) {}

  double number() {
    if (const auto value = parse_number(next())) return *value;
    throw Error("damaged Praat file: a text stands in place of a number");
  }

  std::size_t count(std::size_t most) {
    const double value = number();
    if (value < 0 || value > static_cast<double>(most))
      throw Error("the Praat file has a list of more than " + std::to_string(most) + " items");
    return static_cast<std::size_t>(value);
  }

  Text text() {
    const Text value = next();
    if (!value.starts_with('"')) throw Error("damaged Praat file: a number stands in place of a text");
    return value.substr(1, value.size() - 2);
  }

  void skip_numbers(std::size_t how_many) {
    while (how_many-- > 0) number();
  }

 private:
  Text next() {
    while (!(rest_ = trim(rest_)).empty()) {
      std::size_t length = rest_.find_first_of(rest_.front() == '!' ? "\n" : " \t\n");
      if (rest_.front() == '"') {
        // A quotation mark within a text is doubled.
        for (length = 0; length < rest_.size() && rest_[length] == '"'; ++length) {
          length = rest_.find('"', length + 1);
          if (length == Text::npos) throw Error("truncated: the Praat file ends within a text");
        }
      }
      const Text word = rest_.substr(0, length);
      rest_.remove_prefix(word.size());
      if (word.front() == '"' || parse_number(word)) return word;
    }
    throw Error("truncated: the Praat file ends before its last value");
  }

  Text rest_;
};

Melody read_pitch(Values& values) {
  const std::size_t frames = values.count(most_melody_changes);
  const double step_seconds = values.number();
  const double first_seconds = values.number() - step_seconds / 2;
  const double ceiling_hz = values.number();
  values.skip_numbers(1);
  std::vector<TimedNote> notes;
  for (std::size_t frame = 0; frame < frames; ++frame) {
    values.skip_numbers(1);
    // The first of the candidates is the one that Praat chose. Each has a frequency and a strength.
    const std::size_t candidates = values.count(1000);
    if (candidates == 0) continue;
    const double hz = values.number();
    values.skip_numbers(2 * candidates - 1);
    const double seconds = first_seconds + static_cast<double>(frame) * step_seconds;
    if (hz > 0 && hz < ceiling_hz) notes.push_back({seconds, note_or_rest(hz), seconds + step_seconds});
  }
  return melody_of(std::move(notes));
}

/// Between the few points of a drawn or stylised tier, Praat's pitch runs in straight lines.
std::vector<TimedNote> joined_by_lines(const std::vector<TimedNote>& points) {
  constexpr double step_seconds = 0.01;
  constexpr double longest_line_seconds = 10;
  std::vector<TimedNote> notes;
  for (std::size_t index = 0; index < points.size() && notes.size() <= most_melody_changes; ++index) {
    const TimedNote& from = points[index];
    const TimedNote& to = points[std::min(index + 1, points.size() - 1)];
    notes.push_back(from);
    const double seconds = to.start_seconds - from.start_seconds;
    if (from.note == to.note || from.note == 0 || to.note == 0 || seconds > longest_line_seconds) continue;
    for (int step = 1; (step + 0.5) * step_seconds < seconds; ++step) {
      const double share = step * step_seconds / seconds;
      notes.push_back({from.start_seconds + step * step_seconds, std::lerp(from.note, to.note, share)});
    }
  }
  return notes;
}

Melody read_pitch_tier(Values& values) {
  std::vector<TimedNote> points;
  for (std::size_t left = values.count(most_melody_changes); left > 0; --left) {
    const double seconds = values.number();
    points.push_back({seconds, note_or_rest(values.number())});
  }
  return melody_of(end_notes_at_gaps(points) ? points : joined_by_lines(points));
}

/// Empty unless all its labels are pitches: other tiers hold words.
Melody read_tier(Values& values, bool has_intervals) {
  std::vector<TimedNote> notes;
  bool is_melody = true;
  NamingCheck naming;
  for (std::size_t left = values.count(most_melody_changes); left > 0; --left) {
    TimedNote note{values.number()};
    if (has_intervals) note.end_seconds = values.number();
    const Text label = values.text();
    const auto pitch = read_pitch_cell(label);
    is_melody = is_melody && pitch && pitch->value >= 0 && pitch->value <= 127;
    if (!is_melody) continue;
    naming.see(label);
    note.note = pitch.value_or(PitchCell()).value;
    notes.push_back(note);
  }
  return is_melody ? melody_of(std::move(notes)) : Melody();
}

MelodyParts read_text_grid(Values& values) {
  MelodyParts file;
  for (std::size_t left = values.count(most_melody_parts); left > 0; --left) {
    const bool has_intervals = values.text() == "IntervalTier";
    const std::string name = printable(values.text(), most_part_name_bytes);
    values.skip_numbers(2);
    file.parts.push_back({read_tier(values, has_intervals), name, static_cast<int>(file.parts.size()) + 1});
  }
  return file;
}

}  // namespace

MelodyParts parse_praat(std::string_view text) {
  Values values(text);
  values.text();
  const Text kind = values.text();
  if (kind != "Pitch 1" && kind != "PitchTier" && kind != "TextGrid")
    throw Error("is a " + quote(kind) + " of Praat, and a melody must be a Pitch, a PitchTier or a TextGrid");
  // The range of time.
  values.skip_numbers(2);
  if (kind == "TextGrid") return read_text_grid(values);
  return {{{kind == "PitchTier" ? read_pitch_tier(values) : read_pitch(values)}}};
}

}  // namespace pitchwell
