#pragma once

#include <string>
#include <string_view>

#include "dsp/any_parameter.h"
#include "dsp/music/key.h"
#include "dsp/music/note_list.h"
#include "dsp/music/tuning.h"

namespace pitchwell {

inline Key key_of(const Settings& settings) noexcept {
  return {settings.root(), settings.scale()};
}
void set_key(Settings& settings, Key key) noexcept;

enum class TuningFile { scala, keymap };

/// The bytes of a .scl or .kbm file, for Choices::set_tuning_file(). Throws Error, starting with `name`.
std::string read_tuning_file(const std::string& path, const std::string& name);

/// All that a user chose, in any host: the one place that parses and combines it. It allocates, so an audio
/// thread gets it through a ChoicesHandover. What throws Error changes nothing.
///
/// The set functions change one thing, as a property, a port or a flag does. The choose functions are for a
/// person who changes something while listening, and follow one rule: what was picked last is heard as it
/// is. So a new key, scale or tuning drops the note list and the skipped notes, and a new list the latter.
struct Choices {
  float operator[](AnyParameter parameter) const noexcept;
  void set(AnyParameter parameter, float value) noexcept;
  /// Sets these parameters as `other` has them.
  void set(const ParameterSet& parameters, const Choices& other) noexcept;
  void set_notes(std::string_view text);
  /// Also sets the scale to Scale::scala, under which alone it is heard. `name` is for messages.
  void set_tuning_file(TuningFile which, std::string_view name, std::string_view bytes);
  /// The same for a saved copy, which leaves the scale as it was saved.
  void restore_tuning_file(TuningFile which, std::string_view name, std::string_view bytes);

  void choose(AnyParameter parameter, float value);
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
  VoiceSettings voices;
  /// The `notes` text setting, and the contents of the .scl and .kbm files: UTF-8, and empty for none.
  std::string notes;
  std::string scala;
  std::string keymap;
};

}  // namespace pitchwell
