#include "apps/command/takes/plugin_render.h"

#include <algorithm>
#include <cmath>
#include <functional>

#include "dsp/correct/held_keys.h"
#include "dsp/engine/aligned_corrector.h"

namespace pitchwell::command {
namespace {

/// Plays what a host would: changes of `target` and of key, and MIDI.
class Cues {
 public:
  Cues(const EditDocument& document, const Melody& melody, const Harmony& harmony, double sample_rate_hz)
      : settings_(document.settings) {
    const auto add = [&](double seconds, std::function<void()> act) {
      cues_.push_back({std::round(seconds * sample_rate_hz), std::move(act)});
    };
    for (const auto& change : melody) {
      const float target = change.note > 0 ? static_cast<float>(change.note) : settings_[Parameter::target];
      add(change.seconds, [this, target] { settings_.set(Parameter::target, target); });
    }
    for (const KeySection& section : harmony.keys) {
      add(&section == harmony.keys.data() ? 0 : section.start_seconds,
          [this, key = section.key.key] { set_key(settings_, key); });
    }
    for (const io::MidiEvent& event : harmony.midi)
      add(event.time_s, [this, message = event.message] { keys_.receive(message); });
    std::ranges::stable_sort(cues_, {}, &Cue::frame);
  }
  Cues(const Cues&) = delete;
  Cues& operator=(const Cues&) = delete;

  /// Gives `corrector` all that is due, and returns the frames until more is.
  double play(AlignedCorrector& corrector) {
    const auto now = static_cast<double>(corrector.frames_written());
    for (; next_ < cues_.size() && cues_[next_].frame <= now; ++next_) cues_[next_].act();
    corrector.set(settings_);
    corrector.hold(keys_.sounding());
    return next_ < cues_.size() ? cues_[next_].frame - now : HUGE_VAL;
  }

 private:
  struct Cue {
    double frame;
    std::function<void()> act;
  };

  Settings settings_;
  HeldKeys keys_;
  std::vector<Cue> cues_;
  std::size_t next_ = 0;
};

}  // namespace

PluginResult render_like_plugin(AudioSource& source, const EditDocument& document, const Melody& melody,
                                AudioSink& sink, const Progress& progress, const Harmony* harmony) {
  const AudioFormat format = source.format();
  const int output_channels = harmony != nullptr ? harmony_channels(format.channels) : format.channels;
  AlignedCorrector corrector(format.sample_rate_hz, format.channels,
                             harmony != nullptr ? std::optional(output_channels) : std::nullopt);
  corrector.set_notes(document.note_list());
  corrector.set_tuning(document.tuning());
  corrector.set(document.voices);
  Cues cues(document, melody, harmony != nullptr ? *harmony : Harmony(), format.sample_rate_hz);
  PluginResult result{false, document.settings};
  Chunk chunk;
  std::vector<float> block(static_cast<std::size_t>(Chunk::most_frames) * output_channels);
  const auto pass_on = [&] {
    while (const int frames =
               static_cast<int>(std::min<std::int64_t>(corrector.frames_ready(), Chunk::most_frames))) {
      corrector.read(chunk, frames);
      chunk.write_interleaved(block.data(), output_channels, frames);
      sink.write(std::span(block).first(static_cast<std::size_t>(frames) * output_channels));
    }
  };
  while (true) {
    const auto wanted = static_cast<std::size_t>(std::min<double>(Chunk::most_frames, cues.play(corrector)));
    const auto frames = static_cast<int>(source.read(std::span(block).first(wanted * format.channels)));
    if (frames == 0) break;
    chunk.read_interleaved(block.data(), format.channels, frames);
    corrector.write(chunk, frames);
    pass_on();
    result.heard_pitch = result.heard_pitch || corrector.meter(Meter::pitch) > 0;
    report(progress, corrector.frames_written());
  }
  corrector.finish();
  pass_on();

  if (document.settings.scale() == Scale::automatic)
    set_key(result.settings, corrector.heard_key().value_or(Key{}));
  return result;
}

}  // namespace pitchwell::command
