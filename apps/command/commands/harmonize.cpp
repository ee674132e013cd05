#include <algorithm>
#include <list>

#include "apps/command/cli/setting_flags.h"
#include "apps/command/commands/commands.h"
#include "apps/command/takes/batch.h"
#include "apps/command/takes/open_take.h"
#include "apps/command/takes/plugin_render.h"
#include "apps/command/takes/recipe.h"
#include "apps/io/files/text_files.h"
#include "apps/io/melody/midi_file.h"

namespace pitchwell::command {
namespace {

/// A file like the take's, with the channels of its harmony.
class HarmonyFile final : public AudioSink {
 public:
  HarmonyFile(const io::TakeFile& take, const std::string& path, const std::string& type)
      : writer_(path, format_for(take), take.file().frames(), type) {
    if (!take.is_resampled()) return;
    resampler_.emplace(take.file().format().sample_rate_hz / take.format().sample_rate_hz,
                       harmony_channels(take.format().channels),
                       [this](std::span<const float> samples) { writer_.write(samples); });
  }

  void write(std::span<const float> samples) override {
    resampler_ ? resampler_->write(samples) : writer_.write(samples);
  }

  void commit() {
    if (resampler_) resampler_->finish();
    writer_.commit();
    warn(writer_.warnings());
  }

 private:
  static io::FileFormat format_for(const io::TakeFile& take) {
    io::FileFormat format = take.file().format();
    if (format.channels == 1) format.channel_map.clear();
    format.channels = harmony_channels(format.channels);
    return format;
  }

  io::AudioWriter writer_;
  std::optional<io::Resampler> resampler_;
};

/// One file to write for each take.
struct Stem {
  /// Goes before the extension.
  std::string suffix;
  VoiceSettings voices;
};

/// The others are silenced and not switched off, so that each voice is given the keys that it has in the mix.
std::vector<Stem> stems_of(const VoiceSettings& voices) {
  VoiceSettings silent = voices;
  const auto silence = [&](VoiceParameter gain) { silent.set(gain, info(gain).minimum); };
  silence(VoiceParameter::lead_gain);
  for (int voice = 0; voice < voice_count; ++voice) silence(voice_parameter(voice, VoiceControl::gain));
  std::vector<Stem> stems;
  const auto add = [&](const std::string& name, VoiceParameter gain) {
    if (voices[gain] == silent[gain]) return;
    stems.push_back({"-" + name, silent});
    stems.back().voices.set(gain, voices[gain]);
  };
  add("lead", VoiceParameter::lead_gain);
  for (int voice = 0; voice < voice_count; ++voice) {
    if (voices.interval(voice) != VoiceInterval::off)
      add("voice" + std::to_string(voice + 1), voice_parameter(voice, VoiceControl::gain));
  }
  return stems;
}

std::vector<io::MidiEvent> read_keys(const Arguments& arguments) {
  const std::optional<int> track = arguments.integer("midi-track", 1, 65535);
  const std::string path = arguments.text("midi-file");
  std::vector<io::MidiEvent> events =
      io::parse_file(path, io::most_midi_file_bytes, io::parse_midi_events).events;
  std::erase_if(events, [&](const io::MidiEvent& event) {
    return track ? event.track != *track : io::channel_of(event) == io::drum_channel;
  });
  if (std::ranges::none_of(
          events, [](const io::MidiEvent& event) { return event.message.kind() == MidiMessage::note_on; }))
    throw Error(io::input_name(path) + ": has no notes" +
                (track ? " in track " + std::to_string(*track) : ""));
  return events;
}

struct Arrangement {
  explicit Arrangement(const Arguments& arguments)
      : type(read_audio_format(arguments)), sound_track(read_sound_track(arguments)) {
    recipe.document.tune = true;
    apply_harmony_flags(arguments, recipe.document);
    // As in `tune`, a preset's mode counts for nothing: it is for a singer who cannot wait.
    if (!arguments.has("mode")) recipe.document.set(Parameter::mode, static_cast<float>(Mode::mixdown));
    const VoiceSettings& voices = recipe.document.voices;
    for (const char* flag : {"midi-file", "scala-file", "keymap-file"}) {
      if (arguments.has(flag)) recipe.source_files.push_back(arguments.required(flag));
    }
    for (int voice = 0; voice < voice_count; ++voice) {
      if (voices.interval(voice) == VoiceInterval::midi && !arguments.has("midi-file"))
        throw UsageError("a voice on midi needs --midi-file");
    }
    if (arguments.has("midi-track") && !arguments.has("midi-file"))
      throw UsageError("--midi-track needs --midi-file");
    if (arguments.has("midi-file")) harmony.midi = read_keys(arguments);
    stems = arguments.is_on("stems") ? stems_of(voices) : std::vector<Stem>{{"", voices}};
    if (stems.empty()) throw UsageError("--stems has nothing to write: the lead and all voices are off");
  }

  void render(const BatchJob& job, ProgressBar& bar, double share) const {
    const io::TakeFile take{open_take(job.input, sound_track)};
    std::list<HarmonyFile> files;
    for (const Stem& stem : stems) {
      const std::string name = io::without_extension(job.output);
      const std::string path = name + stem.suffix + job.output.substr(name.size());
      refuse_to_overwrite(recipe.source_files, path);
      files.emplace_back(take, path, type);
    }
    Harmony played = harmony;
    // A stream has to guess its key for a while, and the voices would sing the guesses.
    if (recipe.document.settings.scale() == Scale::automatic)
      played.keys = plan_take(take, recipe, bar, share /= 2).plan.keys;
    EditDocument document = recipe.document;
    bool heard_pitch = false;
    auto file = files.begin();
    for (const Stem& stem : stems) {
      document.voices = stem.voices;
      StoreSource source(take);
      const Progress progress = bar.pass(take.frames(), share / static_cast<double>(stems.size()));
      heard_pitch = render_like_plugin(source, document, {}, *file++, progress, &played).heard_pitch;
    }
    if (!heard_pitch) warn(io::input_name(job.input) + ": no pitch was found in it, so it has no voices");
    for (HarmonyFile& written : files) written.commit();
  }

  std::string type;
  int sound_track;
  Recipe recipe;
  Harmony harmony;
  std::vector<Stem> stems;
};

int run(const Arguments& arguments) {
  const std::string output = arguments.required("output");
  if (arguments.is_on("stems") && output == io::standard_stream)
    throw UsageError("--stems writes several files, so it cannot go to standard output");
  Arrangement arrangement(arguments);
  const Batch batch = plan_batch(arguments.operands, output, arrangement.type);
  for (const BatchJob& job : batch.jobs) arrangement.recipe.source_files.push_back(job.input);
  if (!arrangement.recipe.document.voices.has_voices())
    warn("no voice is on; add one with --preset thirds or --voice1-interval third-up");

  ProgressBar bar("Harmonizing");
  const int failures = run_jobs(batch.jobs, 1, [&](const BatchJob& job) {
    if (!batch.folder.empty()) io::make_folders(io::folder_of(job.output));
    arrangement.render(job, bar, 1 / static_cast<double>(batch.jobs.size()));
  });
  return failures == 0 ? 0 : 1;
}

}  // namespace

Command harmonize_command() {
  std::vector<Flag> settings = harmony_flags();
  std::ranges::find(settings, "mode", &Flag::name)->help =
      "Gives what the plugin would in this mode (live, studio, vocoder, mixdown; default mixdown)";
  return {
      .name = "harmonize",
      .summary = "Correct recordings, and add up to four harmony voices",
      .usage = "IN... -o OUT|DIR [FLAGS]",
      .description =
          "The voices are made from the lead, and follow the scale, so give the song's --key. The result has "
          "the take's length and timing, and is stereo for a mono take.\n"
          "IN is a file, a folder, or - for standard input. Several takes go to a folder under their own "
          "names.",
      .least_operands = 1,
      .most_operands = any_number,
      .flags = join_flags(
          {{
               output_flag("The file or folder to write, or - for standard output"),
               audio_format_flag(),
               sound_track_flag(),
               {"stems", "",
                "In place of the mix, writes NAME-lead, NAME-voice1 and so on, which add up to it"},
               {"midi-file", "FILE", "Plays the keys of a MIDI file, for voices on midi or for --midi scale"},
               {"midi-track", "N", "The one track of that file to play (default: all but the drums)"},
           },
           settings}),
      .examples =
          {
              {"A second singer, a third above",
               "pitchwell harmonize take.wav -o duet.wav --key Am --preset natural --preset thirds"},
              {"One file a voice",
               "pitchwell harmonize take.wav -o choir.flac --key auto --preset choir --stems"},
              {"Two voices on the chords of a MIDI file",
               "pitchwell harmonize take.wav -o trio.wav --midi-file song.mid --voice1-interval midi "
               "--voice2-interval midi"},
          },
      .run = run,
  };
}

}  // namespace pitchwell::command
