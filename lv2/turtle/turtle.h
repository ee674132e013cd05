#pragma once

#include <string>
#include <string_view>

/// The Turtle files of the bundles, made at build time from the parameter table and the presets.
namespace pitchwell::lv2::turtle {

/// The prefix declarations that every file starts with.
std::string prefixes();
/// `text` as a string literal.
std::string literal(std::string_view text);

std::string plugin_manifest();
std::string plugins();
std::string presets();
/// The presets' entries in the manifest.
std::string preset_index();
/// All that describes the window. It is a bundle of its own, so that it can be installed or left out.
std::string ui_manifest();

}  // namespace pitchwell::lv2::turtle
