#include "lv2/ui/widgets.h"
#include "presets/preset.h"

namespace pitchwell::lv2::ui {
namespace {

std::string label_of(std::string_view word) {
  if (word == "yin") return "YIN";
  return word == "amdf" ? "AMDF" : title_of(word);
}

bool is_applied(const Preset& preset, const Settings& settings) {
  Settings applied = settings;
  preset.apply_to(applied);
  return applied == settings;
}

}  // namespace

Choice parameter_choice(Model& model, Parameter parameter) {
  const ControlInfo& control = info(parameter);
  Choice choice;
  for (const std::string_view word : control.choices) choice.labels.push_back(label_of(word));
  choice.current = [&model, parameter] { return static_cast<int>(model.settings()[parameter]); };
  choice.select = [&model, parameter](int index) { model.pick(parameter, static_cast<float>(index)); };
  choice.hint = control.description;
  return choice;
}

Choice preset_choice(Model& model) {
  Choice choice;
  for (const Preset& preset : built_in_presets()) choice.labels.push_back(title_of(preset.name));
  choice.current = [&model] {
    const auto presets = built_in_presets();
    for (std::size_t index = 0; index < presets.size(); ++index) {
      if (is_applied(presets[index], model.settings())) return static_cast<int>(index);
    }
    return -1;
  };
  choice.select = [&model](int chosen) {
    const Preset& preset = built_in_presets()[chosen];
    for (std::size_t index = 0; index < parameter_count; ++index) {
      const auto parameter = static_cast<Parameter>(index);
      if (preset.sets(parameter)) model.choose(parameter, preset.settings[parameter]);
    }
  };
  choice.hint = "A sound to start from; the key stays as it is";
  return choice;
}

}  // namespace pitchwell::lv2::ui
