#pragma once

#include <string>
#include <vector>

#include "apps/command/cli/command.h"
#include "take/edit/plan.h"

namespace pitchwell::command {

// `retime` and `grid` work out which neighbours give way, and are kept as the `warp` edits that result.
// All throw UsageError.

std::vector<Flag> time_flags();

/// Warns if there is not room for all of it.
std::vector<Edit> read_retime(const Arguments& arguments, const Plan& plan);
/// `song` has the tempo, unless the flags give one.
std::vector<Edit> read_grid(const Arguments& arguments, const Plan& plan, const Song& song);

/// The note that is sung at --at.
PointRange read_note_at(const Arguments& arguments, const Plan& plan);

}  // namespace pitchwell::command
