#include "dsp/detect/amdf_settings.h"

#include "dsp/control/control_rows.h"

namespace pitchwell {
namespace {

using namespace rows;

constexpr std::array<ControlInfo, amdf_parameter_count> amdf_rows{
    number(Group::detection, "block", "Block", {Unit::milliseconds, 10, 100, 40},
           "Length of signal compared"),
    number(Group::detection, "steps", "Steps", {Unit::none, 1, 16, 2}, "Analyses in each block's length"),
    number(Group::detection, "peak-threshold", "Peak threshold", {Unit::percent, 0, 100, 25},
           "Lowest peak that counts"),
    number(Group::detection, "harmonic-deviation", "Harmonic deviation", {Unit::percent, 0, 50, 20},
           "How far a peak may lie from a multiple of the period"),
    number(Group::detection, "harmonic-ratio", "Harmonic ratio", {Unit::percent, 0, 100, 60},
           "Share of the peaks that must lie near a multiple"),
    number(Group::detection, "history", "History", {Unit::milliseconds, 0, 1000, 80},
           "Past pitch from which the next is predicted"),
    number(Group::detection, "prediction-tolerance", "Prediction tolerance", {Unit::percent, 0, 100, 30},
           "How far the pitch may lie from that prediction"),
};

}  // namespace

const ControlInfo& info(AmdfParameter parameter) noexcept {
  return amdf_rows[static_cast<std::size_t>(parameter)];
}

}  // namespace pitchwell
