#pragma once

#include <cstddef>
#include <string>

#include "dsp/take/document.h"
#include "dsp/take/melody.h"

namespace pitchwell::io {

// Every Error from here starts with the file's name. "-" is standard input.

/// The bytes of a file. Throws Error as soon as there are more than `most_bytes`.
std::string read_whole_file(const std::string& path, std::size_t most_bytes);

EditDocument load_edit_document(const std::string& path);
/// Whole or not at all. See edit_file_path() for where it belongs.
void save_edit_document(const std::string& path, const EditDocument& document);

/// A MIDI file or a `time,note` CSV, told apart by content. `midi_track` is as for parse_midi().
Melody load_melody(const std::string& path, int midi_track = 0);

/// Puts the text of a .scl and a .kbm file into the document and selects Scale::scala. An empty path leaves
/// that text as it is. If either file is bad, the document is not changed.
void load_scala_files(const std::string& scala_path, const std::string& keymap_path, EditDocument& document);

}  // namespace pitchwell::io
