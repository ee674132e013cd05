#pragma once

#include <bitset>
#include <optional>
#include <span>
#include <string_view>

#include "dsp/settings.h"
#include "dsp/voice_settings.h"

namespace pitchwell {

inline constexpr std::size_t all_parameter_count = parameter_count + voice_parameter_count;

/// A Parameter or a VoiceParameter, for wrappers, which treat both alike.
class AnyParameter {
 public:
  constexpr AnyParameter(Parameter parameter = {}) noexcept : index_(static_cast<std::size_t>(parameter)) {}
  constexpr AnyParameter(VoiceParameter parameter) noexcept
      : index_(parameter_count + static_cast<std::size_t>(parameter)) {}
  /// Below all_parameter_count. It is not permanent, so nothing stored may hold it.
  constexpr explicit AnyParameter(std::size_t index) noexcept : index_(index) {}
  constexpr explicit operator std::size_t() const noexcept { return index_; }

  constexpr std::size_t index() const noexcept { return index_; }
  constexpr bool is_for_voices() const noexcept { return index_ >= parameter_count; }
  constexpr bool operator==(const AnyParameter&) const = default;

  /// Calls `action` with it as what it is.
  decltype(auto) visit(const auto& action) const {
    return is_for_voices() ? action(static_cast<VoiceParameter>(index_ - parameter_count))
                           : action(static_cast<Parameter>(index_));
  }

 private:
  std::size_t index_;
};

/// By AnyParameter::index().
using ParameterSet = std::bitset<all_parameter_count>;

inline const ControlInfo& info(AnyParameter parameter) noexcept {
  return parameter.visit([](auto which) -> const ControlInfo& { return info(which); });
}

/// The corrector's, and then the voices'.
inline constexpr auto all_parameters = rows_of<AnyParameter, all_parameter_count>;

constexpr std::span<const AnyParameter> parameters_of(bool has_voices) noexcept {
  return std::span(all_parameters).first(has_voices ? all_parameter_count : parameter_count);
}

/// The heading under which the voices' parameters are listed.
inline constexpr std::string_view voices_label = "Harmony";

inline std::optional<AnyParameter> find_any_parameter(std::string_view name) noexcept {
  for (const AnyParameter parameter : all_parameters) {
    if (info(parameter).name == name) return parameter;
  }
  return std::nullopt;
}

}  // namespace pitchwell
