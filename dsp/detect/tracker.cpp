#include "dsp/detect/tracker.h"

#include <algorithm>
#include <cmath>

#include "dsp/detect/make_detector.h"

namespace pitchwell {
namespace {

constexpr double history_seconds = 0.16;
/// With less input than this past the place being played, there is no look-ahead to speak of.
constexpr double look_ahead_seconds = 0.012;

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
  band_power_ += 0.2F * (band / static_cast<float>(grid_.step_samples) - band_power_);
  full_power_ += 0.2F * (full - full_power_);

  // A pitch that is clear and holds needs looking for less often than one that is just beginning.
  const PitchPath::Point& point = path_.point(0);
  const bool settled = point.clarity > 0.9F && std::abs(point.note - path_.point(2).note) < 0.5F;
  if (++steps_since_detection_ < (settled ? 5 : 2)) return;
  path_.add(detect(), signal.end(), static_cast<float>(steps_since_detection_ * grid_.step_seconds()));
  steps_since_detection_ = 0;
}

Candidates Tracker::detect() noexcept {
  // A sibilant has next to nothing in the band, and what it has is the room's.
  if (band_power_ < gate_power_ || band_power_ < 0.02F * full_power_) return {};
  Detector& detector = *detectors_[static_cast<std::size_t>(kind_)];
  const History& signal = feed_.signal();
  const int span = detector.span_samples();
  return detector.analyse({signal.at(0, signal.end() - span), static_cast<std::size_t>(span)}, range_);
}

RefinedPitch Tracker::refine(double sample, const PitchPath::Point& rough, double window_seconds) noexcept {
  const double rough_hz = rough.hz;
  const History& signal = feed_.signal();
  const std::int64_t start = signal.end() - signal.capacity();
  const std::span<const float> all(signal.at(0, start), static_cast<std::size_t>(signal.capacity()));
  // The last fine pitch is the better guess while it is the same pitch, since the rough one is older.
  const bool continues = std::abs(last_.hz - rough_hz) < 0.06 * rough_hz;
  const double hz = continues ? last_.hz : rough_hz;
  const double place = sample - static_cast<double>(start);
  RefinedPitch fine = refiner_.refine(all, place, hz, window_seconds);
  // A strong formant puts lesser peaks beside the true one, and the fine pitch can get caught on one.
  const double samples_apart = grid_.analysis_rate_hz() * std::abs(1 / hz - 1 / rough_hz);
  if (continues && samples_apart > 1 && fine.clarity < rough.clarity) {
    const RefinedPitch second = refiner_.refine(all, place, rough_hz, window_seconds);
    if (second.clarity > fine.clarity) fine = second;
  }
  fine.centre_sample += static_cast<double>(start);
  return fine;
}

Heard Tracker::hear(double frame) noexcept {
  const double sample = feed_.sample_of(frame);
  const double ahead_samples = static_cast<double>(feed_.signal().end()) - sample;
  const Heard heard =
      ahead_samples > 0.02 * grid_.analysis_rate_hz() ? hear_behind(sample) : hear_newest(sample);
  if (heard.hz == 0) last_ = {}, forecast_.reset();
  return heard;
}

Heard Tracker::hear_newest(double sample) noexcept {
  const PitchPath::Point& rough = path_.point(0);
  if (rough.hz == 0) return {};
  const double hz = std::abs(last_.hz - rough.hz) < 0.06 * rough.hz ? last_.hz : rough.hz;
  last_ = refine(sample, rough, std::max(1.2 / hz, 0.004));
  if (last_.hz == 0) {
    forecast_.reset();
    return {rough.hz, rough.clarity, {}};
  }
  return {forecast_.follow(last_, sample), last_.clarity, {}};
}

Heard Tracker::hear_behind(double sample) noexcept {
  const double rate = grid_.analysis_rate_hz();
  const auto reach = [&](const PitchPath::Point& point) {
    return rate / point.hz + std::max(rate / point.hz, 0.007 * rate);
  };
  // The detection whose signal is centred nearest to the place, of those that reach it.
  int chosen = -1;
  double nearest = 1e30;
  for (int age = 0; age + 1 < PitchPath::length; ++age) {
    const PitchPath::Point& point = path_.point(age);
    const double past = static_cast<double>(point.end_sample) - sample;
    if (past < -0.002 * rate) break;
    if (point.hz == 0 || past > reach(point) + 0.004 * rate) continue;
    const double distance = std::abs(past - reach(point) / 2);
    if (distance < nearest) nearest = distance, chosen = age;
  }
  if (chosen < 0) return {};
  const PitchPath::Point& rough = path_.point(chosen);
  const double hz = std::abs(last_.hz - rough.hz) < 0.06 * rough.hz ? last_.hz : rough.hz;
  const double doubt = std::min(1.0, (1 - rough.clarity) * 10.0);
  const double window = std::max(2.5 / hz, 0.01) + doubt * 0.0;

  // At the start of a note, measure where the voice has begun.
  double place = sample + 0 * rate;
  for (int age = chosen; age + 1 < PitchPath::length; ++age) {
    const PitchPath::Point& point = path_.point(age);
    const double from = static_cast<double>(point.end_sample) + (window * 0.5 - 1 / hz - 0.004) * rate;
    if (from < place) break;
    if (path_.point(age + 1).hz != 0) continue;
    place = from;
    break;
  }
  const RefinedPitch fine = refine(place, rough, window);
  last_ = fine;
  return {fine.hz > 0 ? fine.hz : rough.hz, fine.hz > 0 ? fine.clarity : rough.clarity,
          trace_ahead(chosen, sample)};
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
