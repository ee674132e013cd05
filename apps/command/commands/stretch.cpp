#include <algorithm>
#include <cmath>

#include "apps/command/cli/wording.h"
#include "apps/command/commands/commands.h"
#include "apps/command/takes/open_take.h"
#include "apps/command/takes/recipe.h"
#include "apps/io/audio/audio_writer.h"
#include "apps/io/audio/resampler.h"
#include "apps/io/files/output_file.h"
#include "apps/io/files/paths.h"
#include "dsp/corrector.h"
#include "dsp/spectral/time_stretcher.h"

namespace pitchwell::command {
namespace {

double read_factor(const Arguments& arguments, const io::AudioReader& take) {
  if (const auto factor = arguments.number("factor", shortest_stretch, longest_stretch, Unit::none))
    return *factor;
  const double factor = arguments.seconds("duration").value_or(0) / take.duration_s();
  if (factor < shortest_stretch || factor > longest_stretch) {
    throw UsageError("--duration must be from " + fixed(shortest_stretch * take.duration_s(), 3) + " to " +
                     fixed(longest_stretch * take.duration_s(), 3) + " s for " + io::input_name(take.path()));
  }
  return factor;
}

/// Gives the take to `receive` in blocks.
template <typename Receiver>
void read_through(io::AudioReader& take, ProgressBar& bar, const Receiver& receive) {
  const Progress progress = bar.pass(take.frames(), 1);
  const std::size_t channels = take.format().channels;
  std::vector<float> block(8192 * channels);
  std::int64_t done = 0;
  while (const std::size_t frames = take.read(block)) {
    receive(std::span<const float>(block).first(frames * channels));
    report(progress, done += static_cast<std::int64_t>(frames));
  }
}

void resample(io::AudioReader& take, double factor, io::AudioWriter& writer, ProgressBar& bar) {
  io::Resampler resampler(factor, take.format().channels,
                          [&](std::span<const float> block) { writer.write(block); });
  read_through(take, bar, [&](std::span<const float> block) { resampler.write(block); });
  resampler.finish();
}

void stretch(io::AudioReader& take, double factor, io::AudioWriter& writer, ProgressBar& bar) {
  // The rate only sizes the vocoder's window, so the nearest that it takes will do.
  const double rate_hz =
      std::clamp<double>(take.format().sample_rate_hz, lowest_sample_rate_hz, highest_sample_rate_hz);
  const int channels = take.format().channels;
  TimeStretcher stretcher(rate_hz, channels, factor);
  std::vector<float> stretched;
  read_through(take, bar, [&](std::span<const float> block) {
    stretcher.process(block.data(), block.size() / channels, stretched);
    writer.write(stretched);
    stretched.clear();
  });
  stretcher.finish(stretched);
  writer.write(stretched);
}

int run(const Arguments& arguments) {
  const std::string output = arguments.required("output");
  if (arguments.has("factor") == arguments.has("duration"))
    throw UsageError("give either --factor or --duration");
  const bool resamples = arguments.is_on("resample");
  io::AudioReader take = open_take(arguments.operands[0], read_sound_track(arguments));
  io::check_limits(take);
  const double factor = read_factor(arguments, take);
  io::refuse_to_overwrite(take.path(), output);

  io::FileFormat format = take.format();
  // Markers and loops would point at the wrong places, and a picture would run ahead or behind.
  format.wav_chunks.clear();
  format.media.reset();
  const std::int64_t frames = std::llround(factor * static_cast<double>(take.frames()));
  if (frames == 0) throw Error(io::input_name(take.path()) + ": is so short that nothing would be left");
  io::AudioWriter writer(output, format, frames, read_audio_format(arguments));
  ProgressBar bar("Stretching");
  (resamples && factor != 1 ? resample : stretch)(take, factor, writer, bar);
  writer.commit();
  warn(writer.warnings());
  return 0;
}

}  // namespace

Command stretch_command() {
  return {
      .name = "stretch",
      .summary = "Make a recording longer or shorter",
      .usage = "IN -o OUT --factor N|--duration TIME [FLAGS]",
      .description = "The pitch is kept, by a phase vocoder, so it works on chords and whole mixes too.",
      .least_operands = 1,
      .most_operands = 1,
      .flags =
          {
              output_flag("The file to write, or - for standard output"),
              audio_format_flag(),
              sound_track_flag(),
              {"factor", "N", "The new duration over the old (0.25 to 4)"},
              {"duration", "TIME", "The new duration, in seconds or as 1:15.5"},
              {"resample", "", "Lets the pitch change with the speed, as on a tape, by sinc interpolation"},
          },
      .examples =
          {
              {"Slow a take down for practice", "pitchwell stretch take.wav -o slow.wav --factor 1.5"},
              {"Twice as fast and an octave up",
               "pitchwell stretch take.wav -o fast.wav --factor 0.5 --resample"},
          },
      .run = run,
  };
}

}  // namespace pitchwell::command
