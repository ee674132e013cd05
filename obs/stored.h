#pragma once

#include <obs.h>

#include <array>
#include <string>

#include "dsp/music/choices.h"

// The filter's settings as OBS stores them in a scene collection. Names and types are permanent.
//
// A parameter is under its own name, as a StoredValue.

namespace pitchwell::obs {

/// An order rather than a setting: the preset of this name is applied, and the name is erased.
inline constexpr const char* preset_key = "preset";
/// The same order, from the list of harmony presets.
inline constexpr const char* harmony_preset_key = "harmony-preset";
inline constexpr const char* notes_key = "notes";

struct FileKeys {
  TuningFile which;
  const char* path;
  /// A copy of the file, so that a scene sounds the same when that has changed or gone.
  const char* contents;
};
inline constexpr std::array<FileKeys, 2> file_keys{{{TuningFile::scala, "scala-file", "scala-contents"},
                                                    {TuningFile::keymap, "keymap-file", "keymap-contents"}}};

/// OBS carries no MIDI, so what only acts on that is left out.
constexpr bool is_offered(AnyParameter parameter) noexcept {
  return parameter != Parameter::midi && parameter != Parameter::bend_range;
}

struct Stored {
  /// Its texts have not been parsed, and may be anything.
  Choices choices;
  /// In the order of file_keys.
  std::array<std::string, file_keys.size()> paths;

  bool operator==(const Stored&) const = default;
};

void write_defaults(obs_data_t* data);
/// Numbers are clamped, and a word that this version does not know gives the default.
Stored read_stored(obs_data_t* data);
/// Writes only what differs from `data`.
void write_stored(Stored stored, obs_data_t* data);

}  // namespace pitchwell::obs
