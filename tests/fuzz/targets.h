#pragma once

#include <stdexcept>
#include <string_view>

// Each target feeds bytes to a parser and checks what comes back. It throws Error where the parser refuses
// them, and std::logic_error for a finding.

namespace pitchwell {
struct MelodyParts;
}

namespace pitchwell::fuzz {

/// Runs the target called `name`, and tells whether it accepted `bytes`. A refusal must be one line of UTF-8.
bool accepts(std::string_view name, std::string_view bytes);
/// Some targets need optional parts of the project.
bool has_target(std::string_view name);

inline void check(bool holds, const char* claim) {
  if (!holds) throw std::logic_error(claim);
}

/// Takes the bytes up to the next form feed, which parts an input that stands for several.
inline std::string_view take_part(std::string_view& bytes) {
  const std::string_view part = bytes.substr(0, bytes.find('\f'));
  bytes.remove_prefix(part.size() < bytes.size() ? part.size() + 1 : part.size());
  return part;
}

/// Whatever was accepted as a melody must be safe to lay over a take.
void check_and_fit(const MelodyParts& file);

void text(std::string_view bytes);
void key(std::string_view bytes);
/// A parameter's value, with or without its unit.
void value(std::string_view bytes);
void notes(std::string_view bytes);
void scala(std::string_view bytes);
/// A keymap, and after a form feed perhaps a scale.
void keymap(std::string_view bytes);
void preset(std::string_view bytes);
/// Every text melody. The corpus has a folder, and so a target, for each format.
void melody(std::string_view bytes);
void edits(std::string_view bytes);
void midi(std::string_view bytes);
/// The outer structure of an audio file.
void container(std::string_view bytes);
/// Properties parted by form feeds: a letter for the key, a letter for the type, and the value.
void lv2_state(std::string_view bytes);

}  // namespace pitchwell::fuzz
