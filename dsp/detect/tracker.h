#pragma once

#include <array>
#include <memory>
#include <optional>

#include "dsp/detect/front_end.h"
#include "dsp/detect/pitch_forecast.h"
#include "dsp/settings.h"

namespace pitchwell {

struct Heard {
  /// Empty when unvoiced.
  std::optional<Hertz> frequency;
  /// That, or else a pitch good enough to transpose by but not to correct: at the edge of a note, in a creak,
  /// or above the range.
  std::optional<Hertz> period;
  float confidence = 0;
  /// The mean square of the analysis signal.
  float power = 0;
  /// The newest pitch that was really measured. Without look-ahead, `frequency` is a forecast from it.
  std::optional<Hertz> measured{};
};

/// Follows the pitch of a stream. A detector runs every few steps and a PitchPath picks among its
/// candidates; each step, the pick is refined for the very place that is being played. A pitch measured
/// elsewhere would leave vibrato in, so when that place is too new to measure, the last slope is continued.
class Tracker {
 public:
  /// With less input than this past a place, there is no look-ahead to speak of.
  static constexpr Seconds least_look_ahead{0.02};

  /// It can hear places as far as `look_ahead` before the newest input.
  Tracker(const TimeGrid& grid, int channels, Seconds look_ahead);

  void reset() noexcept;
  /// Takes the detector, the range and the gate.
  void set(const Settings& settings) noexcept;
  /// Call once each time `input` has grown by a whole step.
  void advance(const History& input) noexcept;
  /// The pitch at the frame being played. Call once a step.
  Heard hear(double frame) noexcept;
  /// The mean pitch in a window around any other frame, as far as it is known by now.
  Heard glance(double frame, Seconds window) noexcept;
  const Room& room() const noexcept { return front_end_.room(); }

 private:
  const AnalysisFeed& feed() const noexcept { return front_end_.feed(); }
  const PitchPath& path() const noexcept { return front_end_.path(); }
  bool is_settled() const noexcept { return holds_ && last_ && last_->clarity > 0.8F; }
  int detection_steps() const noexcept;
  bool is_sung(const PitchPath::Point& point) const noexcept;
  /// The sung point whose signal is centred nearest to `sample`, of those that reach it. `first` is moved to
  /// the earliest point that could.
  std::optional<std::int64_t> point_at(double sample, std::int64_t& first) const noexcept;
  /// For an unvoiced place at which the point `index` was detected.
  std::optional<Hertz> nearby_period(std::int64_t index, double sample) const noexcept;
  /// At the start of a note, the first place at which a window holds only the voice; otherwise `sample`.
  double inside_note(double sample, std::int64_t index, double window_seconds) const noexcept;
  std::optional<RefinedPitch> follow(double sample, const Candidate& rough, double window_seconds) noexcept;
  double best_guess_hz(const Candidate& rough) const noexcept;

  TimeGrid grid_;
  FrontEnd front_end_;
  std::array<std::unique_ptr<Detector>, 3> detectors_;
  PitchForecast forecast_;

  DetectorKind kind_ = DetectorKind::yin;

  /// Running mean squares of the analysis signal and of the whole input.
  float band_power_ = 0;
  float full_power_ = 0;
  /// A slower mean of band_power_, against which a start stands out.
  float background_power_ = 0;
  /// The last detection had a candidate worth a second look.
  bool has_hint_ = false;
  /// The last detections found the same clear pitch.
  bool holds_ = false;
  /// Every other step, counted from the start of the stream.
  bool is_detecting_step_ = false;
  int steps_since_detection_ = 0;

  std::optional<RefinedPitch> last_;
  /// Where hear() and glance() last were on the path.
  std::int64_t heard_index_ = 0;
  std::int64_t glanced_index_ = 0;
};

}  // namespace pitchwell
