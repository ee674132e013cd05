#include "presets/preset.h"

#include <algorithm>

#include "dsp/control/control_value.h"
#include "dsp/error.h"
#include "dsp/text/text.h"

namespace pitchwell {
namespace {

ParameterSet sound_parameters() {
  ParameterSet sound;
  for (const Parameter parameter : Settings::rows) {
    const Group group = info(parameter).group;
    sound[AnyParameter(parameter).index()] = group == Group::correction || group == Group::voice ||
                                             group == Group::vibrato || parameter == Parameter::target ||
                                             parameter == Parameter::mix;
  }
  // Like the mode, it goes with the occasion and not with the sound, so it lasts from one preset to the next.
  sound.reset(AnyParameter(Parameter::speech).index());
  return sound;
}

void read_line(std::string_view line, Preset& preset) {
  if (line.empty() || line.starts_with('#')) return;
  const std::size_t equals = line.find('=');
  if (equals == std::string_view::npos) throw Error("expected \"parameter = value\"");
  const std::string name(trim(line.substr(0, equals)));
  const std::string_view value = trim(line.substr(equals + 1));
  if (name == "description") {
    if (!preset.description.empty()) throw Error("description is given twice");
    preset.description = value;
    return;
  }
  const auto parameter = find_any_parameter(name);
  if (!parameter) throw Error("there is no parameter " + quote(name));
  if (preset.sets(*parameter)) throw Error(name + " is given twice");
  preset.set(*parameter, parse_control(info(*parameter), value));
  preset.chosen.set(parameter->index());
}

}  // namespace

bool Preset::is_applied(const Choices& sound) const noexcept {
  return std::ranges::all_of(all_parameters, [&](AnyParameter parameter) {
    return !sets(parameter) || sound[parameter] == (*this)[parameter];
  });
}

const Preset* preset_in_use(std::span<const Preset> presets, const Choices& sound) noexcept {
  const Preset* found = nullptr;
  for (const Preset& preset : presets) {
    if (preset.is_applied(sound) && (found == nullptr || preset.chosen.count() > found->chosen.count()))
      found = &preset;
  }
  return found;
}

Preset parse_preset(std::string_view name, std::string_view source) {
  Preset preset;
  preset.name = name;
  const std::string place = "preset " + preset.name;
  if (source.size() > largest_preset_bytes)
    throw Error(place + " is longer than " + std::to_string(largest_preset_bytes) + " bytes");
  const std::string text = decode_text(source);
  int line_number = 0;
  for (const std::string_view line : split_lines(text)) {
    ++line_number;
    try {
      read_line(trim(line), preset);
    } catch (const Error& error) {
      throw Error(place + ", line " + std::to_string(line_number) + ": " + error.what());
    }
  }
  if (preset.description.empty()) throw Error(place + " has no description");
  const ParameterSet of_voices = ParameterSet().set() << parameter_count;
  preset.chosen |= (preset.chosen & of_voices).any() ? of_voices : sound_parameters();
  return preset;
}

}  // namespace pitchwell
