#pragma once

#include <string>
#include <vector>

#include "apps/command/cli/command.h"
#include "apps/mic/status.h"

// From the flags of `pitchwell mic` to what the microphone is told. The functions throw UsageError, or Error
// for a bad file.

namespace pitchwell::command {

/// `arguments`, with each --set NAME=VALUE added as the flag of that name.
Arguments with_assignments(const Arguments& arguments);

/// `start`, changed by the setting flags.
Choices microphone_choices(const Arguments& arguments, const Choices& start);
/// The same for a filter-chain, which passes numbers only: notes become skipped ones, and the rest is
/// refused.
Choices chain_settings(const Arguments& arguments, const Choices& start);

/// What differs, and also all that `arguments` name, since `before` may be out of date.
mic::Change change_between(const Choices& before, const Choices& after, const Arguments& arguments);

/// Flags that give the same settings when they are run from any folder.
std::vector<std::string> lasting_setting_words(const Arguments& arguments);

}  // namespace pitchwell::command
