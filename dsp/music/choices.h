#pragma once

#include <string>
#include <string_view>

#include "dsp/music/key.h"
#include "dsp/music/note_list.h"
#include "dsp/music/tuning.h"
#include "dsp/settings.h"

namespace pitchwell {

inline Key key_of(const Settings& settings) noexcept {
  return {settings.root(), settings.scale()};
}
void set_key(Settings& settings, Key key) noexcept;

enum class TuningFile { scala, keymap };

/// The bytes of a .scl or .kbm file, for Choices::set_tuning_file(). Throws Error, starting with `name`.
std::string read_tuning_file(const std::string& path, const std::string& name);

/// All that a user chose, in any host: the one place that parses and combines it. It allocates, so an audio
/// thread gets `settings`, note_list() and tuning() instead. What throws Error changes nothing.
///
/// The set functions change one thing, as a property, a port or a flag does. The choose functions are for a
/// person who changes something while listening, and follow one rule: what was picked last is heard as it
/// is. So a new key, scale or tuning drops the note list and the skipped notes, and a new list the latter.
struct Choices {
  void set_notes(std::string_view text);
  /// `name` is for messages. It is heard while the scale is Scale::scala.
  void set_tuning_file(TuningFile which, std::string_view name, std::string_view bytes);

  void choose(Parameter parameter, float value);
  void choose_key(Key key);
  void choose_notes(std::string_view text);
  void choose_tuning_file(TuningFile which, std::string_view name, std::string_view bytes);

  std::string& text_of(TuningFile which) noexcept { return which == TuningFile::scala ? scala : keymap; }
  bool has_tuning() const noexcept { return !scala.empty() || !keymap.empty(); }
  /// Both throw Error, unless the texts came through the functions above.
  NoteList note_list() const;
  Tuning tuning() const;

  bool operator==(const Choices&) const = default;

  Settings settings;
  /// The `notes` text setting, and the contents of the .scl and .kbm files: UTF-8, and empty for none.
  std::string notes;
  std::string scala;
  std::string keymap;
};

}  // namespace pitchwell
