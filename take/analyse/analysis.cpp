#include "take/analyse/analysis.h"

#include <algorithm>
#include <array>
#include <cmath>
#include <numbers>

#include "dsp/detect/amdf_detector.h"
#include "dsp/detect/make_detector.h"
#include "dsp/signal/decibels.h"
#include "dsp/signal/flush_denormals.h"
#include "dsp/signal/sanitise.h"
#include "dsp/signal/stream_check.h"
#include "take/analyse/pitch_tracer.h"

namespace pitchwell {
namespace {

// The detector runs about every 11 ms.
constexpr std::size_t usual_stride_points = 4;

std::size_t stride_points(const AnalysisSettings& settings, const Timeline& timeline) {
  if (settings.detector != DetectorKind::amdf) return usual_stride_points;
  const double seconds = settings.amdf[AmdfParameter::block] / 1000.0 / settings.amdf[AmdfParameter::steps];
  return std::max<std::size_t>(timeline.points_in(std::clamp(seconds, 0.0, 0.1)), 1);
}

std::unique_ptr<Detector> detector_for(const AnalysisSettings& settings, const TimeGrid& grid) {
  if (settings.detector == DetectorKind::amdf) {
    return std::make_unique<AmdfDetector>(grid.analysis_rate_hz(), Focus::centre, settings.amdf);
  }
  return make_detector(settings.detector, grid.analysis_rate_hz(), Focus::centre);
}

Prediction prediction_for(const AnalysisSettings& settings) {
  if (settings.detector != DetectorKind::amdf) return {};
  return {settings.amdf[AmdfParameter::history] / 1000.0,
          settings.amdf[AmdfParameter::prediction_tolerance] / 100.0};
}

/// Detects, finds the path and traces it, each a little behind the one before.
class Analyser {
 public:
  Analyser(AudioFormat format, const AnalysisSettings& settings)
      : grid_(format.sample_rate_hz),
        timeline_{format, 0, steps_a_point * grid_.step_frames},
        stride_points_(stride_points(settings, timeline_)),
        input_(format.channels, 4 * grid_.step_frames),
        front_end_(grid_, format.channels,
                   Seconds(timeline_.seconds_at(stride_points_) * PitchPath::revised_points +
                           4 * PitchTracer::reach_seconds),
                   2 * PitchPath::revised_points, prediction_for(settings)),
        detector_(detector_for(settings, grid_)),
        tracer_(front_end_, grid_, timeline_.hop_frames, stride_points_),
        rows_(static_cast<std::size_t>(format.channels * grid_.step_frames)) {
    front_end_.set(settings.min_pitch_hz, settings.max_pitch_hz, Decibels(settings.gate_db));
  }

  void push(std::span<const float> samples) {
    const int channels = timeline_.format.channels;
    const FlushDenormals flush;
    while (!samples.empty()) {
      const int frames =
          std::min(static_cast<int>(samples.size()) / channels, grid_.step_frames - filled_frames_);
      for (int channel = 0; channel < channels; ++channel) {
        float* const row = &rows_[channel * grid_.step_frames + filled_frames_];
        for (int frame = 0; frame < frames; ++frame) row[frame] = samples[frame * channels + channel];
      }
      samples = samples.subspan(frames * channels);
      filled_frames_ += frames;
      if (filled_frames_ == grid_.step_frames) step();
    }
  }

  Contour finish(std::int64_t frames) {
    timeline_.frames = frames;
    const double tail_seconds = PitchTracer::reach_seconds + 2 * timeline_.seconds_at(stride_points_);
    push(std::vector<float>(
        static_cast<std::size_t>(grid_.frames_in(tail_seconds) * timeline_.format.channels)));
    tracer_.trace(timeline_.points());
    Contour contour = tracer_.finish(timeline_);
    hiss_.resize(timeline_.points());
    contour.hiss = std::move(hiss_);
    return contour;
  }

 private:
  void step() {
    sanitise(rows_.data(), rows_.data(), static_cast<int>(rows_.size()));
    std::array<const float*, most_channels> rows{};
    for (int channel = 0; channel < input_.channels(); ++channel)
      rows[channel] = &rows_[channel * grid_.step_frames];
    input_.append(rows.data(), grid_.step_frames);
    front_end_.advance(input_);
    filled_frames_ = 0;
    measure_hiss();
    observe();
  }

  void measure_hiss() {
    const int frames = grid_.step_frames;
    float sum = 0;
    for (int channel = 0; channel < input_.channels(); ++channel) {
      const float* const row = input_.at(channel, input_.end() - frames - 1);
#pragma omp simd reduction(+ : sum)
      for (int frame = 0; frame < frames; ++frame)
        sum += (row[frame + 1] - row[frame]) * (row[frame + 1] - row[frame]);
    }
    const double gain = grid_.sample_rate_hz / (2 * std::numbers::pi * 1000);
    hiss_.resize(input_.end() / timeline_.hop_frames + 1);
    hiss_.back() += sum * static_cast<float>(gain * gain / (timeline_.hop_frames * input_.channels()));
  }

  /// Runs the detector for the next moment, once the signal around it is there.
  void observe() {
    const AnalysisFeed& feed = front_end_.feed();
    const auto point = static_cast<std::size_t>(front_end_.path().newest() + 1) * stride_points_;
    const double sample = feed.sample_of(static_cast<double>(timeline_.frame_at(point)));
    const std::int64_t centre = std::llround(sample);
    if (centre + detector_->span_samples() / 2 + 8 * grid_.step_samples >= feed.signal().end()) return;
    const float power = feed.power_around(sample);
    const Seconds elapsed(timeline_.seconds_at(stride_points_));
    front_end_.add(front_end_.detect(*detector_, Focus::centre, centre, power), centre, power, elapsed,
                   elapsed);
    const std::int64_t final_points = front_end_.path().newest() - PitchPath::revised_points;
    if (final_points > 0) tracer_.trace(static_cast<std::size_t>(final_points) * stride_points_);
  }

  TimeGrid grid_;
  Timeline timeline_;
  /// The points from one run of the detector to the next.
  std::size_t stride_points_;
  History input_;
  FrontEnd front_end_;
  std::unique_ptr<Detector> detector_;
  PitchTracer tracer_;
  /// The step being filled, one channel after the other.
  std::vector<float> rows_;
  int filled_frames_ = 0;
  std::vector<float> hiss_;
};

}  // namespace

AnalysisSettings AnalysisSettings::from(const Settings& settings, const AmdfSettings& amdf) noexcept {
  return {settings.detector(), settings[Parameter::min_pitch], settings[Parameter::max_pitch],
          settings[Parameter::gate], amdf};
}

void AnalysisSettings::copy_to(Settings& settings) const noexcept {
  settings.set(Parameter::detector, static_cast<float>(detector));
  settings.set(Parameter::min_pitch, min_pitch_hz);
  settings.set(Parameter::max_pitch, max_pitch_hz);
  settings.set(Parameter::gate, gate_db);
}

Contour analyse_take(AudioSource& source, const AnalysisSettings& settings, const Progress& progress) {
  constexpr std::size_t block_frames = 16384;
  const AudioFormat format = source.format();
  check_stream(format.sample_rate_hz, format.channels);
  Analyser analyser(format, settings);
  std::vector<float> block(block_frames * format.channels);
  std::int64_t frames = 0;
  while (const std::size_t count = source.read(block)) {
    analyser.push(std::span(block).first(count * format.channels));
    frames += static_cast<std::int64_t>(count);
    report(progress, frames);
  }
  return analyser.finish(frames);
}

}  // namespace pitchwell
