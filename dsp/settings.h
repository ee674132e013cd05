#pragma once

#include <array>
#include <string>
#include <string_view>

#include "dsp/parameters.h"

namespace pitchwell {

/// A value for every parameter, always within its range. Starts at the defaults; copying does not allocate.
class Settings {
 public:
  Settings() noexcept;

  /// Clamps to the range and rounds a choice. A toggle is on above zero. NaN gives the default.
  void set(Parameter parameter, float value) noexcept;

  float operator[](Parameter parameter) const noexcept {
    return values_[static_cast<std::size_t>(parameter)];
  }
  bool is_on(Parameter parameter) const noexcept { return (*this)[parameter] != 0; }

  Mode mode() const noexcept { return static_cast<Mode>(index_of(Parameter::mode)); }
  /// 0 is C, 11 is B.
  int root() const noexcept { return index_of(Parameter::root); }
  Scale scale() const noexcept { return static_cast<Scale>(index_of(Parameter::scale)); }
  MidiUse midi() const noexcept { return static_cast<MidiUse>(index_of(Parameter::midi)); }
  DetectorKind detector() const noexcept { return static_cast<DetectorKind>(index_of(Parameter::detector)); }

  bool operator==(const Settings&) const = default;

 private:
  int index_of(Parameter parameter) const noexcept { return static_cast<int>((*this)[parameter]); }

  std::array<float, parameter_count> values_{};
};

/// Reads a value as people type it: a number with a decimal point or comma, a choice's word, or on and off.
/// Throws Error, naming the value and what is valid, for anything else or a number out of range.
float parse_value(Parameter parameter, std::string_view text);

/// The text that parse_value() reads back, in every locale.
std::string format_value(Parameter parameter, float value);

}  // namespace pitchwell
