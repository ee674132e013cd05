#pragma once

#include <string>

#include "take/edit/melody.h"

namespace pitchwell::io {

/// A MIDI file or a `time,note` CSV, told apart by content. `midi_track` is as for parse_midi().
/// "-" is standard input. An Error starts with the file's name.
Melody load_melody(const std::string& path, int midi_track = 0);

}  // namespace pitchwell::io
