#pragma once

#include <cstddef>
#include <optional>
#include <span>
#include <string_view>

namespace pitchwell {

/// Every numeric setting. Values are permanent: append only.
enum class Parameter {
  enabled,
  mode,
  root,
  scale,
  skip_c,
  skip_cs,
  skip_d,
  skip_ds,
  skip_e,
  skip_f,
  skip_fs,
  skip_g,
  skip_gs,
  skip_a,
  skip_as,
  skip_b,
  reference,
  amount,
  retune,
  expression,
  tolerance,
  humanize,
  target,
  midi,
  bend_range,
  transpose,
  formant_keep,
  formant_shift,
  vibrato_depth,
  vibrato_rate,
  vibrato_onset,
  detector,
  min_pitch,
  max_pitch,
  gate,
  mix,
  gain,
  speech,
};
inline constexpr std::size_t parameter_count = static_cast<std::size_t>(Parameter::speech) + 1;

/// Every read-only value. Values are permanent: append only.
enum class Meter { pitch, note, correction, confidence, latency, hearing };
inline constexpr std::size_t meter_count = static_cast<std::size_t>(Meter::hearing) + 1;

// The choices, in the order of their words in the table. Values are permanent: append only.
enum class Mode { live, studio, vocoder, mixdown };
enum class MidiUse { off, notes, scale };
enum class DetectorKind { yin, amdf, peak };
enum class SpeechUse { tune, keep };
/// The values of Meter::hearing.
enum class Activity { room, talk, singing };
enum class Scale {
  chromatic,
  major,
  minor,
  harmonic_minor,
  melodic_minor,
  dorian,
  phrygian,
  lydian,
  mixolydian,
  locrian,
  major_pentatonic,
  minor_pentatonic,
  blues,
  whole_tone,
  automatic,
  scala,
};

enum class ValueKind { toggle, choice, number };
enum class Unit { none, hertz, milliseconds, cents, semitones, midi_note, decibels, frames, percent };
enum class Group { general, key, correction, midi, voice, vibrato, detection, output, meters };

/// One row of the table from which properties, ports, flags, controls and the reference page are made.
/// Every string_view ends at a null character, so data() can go to a C interface.
struct ControlInfo {
  std::string_view name;
  std::string_view label;
  std::string_view description;
  Group group;
  ValueKind kind;
  Unit unit;
  float minimum;
  float maximum;
  float initial;
  /// The words of a choice; a word's index is its value.
  std::span<const std::string_view> choices;
  /// A knob for it should move by ratios.
  bool logarithmic;
};

/// Indexed by Parameter.
std::span<const ControlInfo, parameter_count> parameter_table() noexcept;
/// Indexed by Meter.
std::span<const ControlInfo, meter_count> meter_table() noexcept;

const ControlInfo& info(Parameter parameter) noexcept;
const ControlInfo& info(Meter meter) noexcept;
std::optional<Parameter> find_parameter(std::string_view name) noexcept;

std::string_view group_label(Group group) noexcept;
/// As written after a number, such as "Hz"; empty where the number stands alone.
std::string_view unit_symbol(Unit unit) noexcept;

/// The toggle that takes `pitch_class` (0 is C, 11 is B) out of the scale.
constexpr Parameter skip_parameter(int pitch_class) noexcept {
  return static_cast<Parameter>(static_cast<int>(Parameter::skip_c) + pitch_class);
}

}  // namespace pitchwell
