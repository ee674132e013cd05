#pragma once

#include <cstddef>
#include <span>
#include <string>
#include <string_view>

#include "dsp/music/choices.h"

namespace pitchwell {

/// A named sound: the default choices, with the parameters that it sets.
///
/// Every preset sets all that makes the sound (correction, target, voice, vibrato and mix), to the default
/// where its source is silent, so that nothing of the previous preset stays. What belongs to the song or
/// the set-up (key, mode, speech, MIDI, detection, gain and enabled) it sets only where its source names it.
///
/// A *harmony preset* is one whose source names a parameter of the voices. It sets all of those in place of
/// the lead's sound, so that one preset of each kind can be used together.
struct Preset : Choices {
  bool sets(AnyParameter parameter) const noexcept { return chosen[parameter.index()]; }
  bool is_harmony() const noexcept { return sets(VoiceParameter::spread); }
  /// Changes the parameters that this preset sets, and leaves the others.
  void apply_to(Choices& target) const noexcept { target.set(chosen, *this); }
  /// Whether applying it would change nothing.
  bool is_applied(const Choices& sound) const noexcept;

  /// As typed, such as "hard-tune".
  std::string name;
  /// One line.
  std::string description;
  ParameterSet chosen;
};

/// The one that a menu shows for `sound`, or null. Of several that are applied it is the one that sets most,
/// since stream-voice is natural and more.
const Preset* preset_in_use(std::span<const Preset> presets, const Choices& sound) noexcept;

inline constexpr std::size_t largest_preset_bytes = 65536;

/// Reads lines of `parameter = value` and one of `description = text`; a line that starts with # is a
/// comment. Throws Error naming the preset, the line and the cause.
Preset parse_preset(std::string_view name, std::string_view source);

/// The presets under presets/, in the order for a menu: the corrector's, the harmony presets, or both. The
/// first call allocates.
std::span<const Preset> built_in_presets();
std::span<const Preset> harmony_presets();
std::span<const Preset> presets_of(bool has_voices);

/// Takes any letter case. Throws Error, listing the names, if there is no such preset.
const Preset& find_preset(std::string_view name, bool has_voices = false);

}  // namespace pitchwell
