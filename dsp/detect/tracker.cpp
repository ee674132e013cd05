#include "dsp/detect/tracker.h"

#include <algorithm>
#include <cmath>

#include "dsp/detect/make_detector.h"
#include "dsp/signal/smoothing.h"

namespace pitchwell {
namespace {

constexpr double history_seconds = 0.16;
/// With less input than this past the place being played, there is no look-ahead to speak of.
constexpr double look_ahead_seconds = 0.02;
/// The share of the way that the powers go in a step: about 6 ms.
constexpr float power_share = 0.2F;
/// About 60 ms.
constexpr float background_share = 0.022F;
/// A sibilant has less than this share of its power in the band, and what it has is the room's.
constexpr float least_band_share = 0.02F;

// Steps from one detection to the next. A pitch that is clear and holds is kept by refining alone, and
// steady noise needs only a glance; a note that is just beginning is looked for at every step.
constexpr int searching_steps = 2;
constexpr int settled_steps = 6;

/// The signal that a detection rests on: a lag and a window.
double detected_seconds(const PitchPath::Point& point) noexcept {
  return 1.0 / point.hz + std::max(1.0 / point.hz, 0.007);
}
/// A note is first detected about this long after there is signal enough.
constexpr double detection_delay_seconds = 0.004;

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

Tracker::Tracker(const TimeGrid& grid, int channels)
    : grid_(grid),
      feed_(grid, channels, history_seconds),
      refiner_(grid.analysis_rate_hz()),
      forecast_(grid) {
  for (std::size_t kind = 0; kind < detectors_.size(); ++kind) {
    detectors_[kind] = make_detector(static_cast<DetectorKind>(kind), grid.analysis_rate_hz(), Focus::newest);
  }
  set(Settings());
}

void Tracker::reset() noexcept {
  feed_.reset();
  path_.reset();
  band_power_ = 0;
  full_power_ = 0;
  background_power_ = 0;
  has_hint_ = false;
  steps_since_detection_ = 0;
  last_ = {};
  forecast_.reset();
}

void Tracker::set(const Settings& settings) noexcept {
  kind_ = settings.detector();
  const float first = settings[Parameter::min_pitch];
  const float second = settings[Parameter::max_pitch];
  range_ = {std::min(first, second), std::max(first, second)};
  gate_power_ = std::pow(10.0F, settings[Parameter::gate] / 10);
}

void Tracker::advance(const History& input) noexcept {
  feed_.advance(input);
  const History& signal = feed_.signal();
  const float* const newest = signal.at(0, signal.end() - grid_.step_samples);
  float band = 0;
#pragma omp simd reduction(+ : band)
  for (int index = 0; index < grid_.step_samples; ++index) band += newest[index] * newest[index];
  float full = 0;
  for (int channel = 0; channel < input.channels(); ++channel) {
    full = std::max(full, variance(input.at(channel, input.end() - grid_.step_frames), grid_.step_frames));
  }
  smooth_toward(band_power_, band / static_cast<float>(grid_.step_samples), power_share);
  smooth_toward(full_power_, full, power_share);
  smooth_toward(background_power_, band_power_, background_share);

  if (++steps_since_detection_ < detection_steps()) return;
  const Candidates candidates = detect();
  has_hint_ = candidates.count > 0 && candidates.items[0].probability > 0.2F;
  // One glance after a long wait is no more evidence of a start than any other.
  const int steps =
      path_.point(0).hz > 0 ? steps_since_detection_ : std::min(steps_since_detection_, searching_steps);
  path_.add(candidates, signal.end(), static_cast<float>(steps * grid_.step_seconds()));
  steps_since_detection_ = 0;
}

int Tracker::detection_steps() const noexcept {
  const PitchPath::Point& point = path_.point(0);
  if (point.hz > 0) {
    const bool is_clear = point.clarity > 0.85F && last_.clarity > 0.8F;
    return is_clear && std::abs(point.note - path_.point(2).note) < 0.7F ? settled_steps : searching_steps;
  }
  if (band_power_ > 3 * background_power_) return 1;
  return has_hint_ || band_power_ > 1.5F * background_power_ ? searching_steps : settled_steps;
}

Candidates Tracker::detect() noexcept {
  if (band_power_ < gate_power_ || band_power_ < least_band_share * full_power_) return {};
  Detector& detector = *detectors_[static_cast<std::size_t>(kind_)];
  const History& signal = feed_.signal();
  const int span = detector.span_samples();
  return detector.analyse({signal.at(0, signal.end() - span), static_cast<std::size_t>(span)}, range_);
}

double Tracker::best_guess_hz(const PitchPath::Point& rough) const noexcept {
  // While it is the same pitch, the last fine one is newer than the rough one.
  return std::abs(last_.hz - rough.hz) < 0.06 * rough.hz ? last_.hz : rough.hz;
}

RefinedPitch Tracker::refine(double sample, const PitchPath::Point& rough, double window_seconds) noexcept {
  const History& signal = feed_.signal();
  const std::int64_t start = signal.end() - signal.capacity();
  const std::span<const float> all(signal.at(0, start), static_cast<std::size_t>(signal.capacity()));
  const double hz = best_guess_hz(rough);
  const double place = sample - static_cast<double>(start);
  RefinedPitch fine = refiner_.refine(all, place, hz, window_seconds);
  // A strong formant puts lesser peaks beside the true one, and the fine pitch can get caught on one.
  const double samples_apart = grid_.analysis_rate_hz() * std::abs(1 / hz - 1.0 / rough.hz);
  if (samples_apart > 1 && fine.clarity < rough.clarity) {
    const RefinedPitch second = refiner_.refine(all, place, rough.hz, window_seconds);
    if (second.clarity > fine.clarity) fine = second;
  }
  fine.centre_sample += static_cast<double>(start);
  return fine;
}

Heard Tracker::hear(double frame) noexcept {
  const double sample = feed_.sample_of(frame);
  const double ahead_samples = static_cast<double>(feed_.signal().end()) - sample;
  const bool looks_ahead = ahead_samples > look_ahead_seconds * grid_.analysis_rate_hz();
  const int age = looks_ahead ? age_at(sample) : 0;
  const PitchPath::Point& rough = path_.point(age);
  if (age < 0 || rough.hz == 0) {
    last_ = {};
    forecast_.reset();
    return {};
  }

  const double period_seconds = 1 / best_guess_hz(rough);
  if (looks_ahead) {
    const double window_seconds = std::max(2.5 * period_seconds, 0.01);
    last_ = refine(inside_note(sample, age, window_seconds), rough, window_seconds);
  } else {
    last_ = refine(sample, rough, std::max(period_seconds, 0.003));
  }
  if (looks_ahead || last_.hz == 0) forecast_.reset();
  const auto notes_ahead = looks_ahead ? trace_ahead(age, sample) : std::span<const float>();
  if (last_.hz == 0) return {Hertz(rough.hz), rough.clarity, notes_ahead};
  return {Hertz(looks_ahead ? last_.hz : forecast_.follow(last_, sample)), last_.clarity, notes_ahead};
}

int Tracker::age_at(double sample) const noexcept {
  int chosen = -1;
  double nearest_seconds = 1;
  for (int age = 0; age + 1 < PitchPath::length; ++age) {
    const PitchPath::Point& point = path_.point(age);
    const double later_seconds = (static_cast<double>(point.end_sample) - sample) / grid_.analysis_rate_hz();
    if (later_seconds < -detection_delay_seconds / 2) break;
    if (point.hz == 0 || later_seconds > detected_seconds(point) + detection_delay_seconds) continue;
    const double distance_seconds = std::abs(later_seconds - detected_seconds(point) / 2);
    if (distance_seconds >= nearest_seconds) continue;
    nearest_seconds = distance_seconds;
    chosen = age;
  }
  return chosen;
}

double Tracker::inside_note(double sample, int age, double window_seconds) const noexcept {
  const double lead_seconds = window_seconds / 2 - 1.0 / path_.point(age).hz - detection_delay_seconds;
  for (; age + 1 < PitchPath::length; ++age) {
    const double earliest =
        static_cast<double>(path_.point(age).end_sample) + lead_seconds * grid_.analysis_rate_hz();
    if (earliest < sample) break;
    if (path_.point(age + 1).hz == 0) return earliest;
  }
  return sample;
}

std::span<const float> Tracker::trace_ahead(int age, double sample) noexcept {
  const double lead = static_cast<double>(path_.point(age).end_sample) - sample;
  std::size_t count = 0;
  for (; count < notes_ahead_.size(); ++count) {
    const double end = sample + lead + static_cast<double>((count + 1) * grid_.step_samples);
    while (age >= 0 && static_cast<double>(path_.point(age).end_sample) < end) --age;
    if (age < 0 || path_.point(age).hz == 0) break;
    notes_ahead_[count] = path_.point(age).note;
  }
  return {notes_ahead_.data(), count};
}

}  // namespace pitchwell
