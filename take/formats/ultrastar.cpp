#include <algorithm>
#include <cmath>
#include <map>

#include "dsp/error.h"
#include "dsp/text/text.h"
#include "take/formats/melody_text.h"

namespace pitchwell {
namespace {

class SongReader {
 public:
  void read_line(std::string_view line) {
    const std::string_view rest = line.substr(1, 256);
    if (line.front() == '#') {
      read_heading(rest);
    } else if (line.front() == 'P') {
      singer_ = static_cast<int>(number_in(rest, 0, 1, 9));
      line_beat_ = 0;
    } else if (line.front() == '-') {
      if (is_relative_)
        line_beat_ += number_in(rest, split_words(rest).size() > 1 ? 1 : 0, -most_beats, most_beats);
    } else if (line.front() == ':' || line.front() == '*') {
      read_note(rest);
    } else if (line.front() == 'B') {
      throw Error("changes of tempo are not supported in an UltraStar song");
    } else if (std::string_view("FRG").find(line.front()) == std::string_view::npos) {
      // Those three are freestyle and rap, which have no pitch.
      throw Error(quote(line) + " is no line of an UltraStar song");
    }
  }

  MelodyParts finish() {
    MelodyParts file{.parts = {}, .has_octaves = false};
    for (auto& [singer, notes] : notes_) {
      // Pitch 0 is meant as middle C, but the game ignores octaves, and so do many of its files.
      const double octaves = std::round((notes.front().note - 6) / 12);
      for (TimedNote& note : notes) note.note += 60 - 12 * (std::abs(octaves) > 2 ? octaves : 0);
      file.parts.push_back({melody_of(std::move(notes)), names_[singer], singer});
    }
    return file;
  }

 private:
  static constexpr double most_beats = 1e8;

  static double number_in(std::string_view text, std::size_t index, double lowest, double highest) {
    const auto words = split_words(text);
    const auto number = index < words.size() ? parse_number(words[index]) : std::nullopt;
    if (!number || *number < lowest || *number > highest)
      throw Error(quote(trim(text)) + " lacks a number, or has one that is out of range");
    return *number;
  }

  void read_heading(std::string_view heading) {
    const std::string name = fold_case(trim(heading.substr(0, heading.find(':'))));
    const std::string_view value = trim(heading.substr(heading.find(':') + 1));
    if (name == "bpm") beat_seconds_ = 15 / number_in(value, 0, 1, 100000);
    if (name == "gap" && !value.empty()) gap_seconds_ = number_in(value, 0, -1e9, 1e9) / 1000;
    if (name == "relative") is_relative_ = fold_case(value) == "yes";
    if (name == "p1" || name == "duetsingerp1") names_[1] = printable(value, most_part_name_bytes);
    if (name == "p2" || name == "duetsingerp2") names_[2] = printable(value, most_part_name_bytes);
  }

  void read_note(std::string_view cells) {
    if (beat_seconds_ == 0) throw Error("a note comes before #BPM");
    const double beat = line_beat_ + number_in(cells, 0, -most_beats, most_beats);
    const double start_seconds = gap_seconds_ + beat * beat_seconds_;
    notes_[singer_].push_back({start_seconds, number_in(cells, 2, -127, 127),
                               start_seconds + number_in(cells, 1, 0, most_beats) * beat_seconds_});
  }

  /// The file's beat is a quarter of the one that #BPM counts.
  double beat_seconds_ = 0;
  double gap_seconds_ = 0;
  bool is_relative_ = false;
  /// In a relative song, where the current line of lyrics starts.
  double line_beat_ = 0;
  int singer_ = 1;
  std::map<int, std::string> names_;
  std::map<int, std::vector<TimedNote>> notes_;
};

}  // namespace

MelodyParts parse_ultrastar(std::string_view text) {
  SongReader song;
  const auto lines = split_lines(text);
  for (std::size_t index = 0; index < lines.size() && !trim(lines[index]).starts_with('E'); ++index) {
    try {
      if (!trim(lines[index]).empty()) song.read_line(trim(lines[index]));
    } catch (const Error& error) {
      throw Error("line " + std::to_string(index + 1) + ": " + error.what());
    }
  }
  return song.finish();
}

}  // namespace pitchwell
