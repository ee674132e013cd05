#include "dsp/detect/make_detector.h"

#include "dsp/detect/amdf_detector.h"
#include "dsp/detect/peak_detector.h"
#include "dsp/detect/yin_detector.h"

namespace pitchwell {

std::unique_ptr<Detector> make_detector(DetectorKind kind, double analysis_rate_hz, Focus focus) {
  if (kind == DetectorKind::amdf) return std::make_unique<AmdfDetector>(analysis_rate_hz, focus);
  if (kind == DetectorKind::peak) return std::make_unique<PeakDetector>(analysis_rate_hz, focus);
  return std::make_unique<YinDetector>(analysis_rate_hz, focus);
}

}  // namespace pitchwell
