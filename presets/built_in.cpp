#include <algorithm>
#include <vector>

#include "dsp/error.h"
#include "dsp/text/text.h"
#include "presets/preset.h"
#include "presets/sources.h"

namespace pitchwell {

std::span<const Preset> presets_of(bool has_voices) {
  static const std::vector<Preset> presets = [] {
    std::vector<Preset> parsed;
    for (const PresetSource& source : preset_sources())
      parsed.push_back(parse_preset(source.name, source.text));
    return parsed;
  }();
  // Harmony presets come last.
  return {presets.begin(), has_voices ? presets.end() : std::ranges::find_if(presets, &Preset::is_harmony)};
}

std::span<const Preset> built_in_presets() {
  return presets_of(false);
}

std::span<const Preset> harmony_presets() {
  return presets_of(true).subspan(built_in_presets().size());
}

const Preset& find_preset(std::string_view name, bool has_voices) {
  const std::string wanted = fold_case(name);
  std::string names;
  for (const Preset& preset : presets_of(has_voices)) {
    if (preset.name == wanted) return preset;
    names.append(names.empty() ? "" : ", ").append(preset.name);
  }
  throw Error("there is no preset " + quote(name) + ": choose one of " + names);
}

}  // namespace pitchwell
