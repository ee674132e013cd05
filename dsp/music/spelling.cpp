#include "dsp/music/spelling.h"

#include <array>
#include <string>
#include <utility>

#include "dsp/error.h"
#include "dsp/text/text.h"

namespace pitchwell {
namespace {

using Word = std::pair<std::string_view, int>;

constexpr auto letters =
    std::to_array<Word>({{"c", 0}, {"d", 2}, {"e", 4}, {"f", 5}, {"g", 7}, {"a", 9}, {"b", 11}});

constexpr auto german_names = std::to_array<Word>({{"h", 11},
                                                   {"cis", 1},
                                                   {"dis", 3},
                                                   {"eis", 5},
                                                   {"fis", 6},
                                                   {"gis", 8},
                                                   {"ais", 10},
                                                   {"his", 12},
                                                   {"ces", -1},
                                                   {"des", 1},
                                                   {"es", 3},
                                                   {"fes", 4},
                                                   {"ges", 6},
                                                   {"as", 8},
                                                   {"bes", 10}});

// fold_case() leaves accented capitals as they are.
constexpr auto syllables = std::to_array<Word>({{"do", 0},
                                                {"dó", 0},
                                                {"ut", 0},
                                                {"re", 2},
                                                {"ré", 2},
                                                {"rÉ", 2},
                                                {"mi", 4},
                                                {"fa", 5},
                                                {"fá", 5},
                                                {"sol", 7},
                                                {"la", 9},
                                                {"lá", 9},
                                                {"si", 11}});

constexpr auto accidentals = std::to_array<Word>({{"", 0},
                                                  {"♮", 0},
                                                  {"#", 1},
                                                  {"♯", 1},
                                                  {"＃", 1},
                                                  {"sharp", 1},
                                                  {"dièse", 1},
                                                  {"diÈse", 1},
                                                  {"diese", 1},
                                                  {"diesis", 1},
                                                  {"sostenido", 1},
                                                  {"sustenido", 1},
                                                  {"b", -1},
                                                  {"♭", -1},
                                                  {"flat", -1},
                                                  {"bémol", -1},
                                                  {"bÉmol", -1},
                                                  {"bemol", -1},
                                                  {"bemolle", -1}});

template <typename Naturals>
std::optional<int> read_with_accidental(std::string_view folded, const Naturals& naturals) {
  for (const auto& [name, natural] : naturals) {
    if (!folded.starts_with(name)) continue;
    for (const auto& [sign, semitones] : accidentals) {
      if (folded.substr(name.size()) == sign) return natural + semitones;
    }
  }
  return std::nullopt;
}

}  // namespace

std::optional<Spelling> read_spelling(std::string_view folded) {
  if (const auto semitones = read_with_accidental(folded, letters)) return Spelling{*semitones};
  if (const auto semitones = read_with_accidental(folded, syllables))
    return Spelling{*semitones, Naming::solfege};
  for (const auto& [name, semitones] : german_names) {
    if (folded == name) return Spelling{semitones, Naming::german};
  }
  return std::nullopt;
}

void NamingCheck::see(std::string_view word) {
  const std::string name = fold_case(word.substr(0, word.find_first_of("-0123456789")));
  const auto spelling = name.empty() ? std::nullopt : read_spelling(name);
  has_german_name_ = has_german_name_ || (spelling && spelling->naming == Naming::german);
  has_plain_b_ = has_plain_b_ || name == "b";
  if (has_german_name_ && has_plain_b_)
    throw Error("beside German names, B could be two notes: write Bb or H");
}

}  // namespace pitchwell
