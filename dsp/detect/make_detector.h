#pragma once

#include <memory>

#include "dsp/detect/detector.h"
#include "dsp/parameters.h"

namespace pitchwell {

std::unique_ptr<Detector> make_detector(DetectorKind kind, double analysis_rate_hz, Focus focus);

}  // namespace pitchwell
