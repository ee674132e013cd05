#include <unistd.h>

#include <cmath>
#include <csignal>

#include "apps/command/cli/console.h"
#include "apps/command/cli/setting_flags.h"
#include "apps/command/cli/wording.h"
#include "apps/command/commands/commands.h"
#include "apps/command/commands/mic_settings.h"
#include "apps/mic/bundle.h"
#include "apps/mic/config.h"
#include "apps/mic/graph.h"
#include "apps/mic/process.h"
#include "dsp/corrector.h"
#include "dsp/text/text.h"

namespace pitchwell::command {
namespace {

constexpr timespec start_poll{0, 50000000};
constexpr int most_start_polls = 400;

/// From now on these signals wait to be asked for, so that Ctrl-C leads to an orderly end.
class Signals {
 public:
  Signals() noexcept {
    sigemptyset(&set_);
    for (const int number : {SIGINT, SIGTERM, SIGHUP, SIGCHLD}) sigaddset(&set_, number);
    sigprocmask(SIG_BLOCK, &set_, nullptr);
  }

  /// Waits for a request to stop, a child's end or the `timeout`, and says whether it was the first.
  bool wait_for_stop(const timespec* timeout = nullptr) const noexcept {
    const int number = sigtimedwait(&set_, nullptr, timeout);
    return number > 0 && number != SIGCHLD;
  }

 private:
  sigset_t set_{};
};

std::string delay_line(const Settings& settings) {
  const double delay_ms = 1000.0 * latency_frames(settings.mode(), microphone_rate_hz) / microphone_rate_hz;
  return "It delays the voice by " + fixed(delay_ms, 1) + " ms: in OBS, set its sync offset to -" +
         fixed(std::round(delay_ms), 0) + " ms.\n";
}

std::string find_source(const SoundGraph& graph, const std::string& wanted) {
  for (const SoundGraph::Source& source : graph.sources) {
    if (source.name == wanted) return source.name;
  }
  for (const SoundGraph::Source& source : graph.sources) {
    if (fold_case(source.description) == fold_case(wanted)) return source.name;
  }
  throw Error("there is no microphone " + quote(wanted) + "; pitchwell mic --list shows them");
}

int list_sources() {
  const SoundGraph graph = read_sound_graph();
  if (graph.sources.empty()) warn("PipeWire has no microphone");
  for (const SoundGraph::Source& source : graph.sources)
    print(source.name + "\t" + source.description + "\n");
  return 0;
}

int print_config(const Microphone& microphone) {
  if (!is_bundle_in_standard_folder()) {
    warn("PipeWire will not find the plugin until there is a link in ~/.lv2 to " + find_bundle());
  }
  print(permanent_config(microphone));
  return 0;
}

int change_running(const Arguments& arguments) {
  for (const char* flag : {"source", "buffer"}) {
    if (arguments.has(flag)) throw UsageError(std::string("--") + flag + " cannot change while it runs");
  }
  const auto running = read_sound_graph().pitchwell;
  if (!running) throw Error("no Pitchwell microphone is running; start one with: pitchwell mic");
  const Settings wanted = microphone_settings(arguments, running->settings);
  if (wanted == running->settings) return 0;
  Tool setter({"pw-cli", "set-param", std::to_string(running->id), "Props",
               changed_controls(running->settings, wanted)});
  // Its status is 0 after most errors.
  if (!setter.finish() || setter.complaint().starts_with("Error"))
    throw Error("PipeWire refused the change: " + setter.complaint());
  if (wanted.mode() != running->settings.mode()) print(delay_line(wanted));
  return 0;
}

int run_until_stopped(Microphone microphone) {
  const SoundGraph graph = read_sound_graph();
  if (graph.pitchwell) throw Error("a Pitchwell microphone is running already; change it with --set");
  if (!microphone.source.empty()) microphone.source = find_source(graph, microphone.source);
  if (graph.sources.empty()) warn("PipeWire has no microphone to listen to yet");

  const Signals signals;
  const RunFolder folder(find_bundle(), client_config(microphone));
  Tool chain({"pipewire", "-c", folder.config_path()}, {"LV2_PATH=" + folder.lv2_path()});
  // The chain's process outlives the daemon and stays silent. This one, which has nothing to watch, ends.
  Tool watcher({"pw-metadata", "--monitor", "--name", microphone_node});
  for (int poll = 0; !read_sound_graph().pitchwell; ++poll) {
    if (signals.wait_for_stop(&start_poll)) return 0;
    if (chain.has_ended() || poll == most_start_polls)
      throw Error("PipeWire could not start the microphone: " + chain.complaint());
  }
  print("The microphone \"Pitchwell\" is on until Ctrl-C.\n" + delay_line(microphone.settings));
  while (!watcher.has_ended() && !chain.has_ended()) {
    if (signals.wait_for_stop()) return 0;
  }
  throw Error(watcher.has_ended() ? "PipeWire has stopped" : "PipeWire has ended the microphone");
}

int run_mic(const Arguments& arguments) {
  Microphone microphone;
  if (!arguments.has("set") || arguments.is_on("print-config"))
    microphone.settings = microphone_settings(arguments, {});
  microphone.source = arguments.text("source");
  microphone.buffer_frames = arguments.integer("buffer", 32, 8192).value_or(microphone.buffer_frames);
  if (arguments.is_on("list")) return list_sources();
  if (arguments.is_on("print-config")) return print_config(microphone);
  return arguments.has("set") ? change_running(arguments) : run_until_stopped(microphone);
}

}  // namespace

Command mic_command() {
  const std::vector<Flag> own{
      {"source", "NAME", "The microphone to listen to, by name or description (default: the system's)"},
      {"list", "", "List the microphones"},
      {"buffer", "FRAMES", "The buffer to ask PipeWire for; raise it if the sound crackles (default 256)"},
      {"set", "NAME=VALUE",
       "Change a setting, the key or the preset of the running microphone; may be repeated"},
      {"print-config", "", "Print the PipeWire configuration that makes the microphone permanent"}};
  return {.name = "mic",
          .summary = "Make a tuned virtual microphone, through PipeWire",
          .usage = "[--set NAME=VALUE]... [--print-config]",
          .description =
              "Adds a microphone called Pitchwell, which OBS, calls and recorders can choose, until "
              "Ctrl-C. It carries your real microphone, tuned.\n"
              "A new key or list of notes also brings back any skipped notes.",
          .flags = join_flags({own, microphone_setting_flags()}),
          .examples = {{"The robotic effect, in A minor", "pitchwell mic --preset hard-tune --key A:min"},
                       {"Change it while it runs", "pitchwell mic --set retune=40 --set key=C:maj"},
                       {"Print the file that makes it permanent",
                        "pitchwell mic --preset natural --print-config"}},
          .run = run_mic};
}

}  // namespace pitchwell::command
