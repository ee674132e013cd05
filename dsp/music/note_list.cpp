#include "dsp/music/note_list.h"

#include <algorithm>
#include <type_traits>

#include "dsp/error.h"
#include "dsp/music/pitch.h"
#include "dsp/music/spelling.h"
#include "dsp/text/quantity.h"
#include "dsp/text/text.h"

namespace pitchwell {
namespace {

static_assert(std::is_trivially_copyable_v<NoteList>);

constexpr std::size_t most_bytes = 8192;

bool is_digit(char letter) {
  return letter >= '0' && letter <= '9';
}

/// Commas part notes, as in "A3,220Hz", except inside a number, as in "261,6Hz".
std::string with_decimal_points(std::string_view text) {
  std::string result(text);
  bool in_number = false;
  for (std::size_t index = 0; index < result.size(); ++index) {
    const bool starts_word = index == 0 || std::string_view(" \t\n,;").find(result[index - 1]) != text.npos;
    if (result[index] == ',' && in_number && is_digit(result[index + 1])) result[index] = '.';
    in_number = is_digit(result[index]) && (in_number || starts_word);
  }
  return result;
}

std::optional<NoteList::Pitch> read_pitch(std::string_view word) {
  if (const auto note = parse_note_name(word)) return NoteList::Pitch{static_cast<float>(*note), false};
  if (!fold_case(word).ends_with("hz")) return std::nullopt;
  const auto hz = parse_quantity(word, Unit::hertz);
  if (!hz || *hz < 10 || *hz > 12000) return std::nullopt;
  return NoteList::Pitch{static_cast<float>(note_from_hz(*hz)), true};
}

void add(NoteList& list, std::string_view word) {
  if (const auto pitch_class = parse_pitch_class(word)) {
    list.classes.set(*pitch_class);
    return;
  }
  const auto pitch = read_pitch(word);
  if (!pitch) {
    throw Error("notes cannot hold " + quote(word) +
                ": it takes names such as C Eb G, names with octaves such as A3 C#4, or frequencies from "
                "10Hz to 12000Hz");
  }
  const NoteList::Pitch* const first = list.pitches.data();
  if (std::count(first, first + list.pitch_count, *pitch) > 0) return;
  if (list.pitch_count == NoteList::most_pitches) {
    throw Error("notes cannot hold more than " + std::to_string(NoteList::most_pitches) + " pitches");
  }
  list.pitches[list.pitch_count++] = *pitch;
}

}  // namespace

NoteList parse_notes(std::string_view text) {
  if (text.size() > most_bytes) {
    throw Error("notes cannot be longer than " + std::to_string(most_bytes) + " bytes");
  }
  const std::string pointed = with_decimal_points(text);
  const auto words = split_words(pointed, ",;");
  NoteList list;
  NamingCheck naming;
  for (std::size_t index = 0; index < words.size(); ++index) {
    std::string word(words[index]);
    if (index + 1 < words.size() && fold_case(words[index + 1]) == "hz") word += words[++index];
    add(list, word);
    naming.see(word);
  }
  return list;
}

}  // namespace pitchwell
