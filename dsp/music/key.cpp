#include "dsp/music/key.h"

#include <algorithm>
#include <array>

#include "dsp/error.h"
#include "dsp/text/text.h"

namespace pitchwell {
namespace {

using Text = std::string_view;

constexpr std::size_t most_key_bytes = 256;

constexpr unsigned steps(std::initializer_list<int> semitones) {
  unsigned bits = 0;
  for (const int semitone : semitones) bits |= 1U << semitone;
  return bits;
}

struct ScaleShape {
  unsigned steps;
  /// From the root up to that of the major key with the same signature, which decides how the root is spelt.
  int semitones_to_major;
};

/// Indexed by Scale.
constexpr auto shapes = std::to_array<ScaleShape>({
    {0xFFF, 0},
    {steps({0, 2, 4, 5, 7, 9, 11}), 0},
    {steps({0, 2, 3, 5, 7, 8, 10}), 3},
    {steps({0, 2, 3, 5, 7, 8, 11}), 3},
    {steps({0, 2, 3, 5, 7, 9, 11}), 3},
    {steps({0, 2, 3, 5, 7, 9, 10}), 10},
    {steps({0, 1, 3, 5, 7, 8, 10}), 8},
    {steps({0, 2, 4, 6, 7, 9, 11}), 7},
    {steps({0, 2, 4, 5, 7, 9, 10}), 5},
    {steps({0, 1, 3, 5, 6, 8, 10}), 1},
    {steps({0, 2, 4, 7, 9}), 0},
    {steps({0, 3, 5, 7, 10}), 3},
    {steps({0, 3, 5, 6, 7, 10}), 3},
    {steps({0, 2, 4, 6, 8, 10}), 0},
    {0xFFF, 0},
    {0xFFF, 0},
});
static_assert(shapes.size() == static_cast<std::size_t>(Scale::scala) + 1);

constexpr auto other_scale_names = std::to_array<std::pair<Text, Scale>>({
    {"maj", Scale::major},
    {"ionian", Scale::major},
    {"m", Scale::minor},
    {"min", Scale::minor},
    {"aeolian", Scale::minor},
    {"naturalminor", Scale::minor},
    {"minorharmonic", Scale::harmonic_minor},
    {"minormelodic", Scale::melodic_minor},
    {"pentatonic", Scale::major_pentatonic},
    {"pentatonicmajor", Scale::major_pentatonic},
    {"pentatonicminor", Scale::minor_pentatonic},
    {"minorblues", Scale::blues},
    {"automatic", Scale::automatic},
});

constexpr auto accidentals = std::to_array<std::pair<Text, int>>(
    {{"#", 1}, {"♯", 1}, {"＃", 1}, {"sharp", 1}, {"b", -1}, {"♭", -1}, {"flat", -1}, {"♮", 0}});

/// In lower case, without what people put between the words of a key.
std::string squeeze(Text text) {
  std::string joined;
  for (const Text word : split_words(text, ":-_")) joined += fold_case(word);
  return joined;
}

/// Semitones above the C of the same octave number, so -1 for "cb" and 12 for "b#".
std::optional<int> read_spelling(Text folded) {
  constexpr std::array from_a{9, 11, 0, 2, 4, 5, 7};
  if (folded.empty() || folded[0] < 'a' || folded[0] > 'g') return std::nullopt;
  const int natural = from_a[folded[0] - 'a'];
  if (folded.size() == 1) return natural;
  for (const auto& [sign, semitones] : accidentals) {
    if (folded.substr(1) == sign) return natural + semitones;
  }
  return std::nullopt;
}

std::optional<Scale> read_scale(Text squeezed) {
  const auto words = info(Parameter::scale).choices;
  for (std::size_t index = 0; index < words.size(); ++index) {
    if (squeeze(words[index]) == squeezed) return static_cast<Scale>(index);
  }
  for (const auto& [name, scale] : other_scale_names) {
    if (name == squeezed) return scale;
  }
  return std::nullopt;
}

std::optional<Key> read_key(Text text) {
  const std::string squeezed = squeeze(text);
  const Text whole = squeezed;
  // "Cblues" and "Cbblues" show that only the rest can tell where the root ends.
  for (std::size_t length = 1; length <= whole.size(); ++length) {
    const auto root = read_spelling(whole.substr(0, length));
    if (!root) continue;
    const auto scale = length == whole.size() ? Scale::major : read_scale(whole.substr(length));
    if (scale) return Key{pitch_class_of(*root), *scale};
  }
  const auto scale = read_scale(whole);
  if (scale == Scale::automatic || scale == Scale::chromatic || scale == Scale::scala) return Key{0, *scale};
  return std::nullopt;
}

}  // namespace

Key parse_key(std::string_view text) {
  if (text.size() <= most_key_bytes) {
    if (const auto key = read_key(text)) return *key;
  }
  std::string scales;
  for (const Text word : info(Parameter::scale).choices)
    scales.append(scales.empty() ? "" : ", ").append(word);
  throw Error("key cannot be " + quote(text) +
              ": it takes a note and a scale, such as A:min, C:maj, Bb major, f#m or E:dorian, or auto; the "
              "scales are " +
              scales);
}

std::string key_name(Key key) {
  constexpr auto flat_names =
      std::to_array<Text>({"C", "Db", "D", "Eb", "E", "F", "Gb", "G", "Ab", "A", "Bb", "B"});
  const auto scale = static_cast<std::size_t>(key.scale);
  const Text word = info(Parameter::scale).choices[scale];
  const int root = pitch_class_of(key.root);
  if (key.scale == Scale::automatic || (key.scale == Scale::chromatic && root == 0)) return std::string(word);
  const int sharps = pitch_class_of(7 * (root + shapes[scale].semitones_to_major));
  // Six sharps are also six flats; there F# major and Eb minor are the usual names.
  const bool flat = sharps > 6 || (sharps == 6 && (root == 3 || root == 8 || root == 10));
  return std::string(flat ? flat_names[root] : pitch_class_name(root)).append(" ").append(word);
}

PitchClasses pitch_classes(Key key) noexcept {
  const PitchClasses from_c(shapes[static_cast<std::size_t>(key.scale)].steps);
  const int root = pitch_class_of(key.root);
  return from_c << root | from_c >> (12 - root);
}

std::optional<int> parse_pitch_class(std::string_view text) {
  const auto semitones = read_spelling(fold_case(trim(text)));
  if (!semitones) return std::nullopt;
  return pitch_class_of(*semitones);
}

std::optional<int> parse_note_name(std::string_view text) {
  text = trim(text);
  const std::size_t octave_place = std::min(text.find_first_of("-0123456789"), text.size());
  const auto semitones = read_spelling(fold_case(text.substr(0, octave_place)));
  const auto octave = parse_integer(text.substr(octave_place));
  if (!semitones || !octave || *octave < -1 || *octave > 9) return std::nullopt;
  const int note = 12 * (static_cast<int>(*octave) + 1) + *semitones;
  if (note < 0 || note > 127) return std::nullopt;
  return note;
}

std::string_view pitch_class_name(int pitch_class) noexcept {
  static constexpr auto names =
      std::to_array<Text>({"C", "C#", "D", "D#", "E", "F", "F#", "G", "G#", "A", "A#", "B"});
  return names[pitch_class_of(pitch_class)];
}

std::string note_name(int note) {
  return std::string(pitch_class_name(note)) + std::to_string((note - pitch_class_of(note)) / 12 - 1);
}

}  // namespace pitchwell
