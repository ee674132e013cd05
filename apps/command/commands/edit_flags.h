#pragma once

#include <string>
#include <vector>

#include "apps/command/cli/command.h"
#include "take/edit/edit.h"

namespace pitchwell::command {

/// The flags that describe one edit.
std::vector<Flag> edit_flags();

/// The edit that the command line describes. Its span defaults to the whole take, or to the drawn points.
/// Throws UsageError, also for a flag that this kind of edit would ignore.
Edit read_edit(const std::string& name, const Arguments& arguments, double take_seconds);

/// The words from which read_edit() makes the same edit.
std::string describe_edit(const Edit& edit);

}  // namespace pitchwell::command
