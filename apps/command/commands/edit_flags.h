#pragma once

#include <string>
#include <vector>

#include "apps/command/cli/command.h"
#include "apps/command/takes/edit_run.h"

namespace pitchwell::command {

/// The names of the kinds of edit, and of the two that come to `warp` edits.
std::vector<std::string> edit_words();
/// The flags that describe one edit.
std::vector<Flag> edit_flags();

/// What the command line describes, to follow the edits of `run`. A span defaults to the whole take, or to
/// the drawn points. Throws UsageError, also for a flag that this kind of edit would ignore.
std::vector<Edit> read_edits(const std::string& name, const Arguments& arguments, EditRun& run);

/// The words from which read_edits() makes the same edit.
std::string describe_edit(const Edit& edit);

}  // namespace pitchwell::command
