// Prints docs/parameters.md. `ninja -C build parameter-page` rewrites that page, and a test holds it current.

#include <cstdio>
#include <string>

#include "apps/command/cli/parameter_text.h"
#include "dsp/control/control_value.h"
#include "presets/preset.h"

namespace pitchwell::command {
namespace {

constexpr auto introduction = R"(# Parameters

<!-- Made from the tables in dsp/ and from presets/ by `ninja -C build parameter-page`. Edit those, not this. -->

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

constexpr auto table_head = "| Name | Values | Default | Meaning |\n|---|---|---|---|\n";

std::string control_row(const ControlInfo& control) {
  return row({code(control.name), describe_values(control), format_control(control, control.initial),
              control.description});
}

std::string group_section(Group group) {
  std::string text = "\n## " + std::string(group_label(group)) + "\n\n" + table_head;
  for (const ControlInfo& control : parameter_table()) {
    if (control.group == group) text += control_row(control);
  }
  return text;
}

std::string voice_section() {
  std::string text = "\n## " + std::string(voices_label) +
                     "\n\nWherever there are [harmony voices](harmony.md). `voice2-`, `voice3-` and "
                     "`voice4-` have the same four\nas `voice1-`.\n\n" +
                     table_head;
  for (const ControlInfo& control : voice_parameter_table()) {
    if (!control.name.starts_with("voice") || control.name.starts_with("voice1"))
      text += control_row(control);
  }
  return text;
}

std::string text_section() {
  std::string text =
      "\n## Text settings\n\nIn GStreamer and the command; the LV2 plugin takes all but `key`. "
      "[Tuning](tuning.md) has the details.\n\n| Name | Meaning |\n|---|---|\n";
  for (const TextFlag& setting : text_settings) text += row({code(setting.name), setting.description});
  return text;
}

std::string meter_section() {
  std::string text = "\n## Meters\n\nThese are read-only.\n\n| Name | Range | Meaning |\n|---|---|---|\n";
  for (const ControlInfo& meter : meter_table()) {
    text += row({code(meter.name), describe_values(meter), meter.description});
  }
  return text;
}

std::string preset_section(const std::string& heading, std::span<const Preset> presets) {
  std::string text =
      "\n## " + heading + "\n\n| Name | Sound | Differs from the defaults in |\n|---|---|---|\n";
  for (const Preset& preset : presets) {
    std::string changes;
    for (const AnyParameter parameter : all_parameters) {
      const ControlInfo& control = info(parameter);
      if (preset[parameter] == control.initial) continue;
      changes += changes.empty() ? "" : " ";
      changes += code(std::string(control.name) + "=" + format_control(control, preset[parameter]));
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
  return text + voice_section() + text_section() + meter_section() +
         preset_section("Presets", built_in_presets()) + preset_section("Harmony presets", harmony_presets());
}

}  // namespace
}  // namespace pitchwell::command

int main() {
  return std::fputs(pitchwell::command::page().c_str(), stdout) < 0 ? 1 : 0;
}
