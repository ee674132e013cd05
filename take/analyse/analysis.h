#pragma once

#include "dsp/detect/amdf_settings.h"
#include "dsp/settings.h"
#include "take/analyse/contour.h"
#include "take/audio.h"

namespace pitchwell {

/// All that a contour depends on besides the audio.
struct AnalysisSettings {
  /// Takes `detector`, `min-pitch`, `max-pitch` and `gate`.
  static AnalysisSettings from(const Settings& settings, const AmdfSettings& amdf = {}) noexcept;
  /// The reverse of from().
  void copy_to(Settings& settings) const noexcept;

  DetectorKind detector = DetectorKind::yin;
  float min_pitch_hz = info(Parameter::min_pitch).initial;
  float max_pitch_hz = info(Parameter::max_pitch).initial;
  float gate_db = info(Parameter::gate).initial;
  AmdfSettings amdf;

  bool operator==(const AnalysisSettings&) const = default;
};

/// Hears the pitch of a whole take in one pass, holding only seconds of its audio. The result does not depend
/// on how much each read gives. Throws Error for a format that check_stream() refuses, and Cancelled.
Contour analyse_take(AudioSource& source, const AnalysisSettings& settings = {},
                     const Progress& progress = {});

}  // namespace pitchwell
