#include <algorithm>
#include <cmath>
#include <numbers>

#include "apps/command/cli/setting_flags.h"
#include "apps/command/commands/commands.h"
#include "apps/command/takes/open_take.h"
#include "apps/command/takes/plugin_render.h"
#include "apps/command/takes/recipe.h"
#include "apps/io/audio/audio_writer.h"
#include "take/render/render.h"

namespace pitchwell::command {
namespace {

constexpr double pause_seconds = 0.5;
constexpr double tone_fade_seconds = 0.005;

class WriterSink final : public AudioSink {
 public:
  explicit WriterSink(io::AudioWriter& writer) : writer_(writer) {}
  void write(std::span<const float> samples) override { writer_.write(samples); }

 private:
  io::AudioWriter& writer_;
};

/// Writes the take, and returns the peak of a sine that is as loud as its voiced part.
double write_original(const AudioStore& take, const Plan& plan, io::AudioWriter& writer) {
  const std::int64_t samples_a_point = std::int64_t{plan.timeline.hop_frames} * take.format().channels;
  std::int64_t position = 0;
  double energy = 0;
  double count = 0;
  io::for_each_block(take, [&](std::span<float> block) {
    writer.write(block);
    for (const float sample : block) {
      if (plan.sung_hz[position++ / samples_a_point] <= 0 || !std::isfinite(sample)) continue;
      energy += static_cast<double>(sample) * sample;
      ++count;
    }
  });
  return count > 0 ? std::min(0.5, std::sqrt(2 * energy / count)) : 0;
}

void write_tone(const Plan& plan, double peak, io::AudioWriter& writer) {
  const Timeline& timeline = plan.timeline;
  const double rate_hz = timeline.format.sample_rate_hz;
  const double fade_step = 1 / (tone_fade_seconds * rate_hz);
  double hz = 0;
  double turns = 0;
  double level = 0;
  std::vector<float> block;
  for (std::size_t point = 0; point < timeline.points(); ++point) {
    const double from_hz = plan.wanted_hz(point);
    const double next_hz = point + 1 < timeline.points() ? plan.wanted_hz(point + 1) : 0;
    const double slope_hz = next_hz > 0 ? (next_hz - from_hz) / timeline.hop_frames : 0;
    const std::int64_t frames_left = timeline.frames - timeline.frame_at(point);
    block.clear();
    for (int frame = 0; frame < std::min<std::int64_t>(timeline.hop_frames, frames_left); ++frame) {
      if (from_hz > 0) hz = from_hz + slope_hz * frame;
      const double most = std::min(1.0, static_cast<double>(frames_left - frame) * fade_step);
      level = std::clamp(level + (from_hz > 0 ? fade_step : -fade_step), 0.0, most);
      turns += hz / rate_hz;
      block.insert(block.end(), timeline.format.channels,
                   static_cast<float>(peak * level * std::sin(2 * std::numbers::pi * turns)));
    }
    turns -= std::floor(turns);
    writer.write(block);
  }
}

int run(const Arguments& arguments) {
  const std::string output = arguments.required("output");
  const Recipe recipe = read_recipe(arguments);
  const io::TakeFile take{open_take(arguments.operands[0], read_sound_track(arguments))};
  refuse_to_overwrite(arguments.operands, output);
  refuse_to_overwrite(recipe.source_files, output);

  // It is for listening, and has no place on a DAW's timeline.
  io::FileFormat format;
  format.sample_rate_hz = static_cast<int>(take.format().sample_rate_hz);
  format.channels = take.format().channels;
  format.channel_map = take.file().format().channel_map;
  format.sndfile_format = take.file().format().sndfile_format;
  const auto pause_frames = static_cast<std::size_t>(std::lround(pause_seconds * format.sample_rate_hz));
  const std::vector<float> pause(pause_frames * format.channels);
  io::AudioWriter writer(output, format, 3 * take.frames() + format.sample_rate_hz,
                         read_audio_format(arguments));
  WriterSink sink(writer);

  ProgressBar bar("Rendering");
  const PlannedTake planned = plan_take(take, recipe, bar, 0.5);
  const Plan& plan = planned.plan;
  const double peak = write_original(take, plan, writer);
  writer.write(pause);
  write_tone(plan, peak, writer);
  writer.write(pause);
  StoreSource source(take);
  if (recipe.like_plugin) {
    render_like_plugin(source, recipe.document, planned.melody, sink, bar.pass(take.frames(), 0.5));
  } else {
    render_take(source, plan, sink, bar.pass(take.frames(), 0.5));
  }
  writer.commit();
  warn(writer.warnings());
  return 0;
}

}  // namespace

Command compare_command() {
  return {
      .name = "compare",
      .summary = "Make one file with the original, the target as a tone, and the result",
      .usage = "IN -o OUT [FLAGS]",
      .description =
          "The three parts are half a second apart. The tone is the pitch that the take is tuned to, so a "
          "wrong note is easy to hear in it. The flags are those of tune.",
      .least_operands = 1,
      .most_operands = 1,
      .flags = join_flags({{output_flag("The file to write, or - for standard output"), audio_format_flag(),
                            sound_track_flag()},
                           recipe_flags()}),
      .examples = {{"Hear what a key does to a take", "pitchwell compare take.wav -o listen.wav --key Am"}},
      .run = run,
  };
}

}  // namespace pitchwell::command
