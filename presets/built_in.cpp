#include <vector>

#include "dsp/error.h"
#include "dsp/text/text.h"
#include "presets/preset.h"
#include "presets/sources.h"

namespace pitchwell {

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
  const std::string wanted = fold_case(name);
  std::string names;
  for (const Preset& preset : built_in_presets()) {
    if (preset.name == wanted) return preset;
    names.append(names.empty() ? "" : ", ").append(preset.name);
  }
  throw Error("there is no preset " + quote(name) + ": choose one of " + names);
}

}  // namespace pitchwell
