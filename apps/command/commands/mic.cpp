#include <csignal>

#include "apps/command/cli/console.h"
#include "apps/command/cli/setting_flags.h"
#include "apps/command/commands/commands.h"
#include "apps/command/commands/mic_display.h"
#include "apps/command/commands/mic_settings.h"
#include "apps/mic/chain/bundle.h"
#include "apps/mic/chain/config.h"
#include "apps/mic/chain/controls.h"
#include "apps/mic/microphone.h"
#include "apps/mic/names.h"
#include "apps/mic/service.h"
#include "dsp/text/text.h"

namespace pitchwell::command {
namespace {

constexpr const char* no_loader =
    "this PipeWire has no LV2 loader, which a file made by --print-config needs: install "
    "pipewire-module-filter-chain-lv2 (Fedora) or libspa-0.2-modules and libpipewire-0.3-modules (Debian), "
    "or use --install, which needs none (Ubuntu has no loader)";

/// From now on these signals wait to be asked for, in later threads too, so that Ctrl-C leads to an orderly
/// end.
class Signals {
 public:
  Signals() noexcept {
    sigemptyset(&set_);
    for (const int number : {SIGINT, SIGTERM, SIGHUP}) sigaddset(&set_, number);
    sigprocmask(SIG_BLOCK, &set_, nullptr);
    // Ctrl-Z would stop the sound, and so would the end of a pipe that takes the messages.
    for (const int number : {SIGTSTP, SIGPIPE}) std::signal(number, SIG_IGN);
  }

  bool ask_to_stop() const noexcept {
    const timespec no_wait{};
    return sigtimedwait(&set_, nullptr, &no_wait) > 0;
  }

 private:
  sigset_t set_{};
};

std::optional<mic::Status> ask(const mic::Change& change = {}) {
  const auto answer = mic::ask_microphone(mic::write_change(change));
  return answer ? std::optional(mic::read_status(*answer)) : std::nullopt;
}

mic::MicrophoneSetup read_setup(const Arguments& arguments) {
  mic::MicrophoneSetup setup;
  setup.source = arguments.text("source");
  setup.midi_source = arguments.text("midi-source");
  setup.buffer_frames = arguments.integer("buffer", 32, 8192).value_or(setup.buffer_frames);
  setup.monitor = arguments.is_on("monitor");
  return setup;
}

/// Refuses what is most likely a slip, unless --wait is given. Returns the source, by its name if it is
/// there.
std::string check_devices(mic::Client& client, const Arguments& arguments, bool may_replace) {
  const bool waits = arguments.is_on("wait");
  const bool is_running = ask().has_value();
  if (is_running && !may_replace)
    throw Error("a Pitchwell microphone is running already; change it with --set");
  std::string wanted = arguments.text("source");
  std::optional<mic::Connection> connection;
  try {
    connection.emplace(client);
  } catch (const Error&) {
    if (!waits) throw;
    return wanted;
  }
  const mic::Graph& graph = connection->graph();
  if (!is_running && graph.find_node(mic::microphone_node) != nullptr)
    throw Error(
        "a Pitchwell microphone is running already, from a file in pipewire.conf.d; change it with --set, or "
        "delete that file and restart PipeWire");
  const mic::Node* source = wanted.empty() ? nullptr : graph.find_source(wanted);
  if (source == nullptr && !wanted.empty() && !waits)
    throw Error("there is no microphone " + quote(wanted) + "; pitchwell mic --list shows them");
  return source != nullptr ? source->name : wanted;
}

int run_until_stopped(const Arguments& arguments) {
  mic::MicrophoneSetup setup = read_setup(arguments);
  setup.choices = microphone_choices(arguments, {});
  // Someone who watches the meter wants to see it move before going on air.
  setup.always_listens = MeterLine::is_possible();
  const Signals signals;
  mic::Client client;
  setup.source = check_devices(client, arguments, false);

  MeterLine meter;
  mic::Microphone microphone(client, setup, [&meter](std::string_view line) {
    meter.erase();
    tell(line);
  });
  for (bool is_announced = false; !signals.ask_to_stop();) {
    microphone.tend();
    if (microphone.is_present() && !std::exchange(is_announced, true)) {
      meter.erase();
      print("The microphone \"Pitchwell\" is on until Ctrl-C.\n" + delay_line(microphone.status()));
    }
    if (setup.always_listens) meter.draw(microphone.status());
  }
  return 0;
}

/// A microphone that PipeWire runs itself.
class Chain {
 public:
  Chain() {
    const mic::Node* found = connection_.graph().find_node(mic::listening_node);
    if (found == nullptr || connection_.graph().find_node(mic::microphone_node) == nullptr) {
      throw Error(std::string("no Pitchwell microphone is running; start one with: pitchwell mic") +
                  (mic::has_lv2_loader() ? "" : std::string(". Note that ") + no_loader));
    }
    node_ = *found;
    status.state = mic::State::filter_chain;
    status.rate_hz = mic::usual_rate_hz;
    controls_ = mic::read_controls(connection_, node_);
    status.choices = controls_.values;
  }

  void change(const Arguments& arguments) {
    const Choices wanted = chain_settings(arguments, controls_.values);
    mic::Change change = change_between(status.choices, wanted, arguments);
    if (!controls_.has_voices) {
      if (wanted.voices != VoiceSettings())
        throw Error(
            "this microphone has no voices; make its file again, with --print-config and the voices' flags");
      for (const AnyParameter parameter : VoiceSettings::rows) change.parameters.reset(parameter.index());
    }
    mic::send_controls(connection_, node_, change);
    status.choices = wanted;
  }

  mic::Status status;

 private:
  mic::Client client_;
  mic::Connection connection_{client_};
  mic::Node node_;
  mic::ChainValues controls_;
};

int change_running(const Arguments& arguments) {
  for (const char* flag : {"source", "midi-source", "buffer"}) {
    if (arguments.has(flag)) throw UsageError(std::string("--") + flag + " cannot change while it runs");
  }
  std::optional<mic::Status> before = ask();
  std::optional<mic::Status> after;
  if (before) {
    after = ask(change_between(before->choices, microphone_choices(arguments, before->choices), arguments));
  } else {
    Chain chain;
    before = chain.status;
    chain.change(arguments);
    after = chain.status;
  }
  if (!after) throw Error("the microphone has just stopped");
  if (after->choices.settings.mode() != before->choices.settings.mode()) print(delay_line(*after));
  return 0;
}

int show_status(const Arguments& arguments) {
  const std::optional<mic::Status> running = ask();
  const mic::Status status = running ? *running : Chain().status;
  print(arguments.is_on("json") ? mic::write_status(status) : status_page(status));
  return 0;
}

int list_sources(const Arguments& arguments) {
  mic::Client client;
  const mic::Connection connection(client);
  std::string lines;
  if (arguments.is_on("list")) {
    for (const mic::Node* source : connection.graph().sources())
      lines += decode_text(source->name) + "\t" + decode_text(source->description) + "\n";
  } else {
    for (const mic::Port* port : connection.graph().midi_sources()) lines += decode_text(port->alias) + "\n";
  }
  if (lines.empty())
    warn(arguments.is_on("list") ? "PipeWire has no microphone" : "PipeWire has no MIDI output");
  print(lines);
  return 0;
}

int print_config(const Arguments& arguments) {
  const mic::MicrophoneSetup setup = read_setup(arguments);
  const Choices settings = chain_settings(arguments, {});
  if (!mic::has_lv2_loader()) warn(no_loader);
  if (const std::string bundle = mic::find_bundle(); !mic::is_in_standard_folder(bundle))
    warn("PipeWire will not find this copy of the plugin until there is a link in ~/.lv2 to " + bundle);
  print(mic::permanent_config(settings, setup.source, setup.buffer_frames));
  return 0;
}

int install(const Arguments& arguments) {
  const mic::MicrophoneSetup setup = read_setup(arguments);
  // A mistake is to show now, and not in the journal at the next login.
  microphone_choices(arguments, {});
  std::vector<std::string> words = lasting_setting_words(arguments);
  mic::Client client;
  if (!mic::is_service_installed() && ask())
    throw Error("a Pitchwell microphone is running already; stop it, and then install this one");
  const std::string source = check_devices(client, arguments, true);
  words.insert(words.begin(), {"mic", "--wait", "--buffer=" + std::to_string(setup.buffer_frames)});
  if (!source.empty()) words.push_back("--source=" + source);
  if (!setup.midi_source.empty()) words.push_back("--midi-source=" + setup.midi_source);
  if (setup.monitor) words.emplace_back("--monitor");
  const std::string path = mic::install_service(words);
  print("The microphone \"Pitchwell\" is on, now and from each login, through " + path +
        ".\nTo remove it: pitchwell mic --uninstall\n");
  return 0;
}

int uninstall(const Arguments&) {
  const bool is_installed = mic::is_service_installed();
  if (is_installed) mic::remove_service();
  print(is_installed ? "The microphone is off, and no longer starts at login.\n"
                     : "The microphone was not installed.\n");
  return 0;
}

int run_mic(const Arguments& given) {
  const Arguments arguments = with_assignments(given);
  if (arguments.is_on("list") || arguments.is_on("list-midi")) return list_sources(arguments);
  if (arguments.is_on("json") && !arguments.is_on("status")) throw UsageError("--json goes with --status");
  if (arguments.is_on("status") && arguments.has("set"))
    throw UsageError("--status and --set do not go together");
  using FlagHandler = std::pair<const char*, int (*)(const Arguments&)>;
  std::optional<FlagHandler> chosen;
  for (const FlagHandler& action :
       {FlagHandler{"status", show_status}, FlagHandler{"print-config", print_config},
        FlagHandler{"install", install}, FlagHandler{"uninstall", uninstall}}) {
    if (!arguments.is_on(action.first)) continue;
    if (chosen)
      throw UsageError(std::string("--") + chosen->first + " and --" + action.first + " do not go together");
    chosen = action;
  }
  if (chosen) return chosen->second(arguments);
  return arguments.has("set") ? change_running(arguments) : run_until_stopped(arguments);
}

}  // namespace

Command mic_command() {
  const std::vector<Flag> own{
      {"source", "NAME",
       "The one microphone to listen to, by name or description (default: follow the system's)"},
      {"list", "", "List the microphones"},
      {"midi-source", "NAME", "Take MIDI from the outputs whose names hold this"},
      {"list-midi", "", "List the MIDI outputs"},
      {"monitor", "", "Hear yourself on the system's output; wear headphones"},
      {"buffer", "FRAMES", "The buffer to ask PipeWire for; raise it if the sound crackles (default 256)"},
      {"wait", "", "Start even if PipeWire or the --source is not there yet"},
      {"set", "NAME=VALUE",
       "Change a setting, the key or the preset of the running microphone; may be repeated"},
      {"status", "", "Show the running microphone's level, note, correction and settings"},
      {"json", "", "With --status, print JSON"},
      {"install", "", "Keep the microphone, with these flags, now and from each login on"},
      {"uninstall", "", "Stop that microphone and remove it"},
      {"print-config", "",
       "Print a configuration with which PipeWire runs the LV2 plugin as the microphone"}};
  return {.name = "mic",
          .summary = "Make a tuned virtual microphone, through PipeWire",
          .usage = "[--set NAME=VALUE]... [--status] [--install]",
          .description =
              "Adds a microphone called Pitchwell, which calls, recorders and OBS can choose, until Ctrl-C. "
              "It carries your real microphone, tuned.\n"
              "A new key or list of notes also brings back any skipped notes.",
          .flags = join_flags({own, harmony_flags()}),
          .examples = {{"The robotic effect, in A minor", "pitchwell mic --preset hard-tune --key A:min"},
                       {"Change it while it runs", "pitchwell mic --set retune=40 --set key=C:maj"},
                       {"With a second singer", "pitchwell mic --preset natural --preset thirds --key C:maj"},
                       {"Keep it from login on", "pitchwell mic --preset natural --install"}},
          .run = run_mic};
}

}  // namespace pitchwell::command
