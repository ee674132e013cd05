#include "apps/mic/status.h"

#include <algorithm>
#include <cmath>

#include "dsp/error.h"
#include "dsp/signal/decibels.h"
#include "dsp/text/text.h"
#include "take/formats/json_controls.h"

namespace pitchwell::mic {
namespace {

/// Indexed by State.
constexpr auto state_words =
    std::to_array<std::string_view>({"on", "idle", "no-source", "no-pipewire", "filter-chain"});

double rounded(double value) {
  return std::round(100 * value) / 100;
}

Json settings_json(const Choices& values, const ParameterSet& parameters) {
  Json object = Json::object();
  for (const AnyParameter parameter : all_parameters) {
    if (parameters[parameter.index()]) write_control(object, info(parameter), values[parameter]);
  }
  return object;
}

std::string text_of(const Json& json) {
  // A device's name need not be UTF-8.
  return json.dump(2, ' ', false, Json::error_handler_t::replace) + "\n";
}

Change change_in(const Json& object) {
  Change change;
  for (const auto& [name, value] : object.at("settings").items()) {
    const auto parameter = find_any_parameter(name);
    if (!parameter) throw Error("there is no setting " + quote(name));
    change.values.set(*parameter, read_control(info(*parameter), value));
    change.parameters.set(parameter->index());
  }
  if (object.contains("notes")) change.notes = object["notes"].get<std::string>();
  if (object.contains("scala")) change.scala = object["scala"].get<std::string>();
  if (object.contains("keymap")) change.keymap = object["keymap"].get<std::string>();
  if (object.contains("monitor")) change.monitor = object["monitor"].get<bool>();
  return change;
}

// A microphone that has been running since before an upgrade does not tell.
std::optional<Activity> hearing_in(const Json& object) {
  if (!object.contains("hearing") || object["hearing"].is_null()) return std::nullopt;
  return static_cast<Activity>(static_cast<int>(read_control(info(Meter::hearing), object["hearing"])));
}

Status status_in(const Json& object) {
  if (object.contains("error")) throw Error(object["error"].get<std::string>());
  const auto number = [&](const char* key) {
    return object.at(key).is_null() ? 0 : object[key].get<float>();
  };
  Status status;
  const auto state = std::ranges::find(state_words, object.at("state").get<std::string>());
  if (state != state_words.end()) status.state = static_cast<State>(state - state_words.begin());
  status.source = object.at("source").get<std::string>();
  status.rate_hz = object.at("rate_hz").get<int>();
  status.reading = {Decibels(number("level_db")).amplitude(), number("pitch_hz"), number("note"),
                    number("correction_cents"), hearing_in(object)};
  change_in(object).apply_to(status);
  return status;
}

template <typename Reader>
auto read(const std::string& text, Reader reader) {
  try {
    return reader(Json::parse(text));
  } catch (const Json::exception&) {
    throw Error("the running microphone and this command do not understand each other; start it again");
  }
}

}  // namespace

double latency_ms(const Status& status) noexcept {
  return 1000.0 * latency_frames(status.choices.settings.mode(), status.rate_hz) / status.rate_hz;
}

double level_db(const Voice::Reading& reading) noexcept {
  return decibels_from_amplitude(std::max<double>(reading.level, 1e-6)).value;
}

std::string hearing_word(const Voice::Reading& reading) {
  return reading.hearing ? format_control(info(Meter::hearing), static_cast<float>(*reading.hearing)) : "";
}

void Change::apply_to(Status& status) const {
  Choices& choices = status.choices;
  choices.set(parameters, values);
  choices.notes = notes.value_or(choices.notes);
  choices.scala = scala.value_or(choices.scala);
  choices.keymap = keymap.value_or(choices.keymap);
  status.monitor = monitor.value_or(status.monitor);
}

std::string write_status(const Status& status) {
  const Voice::Reading& reading = status.reading;
  const auto if_sung = [&](const Json& value) { return reading.pitch_hz > 0 ? value : Json(); };
  return text_of({{"state", state_words[static_cast<std::size_t>(status.state)]},
                  {"source", status.source},
                  {"monitor", status.monitor},
                  {"rate_hz", status.rate_hz},
                  {"latency_ms", rounded(latency_ms(status))},
                  {"level_db", rounded(level_db(reading))},
                  {"pitch_hz", if_sung(rounded(reading.pitch_hz))},
                  {"note", reading.note > 0 ? Json(std::lround(reading.note)) : Json()},
                  {"correction_cents", if_sung(rounded(reading.correction_cents))},
                  {"hearing", reading.hearing ? Json(hearing_word(reading)) : Json()},
                  {"settings", settings_json(status.choices, ParameterSet().set())},
                  {"notes", status.choices.notes},
                  {"scala", status.choices.scala},
                  {"keymap", status.choices.keymap}});
}

std::string write_change(const Change& change) {
  Json object = {{"settings", settings_json(change.values, change.parameters)}};
  if (change.notes) object["notes"] = *change.notes;
  if (change.scala) object["scala"] = *change.scala;
  if (change.keymap) object["keymap"] = *change.keymap;
  if (change.monitor) object["monitor"] = *change.monitor;
  return text_of(object);
}

std::string write_refusal(const std::string& cause) {
  return text_of({{"error", cause}});
}

Status read_status(const std::string& text) {
  return read(text, status_in);
}

Change read_change(const std::string& text) {
  return read(text, change_in);
}

}  // namespace pitchwell::mic
