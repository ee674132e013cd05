#pragma once

#include <string>
#include <string_view>

#include "dsp/parameter_values.h"

namespace pitchwell {

/// The settings of a Corrector.
class Settings : public ParameterValues<Parameter, parameter_count> {
 public:
  Mode mode() const noexcept { return as<Mode>(Parameter::mode); }
  /// 0 is C, 11 is B.
  int root() const noexcept { return as<int>(Parameter::root); }
  Scale scale() const noexcept { return as<Scale>(Parameter::scale); }
  MidiUse midi() const noexcept { return as<MidiUse>(Parameter::midi); }
  SpeechUse speech() const noexcept { return as<SpeechUse>(Parameter::speech); }
  DetectorKind detector() const noexcept { return as<DetectorKind>(Parameter::detector); }

  bool operator==(const Settings&) const = default;
};

/// Reads a value as people type it: a number with a decimal point or comma, a choice's word, or on and off.
/// Throws Error, naming the value and what is valid, for anything else or a number out of range.
float parse_value(Parameter parameter, std::string_view text);

/// The text that parse_value() reads back, in every locale.
std::string format_value(Parameter parameter, float value);

}  // namespace pitchwell
