#pragma once

#include <string>
#include <vector>

#include "take/edit/edit.h"
#include "take/edit/plan.h"

namespace pitchwell {

/// Signs that edits were made for another take, or in other units: a line for the user for each kind, to
/// follow the name of the edit file. `plan` is of that take.
std::vector<std::string> describe_stray_edits(const std::vector<Edit>& edits, const Plan& plan);

}  // namespace pitchwell
