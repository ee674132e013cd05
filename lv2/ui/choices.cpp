#include "lv2/ui/widgets.h"
#include "presets/preset.h"

namespace pitchwell::lv2::ui {
namespace {

std::string label_of(std::string_view word) {
  if (word == "yin") return "YIN";
  if (word == "midi") return "MIDI";
  return word == "amdf" ? "AMDF" : title_of(word);
}

Choice choice_of(Model& model, std::span<const Preset> presets, std::string hint) {
  Choice choice;
  for (const Preset& preset : presets) choice.labels.push_back(title_of(preset.name));
  choice.current = [&model, presets] {
    const Preset* preset = preset_in_use(presets, model.sound());
    return preset != nullptr ? static_cast<int>(preset - presets.data()) : -1;
  };
  choice.select = [&model, presets](int chosen) {
    for (const AnyParameter parameter : all_parameters) {
      if (presets[chosen].sets(parameter)) model.choose(parameter, presets[chosen][parameter]);
    }
  };
  choice.hint = std::move(hint);
  return choice;
}

}  // namespace

Choice parameter_choice(Model& model, AnyParameter parameter) {
  const ControlInfo& control = info(parameter);
  Choice choice;
  for (const std::string_view word : control.choices) choice.labels.push_back(label_of(word));
  choice.current = [&model, parameter] { return static_cast<int>(model.value(parameter)); };
  choice.select = [&model, parameter](int index) { model.pick(parameter, static_cast<float>(index)); };
  choice.hint = control.description;
  return choice;
}

Choice preset_choice(Model& model) {
  return choice_of(model, built_in_presets(), "A sound to start from; the key stays as it is");
}

Choice harmony_preset_choice(Model& model) {
  return choice_of(model, harmony_presets(), "Voices to start from; the lead and the key stay as they are");
}

}  // namespace pitchwell::lv2::ui
