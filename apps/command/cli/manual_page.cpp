#include <algorithm>

#include "apps/command/cli/help.h"
#include "apps/command/cli/setting_flags.h"
#include "dsp/text/roff.h"
#include "dsp/text/text.h"

namespace pitchwell::command {
namespace {

constexpr auto opening = R"(.TH PITCHWELL 1 "" "Pitchwell )" PITCHWELL_VERSION R"(" "User Commands"
.nh
.ad l
.SH NAME
pitchwell \- correct, analyse and edit the pitch of a voice
.SH DESCRIPTION
.B pitchwell
reads WAV, AIFF, FLAC, Ogg, Opus and MP3 files, and through GStreamer also M4A and the sound of videos.
It writes all but the last two, by the extension of the output.
.B \-
is standard input or output.
Length, sample rate, channels, bit depth and the time reference of a Broadcast WAV are kept.
An output is written whole or not at all, and never over an input.
)";

constexpr auto closing = R"(.SH EXIT STATUS
0 if all went well, 1 if a file could not be read or written, and 2 if the command line is wrong.
.SH ENVIRONMENT
.TP
.B TMPDIR
Where pipes and decoded audio are kept during a run, in place of /var/tmp.
.SH FILES
.TP
.IB TAKE .pitchwell.json
The edits of a take.
.SH SEE ALSO
.BR pitchwell\-editor (1),
.BR gst\-launch\-1.0 (1),
.BR pipewire (1)
)";

std::string flag_entry(const Flag& flag) {
  return ".TP\n.B\n" + roff_line(flag_synopsis(flag)) + roff_line(flag.help + ".");
}

std::string command_section(const Command& command, const std::vector<Flag>& settings) {
  std::string text = ".SS\n" + roff_line("pitchwell " + command.name + " " + command.usage);
  text += roff_line(command.summary + ".");
  for (const std::string_view paragraph : split_lines(command.description))
    text += ".PP\n" + roff_line(paragraph);

  std::string shared;
  std::size_t shared_count = 0;
  for (const Flag& flag : command.flags) {
    const auto is_same = [&](const Flag& setting) {
      return setting.name == flag.name && setting.help == flag.help;
    };
    if (std::ranges::any_of(settings, is_same)) {
      shared += (shared_count++ == 0 ? "--" : ", --") + flag.name;
    } else {
      text += flag_entry(flag);
    }
  }
  if (shared_count + 1 >= setting_flags().size()) {
    text += ".PP\nIt takes the flags under SETTINGS.\n";
  } else if (shared_count > 0) {
    text += ".PP\n" + roff_line("Of the flags under SETTINGS it takes " + shared + ".");
  }
  for (const Example& example : command.examples) {
    text +=
        ".PP\n" + roff_line(example.purpose + ":") + ".RS\n.B\n" + roff_line(example.command_line) + ".RE\n";
  }
  return text;
}

}  // namespace

std::string manual_page(std::span<const Command> commands) {
  const std::vector<Flag> settings = join_flags({setting_flags(), amdf_flags()});
  std::string synopsis = ".SH SYNOPSIS\n";
  for (const Command& command : commands) {
    synopsis += ".B pitchwell " + command.name + "\n" + roff_line(command.usage) + ".br\n";
  }
  synopsis += ".B pitchwell\n" + roff_line("--help | --version | --manual | --completion bash|zsh|fish");

  std::string text = opening;
  text.insert(text.find(".SH DESCRIPTION"), synopsis);
  text += ".SH COMMANDS\n";
  for (const Command& command : commands) text += command_section(command, settings);
  text += ".SH SETTINGS\n";
  std::string group;
  for (const Flag& flag : settings) {
    if (flag.group != group) text += ".SS\n" + roff_line(flag.group);
    group = flag.group;
    text += flag_entry(flag);
  }
  return text + closing;
}

}  // namespace pitchwell::command
