#pragma once

#include <optional>
#include <string>
#include <vector>

#include "apps/io/files/output_file.h"
#include "take/analyse/notes.h"
#include "take/analyse/take_key.h"
#include "take/edit/tuning_report.h"

namespace pitchwell::command {

/// All that `analyze` finds. docs/formats.md describes the files.
struct Analysis {
  Contour contour;
  std::vector<SungNote> notes;
  TuningReport tuning;
  std::optional<TakeKey> key;
  /// How far the `reference` setting lies above 440 Hz, so that notes are named as the singer meant them.
  double reference_semitones = 0;
};

void write_csv(const Analysis& analysis, io::OutputFile& file);
void write_json(const Analysis& analysis, io::OutputFile& file);
void write_midi(const Analysis& analysis, io::OutputFile& file);

/// A JSON object on one line.
std::string key_json(const TakeKey& key);

}  // namespace pitchwell::command
