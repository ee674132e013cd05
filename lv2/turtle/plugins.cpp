#include <vector>

#include "lv2/listener_ports.h"
#include "lv2/ports.h"
#include "lv2/turtle/description.h"
#include "lv2/turtle/turtle.h"
#include "lv2/uris.h"

namespace pitchwell::lv2::turtle {
namespace {

// Ardour's search looks at the name and the class, and the name has to stay, because Audacity's projects
// hold it. Of several classes lilv gives the first by URI, which one within the bundle is.
constexpr std::string_view tuner_class = "#vocal-tuner";

// A host that saved a session before a port existed does not connect it.
constexpr Parameter last_first_release_parameter = Parameter::gain;
constexpr Meter last_first_release_meter = Meter::latency;
constexpr const char* may_be_unconnected = "lv2:portProperty lv2:connectionOptional";

std::string parameter_port(const CorrectorLayout& layout, Parameter parameter) {
  Statements result = control_port(info(parameter), layout.port(parameter), "lv2:InputPort");
  if (parameter == Parameter::mode) result.emplace_back("lv2:portProperty pprops:notAutomatic");
  if (parameter > last_first_release_parameter) result.emplace_back(may_be_unconnected);
  return port(result);
}

std::string meter_port(const CorrectorLayout& layout, Meter meter) {
  Statements result = control_port(info(meter), layout.port(meter), "lv2:OutputPort");
  if (meter == Meter::latency) {
    result.emplace_back("lv2:designation lv2:latency");
    result.emplace_back("lv2:portProperty lv2:reportsLatency, lv2:integer");
  }
  if (meter > last_first_release_meter) result.emplace_back(may_be_unconnected);
  return port(result);
}

Description corrector_plugin(const CorrectorLayout& layout) {
  Statements result{
      "lv2:optionalFeature lv2:hardRTCapable, urid:map, work:schedule, log:log, state:threadSafeRestore",
      "lv2:extensionData state:interface, work:interface", "patch:readable " + iri(error_uri)};
  for (const TextSetting setting : text_settings)
    result.push_back("patch:writable " + iri(text_uris[setting]));
  result.push_back(
      atom_port(port_heading("lv2:InputPort, atom:AtomPort", layout.events(), "events", "MIDI in"),
                "midi:MidiEvent, patch:Message"));
  result.push_back(atom_port(
      port_heading("lv2:OutputPort, atom:AtomPort", layout.notify(), "notify", "Notify"), "patch:Message"));
  for (const Meter meter : all_meters) result.push_back(meter_port(layout, meter));
  for (const Parameter parameter : Settings::rows) result.push_back(parameter_port(layout, parameter));
  return {.layout = layout,
          .standard_class = "lv2:PitchPlugin",
          .shown_class = iri(tuner_class),
          .comment = "Tunes a singing voice, from invisibly to robotically, and keeps its character.",
          .statements = result};
}

Description harmony_plugin() {
  Description plugin = corrector_plugin(harmony);
  plugin.comment = "Tunes a singing voice, and adds up to four more that follow the scale or held keys.";
  for (const AnyParameter parameter : VoiceSettings::rows)
    plugin.statements.push_back(
        port(control_port(info(parameter), harmony.port_of(parameter), "lv2:InputPort")));
  return plugin;
}

Description listener_plugin(const ListenerLayout& layout) {
  Statements result{
      "lv2:optionalFeature lv2:hardRTCapable, urid:map, log:log",
      atom_port(port_heading("lv2:OutputPort, atom:AtomPort", layout.midi_out(), "midi_out", "MIDI out"),
                "midi:MidiEvent")};
  for (const ListenerParameter parameter : ListenerSettings::rows) {
    Statements control = control_port(info(parameter), layout.port(parameter), "lv2:InputPort");
    if (parameter == ListenerParameter::channel) control.emplace_back("lv2:portProperty lv2:integer");
    result.push_back(port(control));
  }
  return {.layout = layout,
          .standard_class = "lv2:AnalyserPlugin",
          .shown_class = "lv2:AnalyserPlugin",
          .comment =
              "Passes audio through, and sends the notes of a voice, or the key or chord of a mix, as MIDI.",
          .statements = result};
}

/// As in lv2/entry.cpp.
std::vector<Description> all_plugins() {
  return {corrector_plugin(mono), corrector_plugin(stereo), listener_plugin(listener),
          listener_plugin(mono_listener), harmony_plugin()};
}

std::string text_parameter(std::string_view uri, std::string_view label, const std::string& range,
                           std::string_view comment) {
  return resource(uri, {"a lv2:Parameter", "rdfs:label " + literal(label), "rdfs:range " + range,
                        "rdfs:comment " + literal(comment)});
}

}  // namespace

std::string plugins() {
  std::string text = prefixes();
  text += text_parameter(text_uris[TextSetting::scala_file], "Scala file", "atom:Path",
                         "A .scl tuning, heard when Scale is scala");
  text += text_parameter(text_uris[TextSetting::keymap_file], "Keymap file", "atom:Path",
                         "A .kbm file that lays the Scala tuning on the keys");
  text += text_parameter(text_uris[TextSetting::notes], "Notes", "atom:String",
                         "The allowed notes, in place of the scale, such as C Eb G or A3 C4 220Hz");
  text += text_parameter(error_uri, "Error", "atom:String", "Why the last file or list of notes was refused");
  for (const Description& plugin : all_plugins()) text += describe(plugin);
  return text;
}

std::string plugin_manifest() {
  std::string text = prefixes() + resource(tuner_class, {"a rdfs:Class", "rdfs:subClassOf lv2:PitchPlugin",
                                                         "rdfs:label \"Vocal Pitch Tuner\""});
  for (const Description& plugin : all_plugins()) text += manifest_entry(plugin);
  return text + preset_index();
}

std::string ui_manifest() {
  std::string text = prefixes();
  Statements window{"a ui:X11UI",
                    "lv2:binary <pitchwell-ui.so>",
                    "lv2:requiredFeature urid:map, ui:idleInterface",
                    "lv2:optionalFeature ui:parent, ui:resize, ui:touch, ui:requestValue, opts:options",
                    "lv2:extensionData ui:idleInterface, ui:showInterface, opts:interface",
                    "opts:supportedOption ui:scaleFactor"};
  for (const CorrectorLayout& layout : layouts) {
    text += resource(layout.uri, {"ui:ui " + iri(ui_uri)});
    window.push_back(
        "ui:portNotification [ ui:plugin " + iri(layout.uri) +
        " ; lv2:symbol \"notify\" ; ui:notifyType atom:Object ; ui:protocol atom:eventTransfer ]");
  }
  return text + resource(ui_uri, window);
}

}  // namespace pitchwell::lv2::turtle
