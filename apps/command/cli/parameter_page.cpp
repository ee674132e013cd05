// Prints docs/parameters.md. `ninja -C build parameter-page` rewrites that page, and a test holds it current.

#include <cstdio>
#include <string>

#include "apps/command/cli/parameter_text.h"
#include "dsp/settings.h"
#include "presets/preset.h"

namespace pitchwell::command {
namespace {

constexpr auto introduction = R"(# Parameters

<!-- Made from dsp/parameters.cpp and presets/ by `ninja -C build parameter-page`. Edit those, not this. -->

A parameter has one name everywhere: `retune` is the GStreamer property, `--retune` the flag of the
[command](command.md), and `retune` the LV2 port, where `_` stands for `-`. All but `mode` can be automated
without a click.
)";

std::string code(std::string_view text) {
  return "`" + std::string(text) + "`";
}

std::string row(std::initializer_list<std::string_view> cells) {
  std::string line = "|";
  for (const std::string_view cell : cells) line.append(" ").append(cell).append(" |");
  return line + "\n";
}

std::string group_section(Group group) {
  std::string text = "\n## " + std::string(group_label(group)) + "\n\n" +
                     row({"Name", "Values", "Default", "Meaning"}) + "|---|---|---|---|\n";
  for (std::size_t index = 0; index < parameter_count; ++index) {
    const ControlInfo& control = parameter_table()[index];
    if (control.group != group) continue;
    const std::string initial = format_value(static_cast<Parameter>(index), control.initial);
    text += row({code(control.name), describe_values(control), initial, control.description});
  }
  return text;
}

std::string text_section() {
  std::string text =
      "\n## Text settings\n\nIn GStreamer and the command; the LV2 plugin takes the two files. "
      "[Tuning](tuning.md) has the details.\n\n| Name | Meaning |\n|---|---|\n";
  for (const TextSetting& setting : text_settings) text += row({code(setting.name), setting.description});
  return text;
}

std::string meter_section() {
  std::string text = "\n## Meters\n\nThese are read-only.\n\n| Name | Range | Meaning |\n|---|---|---|\n";
  for (const ControlInfo& meter : meter_table()) {
    text += row({code(meter.name), describe_values(meter), meter.description});
  }
  return text;
}

std::string preset_section() {
  std::string text = "\n## Presets\n\n| Name | Sound | Differs from the defaults in |\n|---|---|---|\n";
  for (const Preset& preset : built_in_presets()) {
    std::string changes;
    for (std::size_t index = 0; index < parameter_count; ++index) {
      const auto parameter = static_cast<Parameter>(index);
      if (preset.settings[parameter] == info(parameter).initial) continue;
      changes += changes.empty() ? "" : " ";
      changes +=
          code(std::string(info(parameter).name) + "=" + format_value(parameter, preset.settings[parameter]));
    }
    text += row({code(preset.name), preset.description, changes});
  }
  return text;
}

std::string page() {
  std::string text = introduction;
  for (int group = 0; group < static_cast<int>(Group::meters); ++group) {
    text += group_section(static_cast<Group>(group));
  }
  return text + text_section() + meter_section() + preset_section();
}

}  // namespace
}  // namespace pitchwell::command

int main() {
  return std::fputs(pitchwell::command::page().c_str(), stdout) < 0 ? 1 : 0;
}
