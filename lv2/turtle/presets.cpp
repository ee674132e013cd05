#include "dsp/control/control_value.h"
#include "dsp/text/symbol.h"
#include "lv2/ports.h"
#include "lv2/turtle/turtle.h"
#include "presets/preset.h"

namespace pitchwell::lv2::turtle {
namespace {

// Hosts expect a preset to belong to one plugin, so each plugin has its own copy.
std::string heading(const CorrectorLayout& layout, const Preset& preset) {
  const std::string plugin = layout.uri;
  return "\n<" + plugin + "#preset-" + preset.name + ">\n  a pset:Preset ;\n  lv2:appliesTo <" + plugin +
         "> ;\n  rdfs:label " + literal(preset.name);
}

}  // namespace

std::string preset_index() {
  std::string text;
  for (const CorrectorLayout& layout : layouts) {
    for (const Preset& preset : presets_of(layout.has_voices))
      text += heading(layout, preset) + " ;\n  rdfs:seeAlso <presets.ttl> .\n";
  }
  return text;
}

std::string presets() {
  std::string text = prefixes();
  for (const CorrectorLayout& layout : layouts) {
    for (const Preset& preset : presets_of(layout.has_voices)) {
      text += heading(layout, preset) + " ;\n  rdfs:comment " + literal(preset.description);
      for (const AnyParameter parameter : all_parameters) {
        if (!preset.sets(parameter)) continue;
        text += " ;\n  lv2:port [ lv2:symbol " + literal(symbol_of(info(parameter).name)) + " ; pset:value " +
                format_decimal(preset[parameter]) + " ]";
      }
      text += " .\n";
    }
  }
  return text;
}

}  // namespace pitchwell::lv2::turtle
