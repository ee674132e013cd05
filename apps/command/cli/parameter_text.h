#pragma once

#include <array>
#include <string>
#include <string_view>

#include "dsp/parameters.h"

namespace pitchwell::command {

// The words that the flags' help and the reference page have in common.

struct TextFlag {
  std::string_view name;
  std::string_view value_name;
  std::string_view description;
};

inline constexpr auto text_settings = std::to_array<TextFlag>({
    {"key", "KEY", "Root and scale together, such as A:min, Bb, \"f# minor\" or E:dorian; auto finds it"},
    {"notes", "NOTES",
     "The allowed notes in place of a scale, such as \"C Eb G\"; with octaves or in Hz, \"A3 C4 220Hz\", "
     "those pitches alone"},
    {"scala-file", "FILE", "A Scala .scl tuning to use as the scale"},
    {"keymap-file", "FILE", "A Scala .kbm keyboard map for that tuning"},
});

/// Such as "0 to 400 ms", "on or off" or "live, studio, vocoder".
std::string describe_values(const ControlInfo& control);

}  // namespace pitchwell::command
