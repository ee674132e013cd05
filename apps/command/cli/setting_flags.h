#pragma once

#include <initializer_list>
#include <vector>

#include "apps/command/cli/command.h"
#include "take/edit/document.h"

namespace pitchwell {
struct Preset;
}

namespace pitchwell::command {

/// --preset, --key, --notes, --scala-file, --keymap-file, and a flag for every parameter.
std::vector<Flag> setting_flags();
/// Those of one group. The four text settings belong to Group::key.
std::vector<Flag> setting_flags(Group group);
Flag parameter_flag(AnyParameter parameter);
/// setting_flags(), with the harmony presets and a flag for every parameter of the voices.
std::vector<Flag> harmony_flags();
/// The whole-take settings of the amdf detector.
std::vector<Flag> amdf_flags();

std::vector<Flag> join_flags(std::initializer_list<std::vector<Flag>> lists);
bool has_any(const Arguments& arguments, const std::vector<Flag>& flags);

/// Applies the preset, then the key, then the Scala files, then single parameters, whatever their order on
/// the line, so that the narrower choice wins. Throws UsageError, or Error for a bad file.
void apply_setting_flags(const Arguments& arguments, EditDocument& document);

/// The same for harmony_flags(), where --preset may be given once for the lead and once for the voices.
void apply_harmony_flags(const Arguments& arguments, EditDocument& document);
/// The last --preset of each kind. Throws UsageError.
std::vector<const Preset*> named_presets(const Arguments& arguments);

/// Says how a valid key was understood, because `B` and `AM` mean other keys to some.
void tell_typed_key(const std::string& text);

/// apply_setting_flags() on the defaults, with `tune` set.
EditDocument document_from_flags(const Arguments& arguments);

}  // namespace pitchwell::command
