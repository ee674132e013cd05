#include "apps/command/plugin_render.h"

#include <algorithm>
#include <array>
#include <cmath>
#include <vector>

#include "dsp/corrector.h"
#include "dsp/take/take_scale.h"

namespace pitchwell::command {
namespace {

/// Short enough that the pitch meter misses no note.
constexpr std::int64_t block_frames = 512;

/// Corrector for interleaved audio, without its delay.
class AlignedCorrector {
 public:
  AlignedCorrector(AudioFormat format, const EditDocument& document, AudioSink& sink)
      : corrector_(format.sample_rate_hz, format.channels),
        channels_(format.channels),
        sink_(sink),
        planes_(block_frames * channels_) {
    corrector_.set(document.settings);
    corrector_.set_notes(document_notes(document));
    corrector_.set_tuning(document_tuning(document));
    corrector_.reset();
    frames_to_drop_ = corrector_.latency_frames();
  }

  Corrector& corrector() noexcept { return corrector_; }

  /// At most block_frames. Overwrites `samples`.
  void process(std::span<float> samples) {
    const std::size_t frames = samples.size() / channels_;
    std::array<float*, most_channels> planes{};
    for (std::size_t channel = 0; channel < channels_; ++channel) {
      planes[channel] = &planes_[channel * block_frames];
      for (std::size_t frame = 0; frame < frames; ++frame)
        planes[channel][frame] = samples[frame * channels_ + channel];
    }
    corrector_.process(planes.data(), planes.data(), frames);
    for (std::size_t channel = 0; channel < channels_; ++channel) {
      for (std::size_t frame = 0; frame < frames; ++frame)
        samples[frame * channels_ + channel] = planes[channel][frame];
    }
    const std::size_t dropped = std::min(frames, frames_to_drop_);
    frames_to_drop_ -= dropped;
    sink_.write(samples.subspan(dropped * channels_));
  }

  void drain() {
    for (std::int64_t left = corrector_.latency_frames(); left > 0; left -= block_frames) {
      std::vector<float> silence(std::min(left, block_frames) * channels_);
      process(silence);
    }
  }

 private:
  Corrector corrector_;
  std::size_t channels_;
  AudioSink& sink_;
  std::vector<float> planes_;
  std::size_t frames_to_drop_ = 0;
};

}  // namespace

PluginResult render_like_plugin(AudioSource& source, const EditDocument& document, const Melody& melody,
                                AudioSink& sink, const Progress& progress) {
  const AudioFormat format = source.format();
  AlignedCorrector aligned(format, document, sink);
  Corrector& corrector = aligned.corrector();
  PluginResult result{false, document.settings};
  std::vector<float> block(block_frames * format.channels);
  auto change = melody.begin();
  for (std::int64_t position = 0;;) {
    const auto frames_to_change = [&] {
      return std::round(change->seconds * format.sample_rate_hz) - static_cast<double>(position);
    };
    for (; change != melody.end() && frames_to_change() <= 0; ++change) {
      corrector.set(Parameter::target, change->note > 0 ? static_cast<float>(change->note)
                                                        : document.settings[Parameter::target]);
    }
    const double wanted =
        change == melody.end() ? block_frames : std::min<double>(block_frames, frames_to_change());
    const std::size_t frames =
        source.read(std::span(block).first(static_cast<std::size_t>(wanted) * format.channels));
    if (frames == 0) break;
    aligned.process(std::span(block).first(frames * format.channels));
    result.heard_pitch = result.heard_pitch || corrector.meter(Meter::pitch) > 0;
    position += static_cast<std::int64_t>(frames);
    report(progress, position);
  }
  aligned.drain();

  if (document.settings.scale() == Scale::automatic) {
    const Key key = corrector.heard_key().value_or(Key{});
    result.settings.set(Parameter::root, static_cast<float>(key.root));
    result.settings.set(Parameter::scale, static_cast<float>(key.scale));
  }
  return result;
}

}  // namespace pitchwell::command
