#include <cmath>

#include "dsp/correct/intonation.h"
#include "dsp/error.h"
#include "dsp/music/allowed_notes.h"
#include "dsp/music/scala.h"
#include "dsp/text/text.h"
#include "presets/preset.h"
#include "tests/fuzz/targets.h"

namespace pitchwell::fuzz {
namespace {

void check_neighbours(const AllowedNotes& allowed, double note) {
  const auto nearest = allowed.nearest(note);
  const auto above = allowed.above(note);
  const auto below = allowed.below(note);
  check(above.value_or(128) > note && above.value_or(128) <= 128, "above() is above");
  check(below.value_or(-1) < note && below.value_or(-1) >= -1, "below() is below");
  check(nearest || (!above && !below), "there is a nearest note if there is any");
  if (nearest) check(allowed.contains(*nearest), "the nearest note is allowed");
}

/// Whatever was accepted must be safe to sing to.
void sing_to(const NoteList& list, const Tuning& tuning) {
  Settings settings;
  settings.set(Parameter::scale, static_cast<float>(Scale::scala));
  settings.set(Parameter::root, 3);
  settings.set(Parameter::skip_e, 1);
  settings.set(Parameter::midi, static_cast<float>(MidiUse::scale));
  const AllowedNotes allowed(settings, list, tuning);
  Intonation intonation(Seconds(0.001));
  intonation.set(settings);
  intonation.set_notes(list);
  intonation.set_tuning(tuning);
  for (const double note : {30.3, 64.0, 95.7}) {
    check_neighbours(allowed, note);
    check(std::abs(intonation.step({Pitch(note), {}}).shift.semitones) < 130, "the shift is bounded");
    if (note > 60) intonation.receive_midi({0x90, 62, 100});
  }
}

}  // namespace

void text(std::string_view bytes) {
  const std::string decoded = decode_text(bytes);
  check(decoded.size() <= 3 * bytes.size(), "decoding at most triples the size");
  check(decoded.find('\r') == std::string::npos, "lines end in a newline alone");
  const std::string marked = "\xEF\xBB\xBF" + decoded + ".";
  check(decode_text(marked) == decoded + ".", "decoded text is UTF-8");
  check(decode_text(quote(bytes)) == quote(bytes), "a quotation is UTF-8");
  for (const std::string_view line : split_lines(decoded)) {
    for (const std::string_view word : split_words(line, ";")) {
      check(!word.empty() && trim(word) == word, "a word has no space around it");
      check(std::isfinite(parse_number(word).value_or(0)), "a number is finite");
    }
  }
}

void key(std::string_view bytes) {
  const Key parsed = parse_key(bytes);
  check(parsed.root >= 0 && parsed.root < 12, "the root is a pitch class");
  check(pitch_classes(parse_key(key_name(parsed))) == pitch_classes(parsed), "a key's name reads back");
}

void value(std::string_view bytes) {
  if (const auto seconds = parse_seconds(bytes))
    check(*seconds >= 0 && *seconds <= 1e7, "a time is in range");
  std::string refusal;
  for (const Parameter parameter :
       {Parameter::reference, Parameter::retune, Parameter::amount, Parameter::tolerance,
        Parameter::transpose, Parameter::target, Parameter::gain}) {
    try {
      const float parsed = parse_value(parameter, bytes);
      check(parsed >= info(parameter).minimum && parsed <= info(parameter).maximum, "a value is in range");
      return;
    } catch (const Error& error) {
      refusal = error.what();
    }
  }
  throw Error(refusal);
}

void notes(std::string_view bytes) {
  sing_to(parse_notes(bytes), {});
}

void scala(std::string_view bytes) {
  sing_to({}, make_tuning(parse_scala("fuzz.scl", bytes)));
}

void keymap(std::string_view bytes) {
  const Keymap parsed = parse_keymap("fuzz.kbm", take_part(bytes));
  sing_to({}, make_tuning(bytes.empty() ? ScalaScale() : parse_scala("fuzz.scl", bytes), parsed));
}

void preset(std::string_view bytes) {
  const Preset parsed = parse_preset("fuzz", bytes);
  check(parsed.description.find('\n') == std::string::npos, "a description is one line");
  Choices applied;
  parsed.apply_to(applied);
  check(applied == parsed, "a preset's settings are the defaults with it applied");
}

}  // namespace pitchwell::fuzz
