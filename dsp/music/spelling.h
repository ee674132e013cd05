#pragma once

#include <optional>
#include <string_view>

namespace pitchwell {

/// How people name notes: C#, Cis, or do dièse.
enum class Naming { english, german, solfege };

struct Spelling {
  /// Above the C of the same octave number, so -1 for "cb" and 12 for "b#".
  int semitones = 0;
  Naming naming = Naming::english;
};

/// A name without an octave, in lower case and without spaces. A plain "b" is the English one.
std::optional<Spelling> read_spelling(std::string_view folded);

/// German's B is B flat, so beside names such as H or Fis a plain B could be either note.
class NamingCheck {
 public:
  /// Takes any word of a list, such as "Fis" or "B3". Throws Error once it has seen both kinds.
  void see(std::string_view word);

 private:
  bool has_german_name_ = false;
  bool has_plain_b_ = false;
};

}  // namespace pitchwell
