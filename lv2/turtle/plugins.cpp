#include <vector>

#include "dsp/text/symbol.h"
#include "lv2/ports.h"
#include "lv2/turtle/turtle.h"
#include "lv2/uris.h"

namespace pitchwell::lv2::turtle {
namespace {

using Statements = std::vector<std::string>;

// Raise the minor version by 2 when a port is appended, and the micro version by 2 for any other change.
constexpr const char* version = "lv2:minorVersion 2 ;\n  lv2:microVersion 2";

std::string joined(const Statements& parts, std::string_view separator) {
  std::string text;
  for (const std::string& part : parts) text.append(text.empty() ? "" : separator).append(part);
  return text;
}

std::string iri(std::string_view uri) {
  return std::string("<").append(uri).append(">");
}

std::string resource(std::string_view uri, const Statements& statements) {
  return "\n" + iri(uri) + "\n  " + joined(statements, " ;\n  ") + " .\n";
}

std::string port(const Statements& statements) {
  return "lv2:port [\n    " + joined(statements, " ;\n    ") + "\n  ]";
}

Statements port_heading(const std::string& types, std::uint32_t index, std::string_view symbol,
                        std::string_view name) {
  return {"a " + types, "lv2:index " + std::to_string(index), "lv2:symbol " + literal(symbol),
          "lv2:name " + literal(name)};
}

std::string audio_group_uri(const Layout& layout, bool is_input) {
  return std::string(layout.uri) + (is_input ? "#input" : "#output");
}

const char* unit_name(Unit unit) {
  switch (unit) {
    case Unit::hertz:
      return "units:hz";
    case Unit::milliseconds:
      return "units:ms";
    case Unit::cents:
      return "units:cent";
    case Unit::semitones:
      return "units:semitone12TET";
    case Unit::midi_note:
      return "units:midiNote";
    case Unit::decibels:
      return "units:db";
    case Unit::frames:
      return "units:frame";
    case Unit::none:
      break;
  }
  return nullptr;
}

std::string scale_point(std::string_view label, float value) {
  return "lv2:scalePoint [ rdfs:label " + literal(label) + " ; rdf:value " + decimal(value) + " ]";
}

// It is in no pg:group, because GStreamer takes every port in a group for an audio channel.
Statements control_port(const ControlInfo& control, std::uint32_t index, const std::string& direction) {
  Statements result =
      port_heading(direction + ", lv2:ControlPort", index, symbol_of(control.name), control.label);
  result.push_back("rdfs:comment " + literal(control.description));
  result.push_back("lv2:default " + decimal(control.initial));
  result.push_back("lv2:minimum " + decimal(control.minimum));
  result.push_back("lv2:maximum " + decimal(control.maximum));
  if (const char* unit = unit_name(control.unit)) result.push_back(std::string("units:unit ") + unit);
  if (control.logarithmic) result.emplace_back("lv2:portProperty pprops:logarithmic");
  if (control.kind == ValueKind::toggle) result.emplace_back("lv2:portProperty lv2:integer, lv2:toggled");
  if (control.kind == ValueKind::choice) result.emplace_back("lv2:portProperty lv2:integer, lv2:enumeration");
  for (std::size_t value = 0; value < control.choices.size(); ++value)
    result.push_back(scale_point(control.choices[value], static_cast<float>(value)));
  return result;
}

std::string parameter_port(const Layout& layout, Parameter parameter) {
  Statements result = control_port(info(parameter), layout.port(parameter), "lv2:InputPort");
  if (parameter == Parameter::enabled) result.emplace_back("lv2:designation lv2:enabled");
  if (parameter == Parameter::mode) result.emplace_back("lv2:portProperty pprops:notAutomatic");
  // A host that saved a session before a port existed does not connect it.
  if (parameter > Parameter::gain) result.emplace_back("lv2:portProperty lv2:connectionOptional");
  return port(result);
}

std::string meter_port(const Layout& layout, Meter meter) {
  Statements result = control_port(info(meter), layout.port(meter), "lv2:OutputPort");
  if (meter == Meter::latency) {
    result.emplace_back("lv2:designation lv2:latency");
    result.emplace_back("lv2:portProperty lv2:reportsLatency, lv2:integer");
  }
  return port(result);
}

std::string audio_port(const Layout& layout, std::uint32_t channel, bool is_input) {
  struct Side {
    const char* symbol;
    const char* name;
    const char* designation;
  };
  constexpr std::array<Side, 3> sides{
      {{"", "", "pg:center"}, {"_left", " left", "pg:left"}, {"_right", " right", "pg:right"}}};
  const Side& side = sides[layout.channels == 1 ? 0 : 1 + channel];
  Statements result = port_heading(
      std::string(is_input ? "lv2:InputPort" : "lv2:OutputPort") + ", lv2:AudioPort",
      is_input ? Layout::input(channel) : layout.output(channel),
      std::string(is_input ? "in" : "out") + side.symbol, std::string(is_input ? "In" : "Out") + side.name);
  result.push_back("pg:group " + iri(audio_group_uri(layout, is_input)));
  result.push_back(std::string("lv2:designation ") + side.designation);
  return port(result);
}

std::string atom_port(Statements heading, const std::string& supports) {
  heading.insert(heading.end(),
                 {"atom:bufferType atom:Sequence", "atom:supports " + supports, "lv2:designation lv2:control",
                  "lv2:portProperty lv2:connectionOptional", "rsz:minimumSize 16384"});
  return port(heading);
}

std::string audio_group(const Layout& layout, bool is_input) {
  return resource(audio_group_uri(layout, is_input),
                  {std::string("a ") + (layout.channels == 1 ? "pg:MonoGroup, " : "pg:StereoGroup, ") +
                       (is_input ? "pg:InputGroup" : "pg:OutputGroup"),
                   "lv2:symbol " + literal(is_input ? "input" : "output"),
                   "lv2:name " + literal(is_input ? "Input" : "Output")});
}

std::string plugin(const Layout& layout) {
  Statements result{
      "a lv2:Plugin, lv2:PitchPlugin, doap:Project",
      "doap:name " + literal(layout.name),
      "rdfs:comment \"Tunes a singing voice, from invisibly to robotically, and keeps its character.\"",
      "doap:license <https://spdx.org/licenses/GPL-2.0-or-later>",
      "doap:maintainer [ foaf:name \"Pitchwell\" ]",
      version,
      "lv2:optionalFeature lv2:hardRTCapable, urid:map, work:schedule, log:log, state:threadSafeRestore",
      "lv2:extensionData state:interface, work:interface",
      "pg:mainInput " + iri(audio_group_uri(layout, true)),
      "pg:mainOutput " + iri(audio_group_uri(layout, false)),
      "patch:readable " + iri(error_uri)};
  for (const TextSetting setting : text_settings)
    result.push_back("patch:writable " + iri(text_uris[setting]));
  for (const bool is_input : {true, false}) {
    for (std::uint32_t channel = 0; channel < layout.channels; ++channel)
      result.push_back(audio_port(layout, channel, is_input));
  }
  result.push_back(
      atom_port(port_heading("lv2:InputPort, atom:AtomPort", layout.events(), "events", "MIDI in"),
                "midi:MidiEvent, patch:Message"));
  result.push_back(atom_port(
      port_heading("lv2:OutputPort, atom:AtomPort", layout.notify(), "notify", "Notify"), "patch:Message"));
  for (std::size_t index = 0; index < meter_count; ++index)
    result.push_back(meter_port(layout, static_cast<Meter>(index)));
  for (std::size_t index = 0; index < parameter_count; ++index)
    result.push_back(parameter_port(layout, static_cast<Parameter>(index)));
  return audio_group(layout, true) + audio_group(layout, false) + resource(layout.uri, result);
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
  for (const Layout& layout : layouts) text += plugin(layout);
  return text;
}

std::string plugin_manifest() {
  // Ardour's search looks at the name and the class, and the name has to stay, because Audacity's projects
  // hold it. Of several classes lilv gives the first by URI, which one within the bundle is.
  constexpr std::string_view tuner_class = "#vocal-tuner";
  std::string text = prefixes() + resource(tuner_class, {"a rdfs:Class", "rdfs:subClassOf lv2:PitchPlugin",
                                                         "rdfs:label \"Vocal Pitch Tuner\""});
  for (const Layout& layout : layouts) {
    text += resource(layout.uri, {"a lv2:Plugin, " + iri(tuner_class), "lv2:binary <pitchwell.so>", version,
                                  "rdfs:seeAlso <pitchwell.ttl>"});
  }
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
  for (const Layout& layout : layouts) {
    text += resource(layout.uri, {"ui:ui " + iri(ui_uri)});
    window.push_back(
        "ui:portNotification [ ui:plugin " + iri(layout.uri) +
        " ; lv2:symbol \"notify\" ; ui:notifyType atom:Object ; ui:protocol atom:eventTransfer ]");
  }
  return text + resource(ui_uri, window);
}

}  // namespace pitchwell::lv2::turtle
