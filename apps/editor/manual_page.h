#pragma once

#include <span>
#include <string>
#include <string_view>

namespace pitchwell::editor {

struct ProgramFlag {
  const char* name;
  /// Null for a switch.
  const char* value_name;
  const char* help;
};

/// pitchwell-editor(1), with its keys and gestures from the table of commands.
std::string manual_page(std::span<const ProgramFlag> flags);

}  // namespace pitchwell::editor
