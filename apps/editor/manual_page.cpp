#include "apps/editor/manual_page.h"

#include "apps/editor/commands.h"
#include "dsp/text/roff.h"

namespace pitchwell::editor {
namespace {

constexpr auto opening = R"(.TH PITCHWELL-EDITOR 1 "" "Pitchwell )" PITCHWELL_VERSION R"(" "User Commands"
.nh
.ad l
.SH NAME
pitchwell\-editor \- see and edit the notes of a recorded voice
.SH SYNOPSIS
.B pitchwell\-editor
.RI [ FLAGS "] [" TAKE ]
.SH DESCRIPTION
.B pitchwell\-editor
shows a take as notes, which can be tuned, split, merged, shaped and moved in time, and heard against a backing
track. It also records. It reads and writes the same files as
.BR pitchwell (1),
and an export has the same samples as that command renders from the same edits. The take itself never changes.
.PP
Without
.IR TAKE ,
it opens the take whose edits were left unsaved by a crash, if there is one.
)";

constexpr auto closing = R"(.SH ENVIRONMENT
.TP
.B TMPDIR
Where decoded audio is kept, in place of /var/tmp.
.SH FILES
.TP
.IB TAKE .pitchwell.json
The edits of a take.
.TP
.B ~/.local/state/pitchwell/recovery
Copies of unsaved edits.
.TP
.B Pitchwell
In your music folder, or else your home folder: the recordings.
.SH SEE ALSO
.BR pitchwell (1)
)";

std::string entry(std::string_view name, std::string_view meaning) {
  return ".TP\n.B\n" + roff_line(name) + roff_line(std::string(meaning) + ".");
}

}  // namespace

std::string manual_page(std::span<const ProgramFlag> flags) {
  std::string text = std::string(opening) + ".SH FLAGS\n";
  for (const ProgramFlag& flag : flags) {
    text += entry("--" + std::string(flag.name) +
                      (flag.value_name != nullptr ? std::string(" ") + flag.value_name : ""),
                  flag.help);
  }
  text += ".SH MOUSE\n";
  for (const MouseHelp& help : mouse_help()) text += entry(help.gesture, help.meaning);
  text += ".SH KEYS\n";
  for (const Action& command : commands()) {
    if (!command.keys.empty()) text += entry(keys_label(command), command.meaning);
  }
  return text + closing;
}

}  // namespace pitchwell::editor
