#include <algorithm>
#include <vector>

#include "dsp/error.h"
#include "presets/preset.h"
#include "presets/sources.h"

namespace pitchwell {
namespace {

bool same_letter(char typed, char lower_case) {
  return (typed >= 'A' && typed <= 'Z' ? typed - 'A' + 'a' : typed) == lower_case;
}

}  // namespace

std::span<const Preset> built_in_presets() {
  static const std::vector<Preset> presets = [] {
    std::vector<Preset> parsed;
    for (const PresetSource& source : preset_sources())
      parsed.push_back(parse_preset(source.name, source.text));
    return parsed;
  }();
  return presets;
}

const Preset& find_preset(std::string_view name) {
  std::string names;
  for (const Preset& preset : built_in_presets()) {
    if (std::equal(name.begin(), name.end(), preset.name.begin(), preset.name.end(), same_letter))
      return preset;
    names.append(names.empty() ? "" : ", ").append(preset.name);
  }
  throw Error("there is no preset \"" + std::string(name) + "\": choose one of " + names);
}

}  // namespace pitchwell
