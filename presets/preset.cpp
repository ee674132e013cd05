#include "presets/preset.h"

#include <algorithm>

#include "dsp/error.h"

namespace pitchwell {
namespace {

using ParameterSet = std::bitset<parameter_count>;

ParameterSet sound_parameters() {
  ParameterSet sound;
  for (std::size_t index = 0; index < parameter_count; ++index) {
    const auto parameter = static_cast<Parameter>(index);
    const Group group = info(parameter).group;
    sound[index] = group == Group::correction || group == Group::voice || group == Group::vibrato ||
                   parameter == Parameter::target || parameter == Parameter::mix;
  }
  return sound;
}

std::string_view without_margins(std::string_view text) {
  constexpr std::string_view blanks = " \t\r";
  text.remove_prefix(std::min(text.find_first_not_of(blanks), text.size()));
  return text.substr(0, text.find_last_not_of(blanks) + 1);
}

void read_line(std::string_view line, Preset& preset) {
  if (line.empty() || line.starts_with('#')) return;
  const std::size_t equals = line.find('=');
  if (equals == std::string_view::npos) throw Error("expected \"parameter = value\"");
  const std::string name(without_margins(line.substr(0, equals)));
  const std::string_view value = without_margins(line.substr(equals + 1));
  if (name == "description") {
    if (!preset.description.empty()) throw Error("description is given twice");
    preset.description = value;
    return;
  }
  const auto parameter = find_parameter(name);
  if (!parameter) throw Error("there is no parameter \"" + name + "\"");
  if (preset.sets(*parameter)) throw Error(name + " is given twice");
  preset.settings.set(*parameter, parse_value(*parameter, value));
  preset.chosen.set(static_cast<std::size_t>(*parameter));
}

}  // namespace

void Preset::apply_to(Settings& target) const noexcept {
  for (std::size_t index = 0; index < parameter_count; ++index) {
    const auto parameter = static_cast<Parameter>(index);
    if (sets(parameter)) target.set(parameter, settings[parameter]);
  }
}

Preset parse_preset(std::string_view name, std::string_view source) {
  Preset preset;
  preset.name = name;
  const std::string place = "preset " + preset.name;
  if (source.size() > largest_preset_bytes)
    throw Error(place + " is longer than " + std::to_string(largest_preset_bytes) + " bytes");
  for (int line_number = 1; !source.empty(); ++line_number) {
    const std::string_view line = source.substr(0, source.find('\n'));
    source.remove_prefix(std::min(line.size() + 1, source.size()));
    try {
      read_line(without_margins(line), preset);
    } catch (const Error& error) {
      throw Error(place + ", line " + std::to_string(line_number) + ": " + error.what());
    }
  }
  if (preset.description.empty()) throw Error(place + " has no description");
  preset.chosen |= sound_parameters();
  return preset;
}

}  // namespace pitchwell
