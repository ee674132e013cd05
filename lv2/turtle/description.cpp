#include "lv2/turtle/description.h"

#include <array>

#include "dsp/control/control_value.h"
#include "dsp/text/symbol.h"
#include "lv2/turtle/turtle.h"

namespace pitchwell::lv2::turtle {
namespace {

std::string joined(const Statements& parts, std::string_view separator) {
  std::string text;
  for (const std::string& part : parts) text.append(text.empty() ? "" : separator).append(part);
  return text;
}

/// Hosts take the copy of a plugin with the highest version, and an odd number marks an unstable one. So
/// Pitchwell 0.3.1 is 6.2.
std::string version() {
  return "lv2:minorVersion " + std::to_string(2 * (100 * PITCHWELL_MAJOR + PITCHWELL_MINOR)) +
         " ;\n  lv2:microVersion " + std::to_string(2 * PITCHWELL_PATCH);
}

std::uint32_t channels_of(const PluginLayout& layout, bool is_input) {
  return is_input ? layout.channels : layout.output_channels;
}

std::string audio_group_uri(const PluginLayout& layout, bool is_input) {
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
    case Unit::percent:
      return "units:pc";
    case Unit::none:
      break;
  }
  return nullptr;
}

std::string scale_point(std::string_view label, float value) {
  return "lv2:scalePoint [ rdfs:label " + literal(label) + " ; rdf:value " + format_decimal(value) + " ]";
}

std::string audio_port(const PluginLayout& layout, std::uint32_t channel, bool is_input) {
  struct Side {
    const char* symbol;
    const char* name;
    const char* designation;
  };
  constexpr std::array<Side, 3> sides{
      {{"", "", "pg:center"}, {"_left", " left", "pg:left"}, {"_right", " right", "pg:right"}}};
  const Side& side = sides[channels_of(layout, is_input) == 1 ? 0 : 1 + channel];
  Statements result = port_heading(
      std::string(is_input ? "lv2:InputPort" : "lv2:OutputPort") + ", lv2:AudioPort",
      is_input ? PluginLayout::input(channel) : layout.output(channel),
      std::string(is_input ? "in" : "out") + side.symbol, std::string(is_input ? "In" : "Out") + side.name);
  result.push_back("pg:group " + iri(audio_group_uri(layout, is_input)));
  result.push_back(std::string("lv2:designation ") + side.designation);
  return port(result);
}

std::string audio_group(const PluginLayout& layout, bool is_input) {
  return resource(
      audio_group_uri(layout, is_input),
      {std::string("a ") + (channels_of(layout, is_input) == 1 ? "pg:MonoGroup, " : "pg:StereoGroup, ") +
           (is_input ? "pg:InputGroup" : "pg:OutputGroup"),
       "lv2:symbol " + literal(is_input ? "input" : "output"),
       "lv2:name " + literal(is_input ? "Input" : "Output")});
}

}  // namespace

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

// It is in no pg:group, because GStreamer takes every port in a group for an audio channel.
Statements control_port(const ControlInfo& control, std::uint32_t index, const std::string& direction) {
  Statements result =
      port_heading(direction + ", lv2:ControlPort", index, symbol_of(control.name), control.label);
  result.push_back("rdfs:comment " + literal(control.description));
  result.push_back("lv2:default " + format_decimal(control.initial));
  result.push_back("lv2:minimum " + format_decimal(control.minimum));
  result.push_back("lv2:maximum " + format_decimal(control.maximum));
  if (const char* unit = unit_name(control.unit)) result.push_back(std::string("units:unit ") + unit);
  if (control.logarithmic) result.emplace_back("lv2:portProperty pprops:logarithmic");
  if (control.kind == ValueKind::toggle) result.emplace_back("lv2:portProperty lv2:integer, lv2:toggled");
  if (control.kind == ValueKind::choice) result.emplace_back("lv2:portProperty lv2:integer, lv2:enumeration");
  for (std::size_t value = 0; value < control.choices.size(); ++value)
    result.push_back(scale_point(control.choices[value], static_cast<float>(value)));
  if (control.name == "enabled") result.emplace_back("lv2:designation lv2:enabled");
  return result;
}

std::string atom_port(Statements heading, const std::string& supports) {
  heading.insert(heading.end(),
                 {"atom:bufferType atom:Sequence", "atom:supports " + supports, "lv2:designation lv2:control",
                  "lv2:portProperty lv2:connectionOptional", "rsz:minimumSize 16384"});
  return port(heading);
}

std::string manifest_entry(const Description& plugin) {
  return resource(plugin.layout.uri, {"a lv2:Plugin, " + plugin.shown_class, "lv2:binary <pitchwell.so>",
                                      version(), "rdfs:seeAlso <pitchwell.ttl>"});
}

std::string describe(const Description& plugin) {
  const PluginLayout& layout = plugin.layout;
  Statements result{"a lv2:Plugin, " + plugin.standard_class + ", doap:Project",
                    "doap:name " + literal(layout.name),
                    "rdfs:comment " + literal(plugin.comment),
                    "doap:license <https://spdx.org/licenses/GPL-2.0-or-later>",
                    "doap:maintainer [ foaf:name \"Pitchwell\" ]",
                    version(),
                    "pg:mainInput " + iri(audio_group_uri(layout, true)),
                    "pg:mainOutput " + iri(audio_group_uri(layout, false))};
  for (const bool is_input : {true, false}) {
    for (std::uint32_t channel = 0; channel < channels_of(layout, is_input); ++channel)
      result.push_back(audio_port(layout, channel, is_input));
  }
  result.insert(result.end(), plugin.statements.begin(), plugin.statements.end());
  return audio_group(layout, true) + audio_group(layout, false) + resource(layout.uri, result);
}

}  // namespace pitchwell::lv2::turtle
