#include "apps/command/takes/plugin_render.h"

#include <algorithm>
#include <cmath>
#include <vector>

#include "dsp/engine/aligned_corrector.h"

namespace pitchwell::command {

PluginResult render_like_plugin(AudioSource& source, const EditDocument& document, const Melody& melody,
                                AudioSink& sink, const Progress& progress) {
  const AudioFormat format = source.format();
  AlignedCorrector corrector(format.sample_rate_hz, format.channels);
  corrector.set_notes(document.note_list());
  corrector.set_tuning(document.tuning());
  Settings settings = document.settings;
  PluginResult result{false, document.settings};
  Chunk chunk;
  std::vector<float> block(static_cast<std::size_t>(Chunk::most_frames) * format.channels);
  const auto samples_of = [&](std::int64_t frames) {
    return std::span(block).first(frames * format.channels);
  };
  const auto pass_on = [&] {
    while (const int frames =
               static_cast<int>(std::min<std::int64_t>(corrector.frames_ready(), Chunk::most_frames))) {
      corrector.read(chunk, frames);
      chunk.write_interleaved(block.data(), format.channels, frames);
      sink.write(samples_of(frames));
    }
  };
  for (auto change = melody.begin();;) {
    const auto frames_to_change = [&] {
      if (change == melody.end()) return HUGE_VAL;
      return std::round(change->seconds * format.sample_rate_hz) -
             static_cast<double>(corrector.frames_written());
    };
    for (; frames_to_change() <= 0; ++change) {
      settings.set(Parameter::target, change->note > 0 ? static_cast<float>(change->note)
                                                       : document.settings[Parameter::target]);
    }
    corrector.set(settings);
    const auto wanted = static_cast<int>(std::min<double>(Chunk::most_frames, frames_to_change()));
    const auto frames = static_cast<int>(source.read(samples_of(wanted)));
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
