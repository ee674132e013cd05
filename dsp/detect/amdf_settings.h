#pragma once

#include "dsp/parameter_values.h"

namespace pitchwell {

/// How the amdf detector hears a whole take.
enum class AmdfParameter {
  block,
  steps,
  peak_threshold,
  harmonic_deviation,
  harmonic_ratio,
  history,
  prediction_tolerance
};

inline constexpr std::size_t amdf_parameter_count =
    static_cast<std::size_t>(AmdfParameter::prediction_tolerance) + 1;

const ControlInfo& info(AmdfParameter parameter) noexcept;

using AmdfSettings = ParameterValues<AmdfParameter, amdf_parameter_count>;

}  // namespace pitchwell
