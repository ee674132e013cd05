#pragma once

#include <vector>

#include "apps/command/cli/command.h"
#include "dsp/settings.h"

namespace pitchwell::command {

/// The setting flags that a filter-chain can carry. It passes numbers only, so there are no Scala files.
std::vector<Flag> microphone_setting_flags();

/// `start`, changed by the setting flags and by each --set NAME=VALUE. Throws UsageError.
Settings microphone_settings(const Arguments& arguments, const Settings& start);

}  // namespace pitchwell::command
