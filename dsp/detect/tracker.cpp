#include "dsp/detect/tracker.h"

#include <algorithm>
#include <cmath>
#include <utility>

#include "dsp/detect/make_detector.h"
#include "dsp/signal/smoothing.h"

namespace pitchwell {
namespace {

/// What detecting and refining read before a place.
constexpr double history_seconds = 0.16;
/// The share of the way that the powers go in a step: about 6 ms.
constexpr float power_share = 0.2F;
/// About 60 ms.
constexpr float background_share = 0.022F;
/// A sibilant has less than this share of its power in the band, and what it has is the room's.
constexpr float least_band_share = 0.02F;

// Steps from one detection to the next. A pitch that is clear and holds is kept by refining alone, and
// steady noise needs only a glance; a note that is just beginning is looked for at every step.
constexpr int searching_steps = 2;
constexpr int idle_steps = 6;
constexpr int settled_steps = 10;

/// A voice this clear changes so little in a step that every other measurement can be forecast.
constexpr float steady_clarity = 0.97F;

/// The signal that a detection rests on: a lag and a window.
double detected_seconds(double hz) noexcept {
  return 1 / hz + std::max(1 / hz, 0.007);
}
/// A note is first detected about this long after there is signal enough.
constexpr double detection_delay_seconds = 0.004;

/// A note is heard to go on for about this long past where it can be measured.
constexpr double edge_seconds = 0.015;

/// The window in which a place that has been passed is measured.
double passed_window_seconds(double hz) noexcept {
  return std::max(2.5 / hz, 0.01);
}

float variance(const float* values, int count) noexcept {
  float sum = 0;
  float squares = 0;
#pragma omp simd reduction(+ : sum, squares)
  for (int index = 0; index < count; ++index) {
    sum += values[index];
    squares += values[index] * values[index];
  }
  return (squares - sum * sum / static_cast<float>(count)) / static_cast<float>(count);
}

}  // namespace

Tracker::Tracker(const TimeGrid& grid, int channels, Seconds look_ahead)
    : grid_(grid),
      front_end_(grid, channels, Seconds(history_seconds + look_ahead.value),
                 static_cast<int>(look_ahead.value / grid.step_seconds()) + PitchPath::revised_points),
      forecast_(grid) {
  for (std::size_t kind = 0; kind < detectors_.size(); ++kind) {
    detectors_[kind] = make_detector(static_cast<DetectorKind>(kind), grid.analysis_rate_hz(), Focus::newest);
  }
  set(Settings());
}

void Tracker::reset() noexcept {
  front_end_.reset();
  heard_index_ = glanced_index_ = 0;
  band_power_ = 0;
  full_power_ = 0;
  background_power_ = 0;
  has_hint_ = false;
  holds_ = false;
  is_detecting_step_ = false;
  steps_since_detection_ = 0;
  last_.reset();
  forecast_.reset();
}

void Tracker::set(const Settings& settings) noexcept {
  kind_ = settings.detector();
  front_end_.set(settings[Parameter::min_pitch], settings[Parameter::max_pitch],
                 Decibels(settings[Parameter::gate]));
}

void Tracker::advance(const History& input) noexcept {
  front_end_.advance(input);
  const History& signal = feed().signal();
  const float* const newest = signal.at(0, signal.end() - grid_.step_samples);
  float band = 0;
#pragma omp simd reduction(+ : band)
  for (int index = 0; index < grid_.step_samples; ++index) band += newest[index] * newest[index];
  smooth_toward(band_power_, band / static_cast<float>(grid_.step_samples), power_share);
  // A clear pitch is no sibilant.
  const bool is_settled = this->is_settled();
  float full = is_settled ? band_power_ : 0;
  for (int channel = 0; channel < input.channels() && !is_settled; ++channel) {
    full = std::max(full, variance(input.at(channel, input.end() - grid_.step_frames), grid_.step_frames));
  }
  smooth_toward(full_power_, full, power_share);
  smooth_toward(background_power_, band_power_, background_share);

  // While there is a pitch, steps take turns: one has the note model's work or refines, the next detects.
  // The turns start with the pitch, as the model's ticks do.
  const bool may_detect = is_detecting_step_ && path()[path().newest()].is_voiced;
  is_detecting_step_ = !may_detect;
  if (++steps_since_detection_ < (is_settled ? settled_steps : detection_steps())) return;
  if (path()[path().newest()].is_voiced && !may_detect) return;
  Detector& detector = *detectors_[static_cast<std::size_t>(kind_)];
  const Candidates candidates = band_power_ < least_band_share * full_power_
                                    ? Candidates()
                                    : front_end_.detect(detector, Focus::newest, signal.end(), band_power_);
  has_hint_ = candidates.count > 0 && candidates.items[0].probability > 0.2F;
  // One glance after a long wait is no more evidence of a start than any other.
  const int steps = path()[path().newest()].is_voiced ? steps_since_detection_
                                                      : std::min(steps_since_detection_, searching_steps);
  front_end_.add(candidates, signal.end(), band_power_,
                 Seconds(steps_since_detection_ * grid_.step_seconds()),
                 Seconds(steps * grid_.step_seconds()));
  const PitchPath::Point& point = path()[path().newest()];
  const PitchPath::Point& earlier = path()[path().newest() - 2];
  holds_ = point.is_voiced && earlier.is_voiced && point.candidate->clarity > 0.85F &&
           std::abs(point.candidate->hz - earlier.candidate->hz) < 0.04F * point.candidate->hz;
  steps_since_detection_ = 0;
}

int Tracker::detection_steps() const noexcept {
  if (path()[path().newest()].is_voiced) return searching_steps;
  if (band_power_ > 3 * background_power_) return 1;
  return has_hint_ || band_power_ > 1.5F * background_power_ ? searching_steps : idle_steps;
}

bool Tracker::is_sung(const PitchPath::Point& point) const noexcept {
  // With look-ahead, the singer's first note shows what came before it for what it is.
  return point.is_voiced && !room().is_background(point.power);
}

double Tracker::best_guess_hz(const Candidate& rough) const noexcept {
  // While it is the same pitch, the last fine one is newer than the rough one.
  return last_ && std::abs(last_->hz - rough.hz) < 0.06 * rough.hz ? last_->hz : rough.hz;
}

std::optional<RefinedPitch> Tracker::follow(double sample, const Candidate& rough,
                                            double window_seconds) noexcept {
  const double hz = best_guess_hz(rough);
  const auto fine = front_end_.refine(sample, hz, window_seconds);
  // A strong formant puts lesser peaks beside the true one, and the fine pitch can get caught on one.
  const double samples_apart = grid_.analysis_rate_hz() * std::abs(1 / hz - 1.0 / rough.hz);
  if (samples_apart <= 1 || (fine && fine->clarity >= rough.clarity)) return fine;
  const auto second = front_end_.refine(sample, rough.hz, window_seconds);
  return second && (!fine || second->clarity > fine->clarity) ? second : fine;
}

Heard Tracker::hear(double frame) noexcept {
  const double sample = feed().sample_of(frame);
  const double ahead_samples = static_cast<double>(feed().signal().end()) - sample;
  const bool looks_ahead = ahead_samples > least_look_ahead.value * grid_.analysis_rate_hz();
  if (!looks_ahead) heard_index_ = path().newest();
  const auto index = looks_ahead ? point_at(sample, heard_index_) : heard_index_;
  const float power = looks_ahead ? path()[index.value_or(heard_index_)].power : band_power_;
  if (!index || !path()[*index].is_voiced) {
    last_.reset();
    forecast_.reset();
    return {{}, nearby_period(heard_index_, sample), 0, power};
  }

  const Candidate& rough = *path()[*index].candidate;
  if (looks_ahead) {
    const double window_seconds = passed_window_seconds(best_guess_hz(rough));
    last_ = follow(inside_note(sample, *index, window_seconds), rough, window_seconds);
  } else if (!is_detecting_step_ || !is_settled() || last_->clarity < steady_clarity) {
    last_ = follow(sample, rough, std::max(1 / best_guess_hz(rough), 0.003));
  }
  if (looks_ahead || !last_) forecast_.reset();
  const Hertz frequency(!last_ ? rough.hz : looks_ahead ? last_->hz : forecast_.follow(*last_, sample));
  return {frequency, frequency, last_ ? last_->clarity : rough.clarity, power,
          Hertz(last_ ? last_->hz : rough.hz)};
}

Heard Tracker::glance(double frame, Seconds window) noexcept {
  const double sample = feed().sample_of(frame);
  const float power = feed().power_around(sample);
  const auto index = point_at(sample, glanced_index_);
  if (!index) return {{}, {}, 0, power};
  const Candidate& rough = *path()[*index].candidate;
  const auto fine =
      front_end_.refine(sample, rough.hz, std::max(passed_window_seconds(rough.hz), window.value));
  const Hertz frequency(fine ? fine->hz : rough.hz);
  return {frequency, frequency, rough.clarity, power};
}

std::optional<std::int64_t> Tracker::point_at(double sample, std::int64_t& first) const noexcept {
  const auto later_seconds = [&, period = 1 / grid_.analysis_rate_hz()](std::int64_t index) {
    return (static_cast<double>(path()[index].sample) - sample) * period;
  };
  const auto is_too_early = [&](std::int64_t index) {
    return later_seconds(index) < -detection_delay_seconds / 2;
  };
  first = std::clamp(first, path().oldest(), path().newest());
  while (first > path().oldest() && !is_too_early(first - 1)) --first;
  while (first < path().newest() && is_too_early(first)) ++first;

  std::optional<std::int64_t> chosen;
  double nearest_seconds = 1;
  const double reach_seconds = detected_seconds(front_end_.range().lowest_hz) + detection_delay_seconds;
  for (std::int64_t index = first; index <= path().newest() && later_seconds(index) <= reach_seconds;
       ++index) {
    if (!is_sung(path()[index])) continue;
    const double seconds = detected_seconds(path()[index].candidate->hz);
    const double distance_seconds = std::abs(later_seconds(index) - seconds / 2);
    if (later_seconds(index) > seconds + detection_delay_seconds || distance_seconds >= nearest_seconds)
      continue;
    nearest_seconds = distance_seconds;
    chosen = index;
  }
  return chosen;
}

std::optional<Hertz> Tracker::nearby_period(std::int64_t index, double sample) const noexcept {
  const double before = sample - edge_seconds * grid_.analysis_rate_hz();
  const double after = sample + edge_seconds * grid_.analysis_rate_hz();
  if (room().is_background(path()[index].power)) return std::nullopt;
  std::int64_t first = index;
  while (first > path().oldest() && static_cast<double>(path()[first - 1].sample) >= before) --first;
  while (index < path().newest() && static_cast<double>(path()[index + 1].sample) <= after) ++index;
  return path().likeliest_period(first, index);
}

double Tracker::inside_note(double sample, std::int64_t index, double window_seconds) const noexcept {
  const double lead_seconds =
      window_seconds / 2 - 1.0 / path()[index].candidate->hz - detection_delay_seconds;
  for (; index > path().oldest(); --index) {
    const double earliest =
        static_cast<double>(path()[index].sample) + lead_seconds * grid_.analysis_rate_hz();
    if (earliest < sample) break;
    if (!is_sung(path()[index - 1])) return earliest;
  }
  return sample;
}

}  // namespace pitchwell
