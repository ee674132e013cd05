#include <algorithm>

#include "dsp/error.h"
#include "dsp/text/text.h"
#include "take/formats/melody_text.h"

namespace pitchwell {
namespace {

using Text = std::string_view;

/// Cuts `text` up to the end of its next element called `name`, and returns that element's attributes.
std::optional<Text> take_element(Text& text, Text name) {
  const std::size_t start = text.find(name);
  if (start == Text::npos) return std::nullopt;
  text.remove_prefix(start + name.size());
  const Text attributes = text.substr(0, text.find('>'));
  text.remove_prefix(attributes.size());
  return attributes;
}

Text attribute(Text attributes, const std::string& name) {
  const std::size_t start = attributes.find(" " + name + "=\"");
  if (start == Text::npos) return {};
  attributes.remove_prefix(start + name.size() + 3);
  return attributes.substr(0, attributes.find('"'));
}

double number(Text attributes, const std::string& name) {
  if (const auto value = parse_number(attribute(attributes, name))) return *value;
  throw Error("the layer's " + name + " is " + quote(attribute(attributes, name)) + ", not a number");
}

}  // namespace

MelodyParts parse_svl(std::string_view text) {
  const auto model = text.find("<sv>") == Text::npos ? std::nullopt : take_element(text, "<model");
  if (!model) throw Error("is XML, but no layer of Sonic Visualiser or Tony: export a score as MIDI");
  const double rate_hz = number(*model, "sampleRate");
  if (rate_hz < 1) throw Error("the layer has no sample rate");
  const std::string unit = fold_case(attribute(*model, "units"));
  // A layer of notes counts MIDI keys unless it says Hz.
  const bool is_hz = unit == "hz" || (unit.empty() && attribute(*model, "subtype").empty());

  std::vector<TimedNote> notes;
  text = text.substr(0, text.find("</dataset>"));
  while (const auto point = take_element(text, "<point")) {
    const double value = number(*point, "value");
    notes.push_back({number(*point, "frame") / rate_hz, is_hz ? note_or_rest(value) : value});
    if (!attribute(*point, "duration").empty())
      notes.back().end_seconds = notes.back().start_seconds + number(*point, "duration") / rate_hz;
  }
  if (!notes.empty() && !notes.front().end_seconds) end_notes_at_gaps(notes);
  return {{{melody_of(std::move(notes))}}};
}

}  // namespace pitchwell
