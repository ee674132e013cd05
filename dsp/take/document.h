#pragma once

#include <cstddef>
#include <string>
#include <string_view>
#include <vector>

#include "dsp/settings.h"
#include "dsp/take/analysis.h"
#include "dsp/take/edit.h"

namespace pitchwell {

/// All that is to be done to a take. It holds no audio, and names no file.
struct EditDocument {
  /// Whether the whole take is tuned by `settings`, before the edits. If not, only edited spans change.
  bool tune = false;
  /// The key is its `root` and `scale`; Scale::automatic stands for the key of the whole take. The scale,
  /// `skip-*`, `reference` and `formant-keep` serve the edits as well, whatever `tune` says. `mode` picks
  /// nothing here, and `analysis` stands in for the detection settings.
  Settings settings;
  /// The `notes` text setting; empty for none.
  std::string notes;
  /// For Scale::scala, the contents of the .scl and .kbm files; empty for none.
  std::string scala;
  std::string keymap;
  /// For the tuning: a median filter that removes blips from the choice of notes, in frames of 10 ms.
  int median_frames = 0;

  AnalysisSettings analysis;
  /// Applied in this order.
  std::vector<Edit> edits;

  bool operator==(const EditDocument&) const = default;
};

inline constexpr int edit_file_version = 1;
inline constexpr std::size_t most_edit_file_bytes = std::size_t{32} << 20;
inline constexpr int deepest_edit_file_nesting = 16;
inline constexpr std::size_t most_edits = 100'000;

/// Reads the bytes of an edit file. Throws Error, which names the place and the cause but not the file.
EditDocument parse_edit_document(std::string_view bytes);

/// The JSON that parse_edit_document() reads back to a document that renders the same.
std::string format_edit_document(const EditDocument& document);

}  // namespace pitchwell
