#pragma once

#include <string>

#include "apps/io/melody/melody_choice.h"
#include "take/edit/tempo.h"

namespace pitchwell::io {

struct MelodyFile {
  /// What may be the tune, within the user's choice.
  MelodyParts tunes;
  /// Every track and channel that has notes, or every reading of a table.
  std::vector<MelodyPart> contents;
};

/// Any melody that docs/formats.md lists, known by its content. "-" is standard input. An Error starts with
/// the file's name.
MelodyFile load_melody(const std::string& path, const MelodyChoice& choice = {});

/// The tempo and the time signatures of a MIDI file. An Error starts with the file's name.
Tempo load_tempo(const std::string& path);

}  // namespace pitchwell::io
