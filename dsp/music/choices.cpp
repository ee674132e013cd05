#include "dsp/music/choices.h"

#include "dsp/music/scala.h"
#include "dsp/text/small_file.h"
#include "dsp/text/text.h"

namespace pitchwell {
namespace {

void skip_nothing(Settings& settings) noexcept {
  for (int note = 0; note < 12; ++note) settings.set(skip_parameter(note), 0);
}

}  // namespace

void set_key(Settings& settings, Key key) noexcept {
  settings.set(Parameter::root, static_cast<float>(key.root));
  settings.set(Parameter::scale, static_cast<float>(key.scale));
}

std::string read_tuning_file(const std::string& path, const std::string& name) {
  return read_small_file(path, name, most_scala_bytes);
}

float Choices::operator[](AnyParameter parameter) const noexcept {
  if (!parameter.is_for_voices()) return settings[Settings::rows[parameter.index()]];
  return voices[VoiceSettings::rows[parameter.index() - parameter_count]];
}

void Choices::set(AnyParameter parameter, float value) noexcept {
  if (!parameter.is_for_voices()) return settings.set(Settings::rows[parameter.index()], value);
  voices.set(VoiceSettings::rows[parameter.index() - parameter_count], value);
}

void Choices::set(const ParameterSet& parameters, const Choices& other) noexcept {
  for (const AnyParameter parameter : all_parameters) {
    if (parameters[parameter.index()]) set(parameter, other[parameter]);
  }
}

void Choices::set_notes(std::string_view text) {
  parse_notes(text);
  notes = decode_text(text);
}

void Choices::set_tuning_file(TuningFile which, std::string_view name, std::string_view bytes) {
  restore_tuning_file(which, name, bytes);
  set_key(settings, {settings.root(), Scale::scala});
}

void Choices::restore_tuning_file(TuningFile which, std::string_view name, std::string_view bytes) {
  const auto check = [&](std::string_view text) {
    which == TuningFile::scala ? void(parse_scala(name, text)) : void(parse_keymap(name, text));
  };
  check(bytes);
  std::string text = decode_text(bytes);
  // Decoding can take it past the limit on size.
  if (text.size() > bytes.size()) check(text);
  text_of(which) = std::move(text);
}

void Choices::choose(AnyParameter parameter, float value) {
  set(parameter, value);
  // The chromatic scale is the same on any root.
  if (parameter == Parameter::scale || (parameter == Parameter::root && settings.scale() != Scale::chromatic))
    choose_key(key_of(settings));
}

void Choices::choose_key(Key key) {
  set_key(settings, key);
  notes.clear();
  skip_nothing(settings);
}

void Choices::choose_notes(std::string_view text) {
  set_notes(text);
  if (!note_list().empty()) skip_nothing(settings);
}

void Choices::choose_tuning_file(TuningFile which, std::string_view name, std::string_view bytes) {
  set_tuning_file(which, name, bytes);
  choose_key(key_of(settings));
}

NoteList Choices::note_list() const {
  return parse_notes(notes);
}

Tuning Choices::tuning() const {
  const ScalaScale scale = scala.empty() ? ScalaScale() : parse_scala("scala", scala);
  return keymap.empty() ? make_tuning(scale) : make_tuning(scale, parse_keymap("keymap", keymap));
}

}  // namespace pitchwell
