#include "dsp/music/key.h"

#include <algorithm>
#include <array>

#include "dsp/error.h"
#include "dsp/music/spelling.h"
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
    {"ionian", Scale::major},
    {"aeolian", Scale::minor},
    {"pentatonic", Scale::major_pentatonic},
    {"automatic", Scale::automatic},
});

constexpr auto major_words =
    std::to_array<Text>({"major", "maj", "dur", "majeur", "maggiore", "mayor", "maior"});
constexpr auto minor_words = std::to_array<Text>({"minor", "min", "m", "moll", "mineur", "minore", "menor"});

/// A word that may stand before or after one for major or minor.
struct Variety {
  Text word;
  std::optional<Scale> of_major;
  Scale of_minor;
};

constexpr auto varieties = std::to_array<Variety>({
    {"", Scale::major, Scale::minor},
    {"natural", std::nullopt, Scale::minor},
    {"harmonic", std::nullopt, Scale::harmonic_minor},
    {"melodic", std::nullopt, Scale::melodic_minor},
    {"pentatonic", Scale::major_pentatonic, Scale::minor_pentatonic},
    {"blues", std::nullopt, Scale::blues},
});

/// In lower case, without what people put between the words of a key.
std::string squeeze(Text text) {
  std::string joined;
  for (const Text word : split_words(text, ":-_")) joined += fold_case(word);
  return joined;
}

std::optional<Scale> read_scale(Text squeezed) {
  const auto words = info(Parameter::scale).choices;
  for (std::size_t index = 0; index < words.size(); ++index) {
    if (squeeze(words[index]) == squeezed) return static_cast<Scale>(index);
  }
  for (const auto& [name, scale] : other_scale_names) {
    if (name == squeezed) return scale;
  }
  for (const Variety& variety : varieties) {
    const auto goes_with = [&](Text word) {
      return squeezed.size() == word.size() + variety.word.size() &&
             ((squeezed.starts_with(word) && squeezed.ends_with(variety.word)) ||
              (squeezed.starts_with(variety.word) && squeezed.ends_with(word)));
    };
    if (std::ranges::any_of(major_words, goes_with)) return variety.of_major;
    if (std::ranges::any_of(minor_words, goes_with)) return variety.of_minor;
  }
  return std::nullopt;
}

/// The DJs' wheels of fifths: Camelot has C major at 8B and A minor at 8A, and Open Key at 1d and 1m.
std::optional<Key> read_wheel(Text squeezed) {
  const std::size_t letter = squeezed.empty() ? Text::npos : Text("badm").find(squeezed.back());
  if (letter == Text::npos) return std::nullopt;
  const auto hour = parse_integer(squeezed.substr(0, squeezed.size() - 1));
  if (!hour || *hour < 1 || *hour > 12) return std::nullopt;
  const int major_root = 7 * (static_cast<int>(*hour) - (letter < 2 ? 8 : 1));
  if (letter % 2 == 0) return Key{pitch_class_of(major_root), Scale::major};
  return Key{pitch_class_of(major_root - 3), Scale::minor};
}

/// `unsaid` is the scale of a root that stands alone.
std::optional<Key> read_single_key(Text text, Scale unsaid) {
  const std::string squeezed = squeeze(text);
  const Text whole = squeezed;
  // "Cblues" and "Cbblues" show that only the rest can tell where the root ends.
  for (std::size_t length = 1; length <= whole.size(); ++length) {
    const auto root = read_spelling(whole.substr(0, length));
    if (!root) continue;
    const Text rest = whole.substr(length);
    auto scale = rest.empty() ? unsaid : read_scale(rest);
    if (!scale) continue;
    // "Do M" is major where "Do m" is minor.
    const bool has_capital_m = trim(text).ends_with('M') && text.find_first_of("aeilortu") != Text::npos;
    if (root->naming == Naming::solfege && rest == "m" && has_capital_m) scale = Scale::major;
    const bool is_german_b = whole.starts_with("bdur") || whole.starts_with("bmoll");
    return Key{pitch_class_of(root->semitones - (is_german_b ? 1 : 0)), *scale};
  }
  const auto scale = read_scale(whole);
  if (scale == Scale::automatic || scale == Scale::chromatic || scale == Scale::scala) return Key{0, *scale};
  return read_wheel(whole);
}

/// Two names of the same notes may stand around a slash, as in "C#/Db minor" or "Am/8A".
std::optional<Key> read_key(Text text) {
  const std::size_t slash = text.find('/');
  const auto last = read_single_key(text.substr(slash + 1), Scale::major);
  if (!last || slash == Text::npos) return last;
  for (const Scale unsaid : {last->scale, Scale::major}) {
    const auto first = read_single_key(text.substr(0, slash), unsaid);
    if (first && pitch_classes(*first) == pitch_classes(*last)) return first;
  }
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
  const auto spelling = read_spelling(fold_case(trim(text)));
  if (!spelling) return std::nullopt;
  return pitch_class_of(spelling->semitones);
}

std::optional<int> parse_note_name(std::string_view text) {
  text = trim(text);
  const std::size_t octave_place = std::min(text.find_first_of("-0123456789"), text.size());
  const auto spelling = read_spelling(fold_case(text.substr(0, octave_place)));
  const auto octave = parse_integer(text.substr(octave_place));
  // Do3 is middle C in France, and an octave lower elsewhere.
  if (!spelling || spelling->naming == Naming::solfege || !octave || *octave < -1 || *octave > 9)
    return std::nullopt;
  const int note = 12 * (static_cast<int>(*octave) + 1) + spelling->semitones;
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
