#include "apps/command/takes/analysis_files.h"

#include <cmath>

#include "apps/command/cli/wording.h"
#include "apps/io/melody/midi_file.h"
#include "dsp/music/pitch.h"

namespace pitchwell::command {
namespace {

// No text from the user goes into these files, so nothing needs escaping.

constexpr int time_decimals = 6;

/// Writes `row(index)` for each index, without ever holding much of the text.
template <typename Row>
void write_rows(io::OutputFile& file, std::size_t count, std::string_view separator, const Row& row) {
  std::string text;
  for (std::size_t index = 0; index < count; ++index) {
    text.append(index == 0 ? "" : separator).append(row(index));
    if (text.size() < 1 << 16) continue;
    file.write(text);
    text.clear();
  }
  file.write(text);
}

std::string hz_text(float hz) {
  return hz > 0 ? fixed(hz, 3) : "0";
}

std::string tuning_json(const TuningReport& tuning) {
  return R"({"voiced_seconds": )" + fixed(tuning.voiced_seconds, 3) + R"(, "on_note_share": )" +
         fixed(tuning.on_note_share, 4) + R"(, "median_cents": )" + fixed(tuning.median_cents, 2) +
         R"(, "centre_cents": )" + fixed(tuning.centre_cents, 2) + R"(, "bias_cents": )" +
         fixed(tuning.bias_cents, 2) + "}";
}

std::string note_json(const SungNote& note, double reference_semitones) {
  const double meant = note.centre_note - reference_semitones;
  const int nearest = static_cast<int>(std::lround(meant));
  return R"({"start": )" + fixed(note.start_seconds, time_decimals) + R"(, "end": )" +
         fixed(note.end_seconds, time_decimals) + R"(, "hz": )" + fixed(hz_from_note(note.centre_note), 3) +
         R"(, "note": )" + std::to_string(nearest) + R"(, "name": ")" + note_name(nearest) +
         R"(", "cents": )" + fixed(100 * (meant - nearest), 1) + "}";
}

}  // namespace

void write_csv(const Analysis& analysis, io::OutputFile& file) {
  const Contour& contour = analysis.contour;
  file.write("time,hz,confidence\n");
  write_rows(file, contour.hz.size(), "", [&](std::size_t point) {
    return fixed(contour.timeline.seconds_at(point), time_decimals) + "," + hz_text(contour.hz[point]) + "," +
           fixed(contour.confidence[point], 3) + "\n";
  });
}

void write_json(const Analysis& analysis, io::OutputFile& file) {
  const Contour& contour = analysis.contour;
  const auto write_array = [&](const std::string& name, const auto& value) {
    file.write(",\n  \"" + name + "\": [");
    write_rows(file, contour.hz.size(), ", ", value);
    file.write("]");
  };
  file.write("{\n  \"version\": 1,\n  \"duration\": " + fixed(contour.timeline.seconds(), time_decimals) +
             ",\n  \"key\": " + (analysis.key ? key_json(*analysis.key) : "null") +
             ",\n  \"tuning\": " + tuning_json(analysis.tuning) + ",\n  \"notes\": [");
  write_rows(file, analysis.notes.size(), ",", [&](std::size_t index) {
    return "\n    " + note_json(analysis.notes[index], analysis.reference_semitones);
  });
  file.write("\n  ]");
  write_array("time",
              [&](std::size_t point) { return fixed(contour.timeline.seconds_at(point), time_decimals); });
  write_array("hz", [&](std::size_t point) { return hz_text(contour.hz[point]); });
  write_array("confidence", [&](std::size_t point) { return fixed(contour.confidence[point], 3); });
  file.write("\n}\n");
}

void write_midi(const Analysis& analysis, io::OutputFile& file) {
  std::vector<io::MidiNote> notes;
  notes.reserve(analysis.notes.size());
  for (const SungNote& note : analysis.notes) {
    notes.push_back({note.start_seconds, note.end_seconds, note.centre_note - analysis.reference_semitones});
  }
  file.write(io::format_midi(notes));
}

std::string key_json(const TakeKey& key) {
  return R"({"name": ")" + key_name(key.key) + R"(", "runner_up": ")" + key_name(key.runner_up) +
         R"(", "confidence": )" + fixed(key.confidence, 3) + R"(, "reference_hz": )" +
         fixed(key.reference_hz, 2) + "}";
}

}  // namespace pitchwell::command
