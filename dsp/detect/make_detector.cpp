#include "dsp/detect/make_detector.h"

#include "dsp/detect/yin_detector.h"

namespace pitchwell {

std::unique_ptr<Detector> make_detector(DetectorKind /*kind*/, double analysis_rate_hz, Focus focus) {
  return std::make_unique<YinDetector>(analysis_rate_hz, focus);
}

}  // namespace pitchwell
