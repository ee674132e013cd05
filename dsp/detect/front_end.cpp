#include "dsp/detect/front_end.h"

#include <algorithm>

#include "dsp/detect/rasp.h"
#include "dsp/stream_limits.h"

namespace pitchwell {

FrontEnd::FrontEnd(const TimeGrid& grid, int channels, Seconds history, int path_points,
                   Prediction prediction)
    : rate_hz_(grid.analysis_rate_hz()),
      feed_(grid, channels, history.value),
      path_(path_points, prediction),
      refiner_(rate_hz_) {}

void FrontEnd::reset() noexcept {
  feed_.reset();
  room_ = {};
  path_.reset();
}

void FrontEnd::set(float one_end_hz, float other_end_hz, Decibels<float> gate) noexcept {
  const auto [lowest, highest] = std::minmax(one_end_hz, other_end_hz);
  range_ = {std::clamp(lowest, lowest_pitch_hz, highest_pitch_hz),
            std::clamp(highest, lowest_pitch_hz, highest_pitch_hz)};
  gate_power_ = gate.power();
}

Candidates FrontEnd::detect(Detector& detector, Focus focus, std::int64_t sample,
                            float power) const noexcept {
  if (!passes_gate(power) || room_.is_background(power)) return {};
  const int span = detector.span_samples();
  const int before = focus == Focus::newest ? span : span / 2;
  const std::span signal(feed_.signal().at(0, sample - before), span);
  Candidates candidates = detector.analyse(signal, range_);
  // A rasp is looked for in 2.4 periods, which are to lie around the sample as far as they can.
  const auto after = static_cast<int>(1.2 * rate_hz_ / std::max(candidates.items[0].hz, lowest_pitch_hz));
  hear_through_rasp(candidates, signal.first(std::min(before + after, span)), rate_hz_);
  room_.weigh(candidates, power);
  return candidates;
}

void FrontEnd::add(const Candidates& candidates, std::int64_t sample, float power, Seconds elapsed,
                   Seconds weight) noexcept {
  path_.add(candidates, sample, power, weight);
  const PitchPath::Point& point = path_[path_.newest()];
  room_.listen(power,
               point.is_voiced && point.candidate ? std::optional(Hertz(point.candidate->hz)) : std::nullopt,
               elapsed);
}

std::optional<RefinedPitch> FrontEnd::refine(double sample, double guess_hz, double window_seconds) noexcept {
  const History& signal = feed_.signal();
  const std::int64_t start = signal.end() - signal.capacity();
  const std::span<const float> all(signal.at(0, start), static_cast<std::size_t>(signal.capacity()));
  auto fine = refiner_.refine(all, sample - static_cast<double>(start), guess_hz, window_seconds);
  if (fine) fine->centre_sample += static_cast<double>(start);
  return fine;
}

}  // namespace pitchwell
