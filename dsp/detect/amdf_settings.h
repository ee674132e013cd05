#pragma once

#include "dsp/control/control_rows.h"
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

inline const ControlInfo& info(AmdfParameter parameter) noexcept {
  using enum Unit;
  constexpr Group group = Group::detection;
  static constexpr std::array table{
      rows::number(group, "block", "Block", {milliseconds, 10, 100, 40}, "Length of signal compared"),
      rows::number(group, "steps", "Steps", {none, 1, 16, 2}, "Analyses in each block's length"),
      rows::number(group, "peak-threshold", "Peak threshold", {percent, 0, 100, 25},
                   "Lowest peak that counts"),
      rows::number(group, "harmonic-deviation", "Harmonic deviation", {percent, 0, 50, 20},
                   "How far a peak may lie from a multiple of the period"),
      rows::number(group, "harmonic-ratio", "Harmonic ratio", {percent, 0, 100, 60},
                   "Share of the peaks that must lie near a multiple"),
      rows::number(group, "history", "History", {milliseconds, 0, 1000, 80},
                   "Past pitch from which the next is predicted"),
      rows::number(group, "prediction-tolerance", "Prediction tolerance", {percent, 0, 100, 30},
                   "How far the pitch may lie from that prediction"),
  };
  return table[static_cast<std::size_t>(parameter)];
}

using AmdfSettings =
    ParameterValues<AmdfParameter, static_cast<std::size_t>(AmdfParameter::prediction_tolerance) + 1>;

}  // namespace pitchwell
