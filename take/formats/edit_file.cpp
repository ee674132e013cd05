#include "take/formats/edit_file.h"

#include <algorithm>
#include <array>
#include <charconv>
#include <cmath>
#include <nlohmann/json.hpp>

#include "dsp/error.h"
#include "dsp/text/text.h"

namespace pitchwell {
namespace {

// Keeps members in the order written, but finds one by a linear search: see check_shape().
using Json = nlohmann::ordered_json;

constexpr std::string_view format_name = "pitchwell-edits";
constexpr int most_members = 256;
constexpr int most_values = 2'000'000;

constexpr auto analysis_parameters =
    std::to_array({Parameter::detector, Parameter::min_pitch, Parameter::max_pitch, Parameter::gate});

bool is_analysis_parameter(Parameter parameter) {
  return std::ranges::find(analysis_parameters, parameter) != analysis_parameters.end();
}

/// Whether the file holds `member` for an edit of this kind.
bool has_member(EditKind kind, std::string_view member) {
  using enum EditKind;
  if (member == "key") return needs_scale(kind);
  if (member == "median") return kind == quantize;
  if (member == "ratio") return kind == compress || kind == expand;
  if (member == "note") return kind == move;
  if (member == "points") return kind == draw;
  if (member == "depth" || member == "rate") return kind == vibrato;
  return member == "kind" || member == "start" || member == "end" || member == "gradient";
}

constexpr auto edit_numbers = std::to_array<std::pair<std::string_view, double Edit::*>>({
    {"start", &Edit::start_seconds},
    {"end", &Edit::end_seconds},
    {"gradient", &Edit::gradient_seconds},
    {"ratio", &Edit::ratio},
    {"note", &Edit::note},
    {"depth", &Edit::depth_cents},
    {"rate", &Edit::rate_hz},
});

/// Bounds the time and memory that parsing takes, before it starts.
void check_shape(std::string_view text) {
  std::vector<int> members;
  int values = 0;
  bool in_string = false;
  for (std::size_t index = 0; index < text.size(); ++index) {
    const char letter = text[index];
    if (in_string) {
      if (letter == '\\') ++index;
      in_string = letter != '"';
    } else if (letter == '"') {
      in_string = true;
    } else if (letter == '{' || letter == '[') {
      members.push_back(0);
      if (std::ssize(members) > deepest_edit_file_nesting) {
        throw Error("the JSON is nested more than " + std::to_string(deepest_edit_file_nesting) + " deep");
      }
    } else if ((letter == '}' || letter == ']') && !members.empty()) {
      members.pop_back();
    } else if (letter == ':' && !members.empty() && ++members.back() > most_members) {
      throw Error("a JSON object has more than " + std::to_string(most_members) + " members");
    } else if (letter == ',' && ++values > most_values) {
      throw Error("the JSON has more than " + std::to_string(most_values) + " values");
    }
  }
}

Json parse_json(std::string_view bytes) {
  if (bytes.size() > most_edit_file_bytes) {
    throw Error("an edit file cannot be larger than " + std::to_string(most_edit_file_bytes >> 20) + " MiB");
  }
  const std::string text = decode_text(bytes);
  if (trim(text).empty()) throw Error("the edit file is empty");
  check_shape(text);
  try {
    return Json::parse(text);
  } catch (const Json::parse_error& error) {
    const std::string_view before =
        std::string_view(text).substr(0, std::max<std::size_t>(error.byte, 1) - 1);
    const std::string line = "line " + std::to_string(1 + std::ranges::count(before, '\n'));
    if (error.byte > text.size()) throw Error(line + ": the JSON is cut short");
    throw Error(line + ": not valid JSON, at " + quote(split_lines(text.substr(before.size(), 20) + ' ')[0]));
  } catch (const Json::exception&) {
    throw Error("the JSON holds a number that is too large");
  }
}

void require(bool holds, std::string_view name, std::string_view what) {
  if (!holds) throw Error(quote(name) + " must be " + std::string(what));
}

[[noreturn]] void refuse_member(std::string_view name, std::string_view owner) {
  throw Error(quote(name) + " is not a member of " + std::string(owner));
}

double read_number(const Json& value, std::string_view name) {
  require(value.is_number(), name, "a number");
  return value.get<double>();
}

std::string read_text(const Json& value, std::string_view name) {
  require(value.is_string(), name, "text");
  return value.get<std::string>();
}

int read_median(const Json& value) {
  const double frames = read_number(value, "median");
  require(frames >= 0 && frames <= most_median_centiseconds && frames == std::floor(frames), "median",
          "a whole number from 0 to " + std::to_string(most_median_centiseconds));
  return static_cast<int>(frames);
}

void read_parameter(const Json& value, Parameter parameter, Settings& settings) {
  const std::string text = value.is_string() ? value.get<std::string>() : value.dump();
  try {
    settings.set(parameter, parse_value(parameter, text));
  } catch (const Error&) {
    // The message repeats the text, which must not break it over lines.
    const std::string fit = quote(text);
    parse_value(parameter, std::string_view(fit).substr(1, fit.size() - 2));
    throw;
  }
}

Settings read_settings(const Json& object) {
  require(object.is_object(), "settings", "an object");
  Settings settings;
  for (const auto& member : object.items()) {
    const auto parameter = find_parameter(member.key());
    if (!parameter) refuse_member(member.key(), "\"settings\"");
    read_parameter(member.value(), *parameter, settings);
  }
  return settings;
}

AmdfSettings read_amdf(const Json& object) {
  require(object.is_object(), "amdf", "an object");
  AmdfSettings amdf;
  for (const auto& member : object.items()) {
    const auto* const row = std::ranges::find(amdf_setting_table, member.key(), &AmdfSettingInfo::name);
    if (row == amdf_setting_table.end()) refuse_member(member.key(), "\"amdf\"");
    const double value = read_number(member.value(), row->name);
    require(value >= row->minimum && value <= row->maximum, row->name,
            "from " + Json(row->minimum).dump() + " to " + Json(row->maximum).dump());
    amdf.*row->value = static_cast<float>(value);
  }
  return amdf;
}

AnalysisSettings read_analysis(const Json& object) {
  require(object.is_object(), "analysis", "an object");
  Settings settings;
  AmdfSettings amdf;
  for (const auto& member : object.items()) {
    const auto parameter = find_parameter(member.key());
    if (parameter && is_analysis_parameter(*parameter)) {
      read_parameter(member.value(), *parameter, settings);
    } else if (member.key() == "amdf") {
      amdf = read_amdf(member.value());
    } else {
      refuse_member(member.key(), "\"analysis\"");
    }
  }
  return AnalysisSettings::from(settings, amdf);
}

std::vector<DrawnPoint> read_points(const Json& array) {
  constexpr std::string_view form = "a list of [time, note] pairs";
  require(array.is_array(), "points", form);
  std::vector<DrawnPoint> points;
  for (const Json& pair : array) {
    require(pair.is_array() && pair.size() == 2 && pair[0].is_number() && pair[1].is_number(), "points",
            form);
    points.push_back({pair[0].get<double>(), pair[1].get<double>()});
  }
  return points;
}

const Json& needed(const Json& object, const char* name) {
  if (!object.contains(name)) throw Error(quote(name) + " is missing");
  return object[name];
}

Edit read_edit(const Json& object) {
  if (!object.is_object()) throw Error("it must be an object");
  const std::string name = read_text(needed(object, "kind"), "kind");
  const auto kind = find_edit_kind(name);
  if (!kind) {
    std::string kinds;
    for (const std::string_view known : edit_names) kinds.append(kinds.empty() ? "" : ", ").append(known);
    throw Error("kind cannot be " + quote(name) + ": it takes one of " + kinds);
  }
  for (const char* member : {"start", "end", "note"}) {
    if (has_member(*kind, member)) needed(object, member);
  }
  Edit edit = Edit::of(*kind, 0, 0);
  for (const auto& member : object.items()) {
    const std::string& key = member.key();
    if (!has_member(*kind, key)) refuse_member(key, name);
    if (key == "key") edit.key = read_text(member.value(), key);
    if (key == "median") edit.median_centiseconds = read_median(member.value());
    if (key == "points") edit.points = read_points(member.value());
    for (const auto& [number_name, number] : edit_numbers) {
      if (key == number_name) edit.*number = read_number(member.value(), key);
    }
  }
  check_edit(edit);
  return edit;
}

std::vector<Edit> read_edits(const Json& array) {
  require(array.is_array() && array.size() <= most_edits, "edits",
          "a list of at most " + std::to_string(most_edits));
  std::vector<Edit> edits;
  for (const Json& object : array) {
    try {
      edits.push_back(read_edit(object));
    } catch (const Error& error) {
      throw Error("edit " + std::to_string(edits.size() + 1) + ": " + error.what());
    }
  }
  return edits;
}

void check_version(const Json& root) {
  if (!root.is_object() || !root.contains("format") || root["format"] != format_name) {
    throw Error("not an edit file: \"format\" must be " + quote(format_name));
  }
  const double version = read_number(needed(root, "version"), "version");
  require(version >= 1 && version == std::floor(version), "version", "a whole number from 1");
  if (version > edit_file_version) {
    throw Error("the edit file has version " + root["version"].dump() + ", and this Pitchwell reads up to " +
                std::to_string(edit_file_version));
  }
}

/// The double that prints with a float's few digits.
double shortest(float value) {
  std::array<char, 32> digits{};
  const char* const end = std::to_chars(digits.begin(), digits.end(), value).ptr;
  double result = 0;
  std::from_chars(digits.data(), end, result);
  return result;
}

void write_parameter(const Settings& settings, Parameter parameter, Json& object) {
  const ControlInfo& control = info(parameter);
  Json& value = object[std::string(control.name)];
  if (control.kind == ValueKind::toggle) value = settings.is_on(parameter);
  if (control.kind == ValueKind::choice) value = format_value(parameter, settings[parameter]);
  if (control.kind == ValueKind::number) value = shortest(settings[parameter]);
}

Json write_analysis(const AnalysisSettings& analysis) {
  Settings settings;
  analysis.copy_to(settings);
  Json object;
  for (const Parameter parameter : analysis_parameters) write_parameter(settings, parameter, object);
  for (const AmdfSettingInfo& row : amdf_setting_table) {
    object["amdf"][std::string(row.name)] = shortest(analysis.amdf.*row.value);
  }
  return object;
}

Json write_edit(const Edit& edit) {
  Json object;
  object["kind"] = edit_name(edit.kind);
  for (const auto& [name, number] : edit_numbers) {
    if (has_member(edit.kind, name)) object[std::string(name)] = edit.*number;
  }
  if (has_member(edit.kind, "key") && !edit.key.empty()) object["key"] = decode_text(edit.key);
  if (has_member(edit.kind, "median")) object["median"] = edit.median_centiseconds;
  if (has_member(edit.kind, "points")) {
    for (const DrawnPoint& point : edit.points) object["points"].push_back({point.seconds, point.note});
  }
  return object;
}

}  // namespace

EditDocument parse_edit_document(std::string_view bytes) {
  const Json root = parse_json(bytes);
  check_version(root);
  EditDocument document;
  for (const auto& member : root.items()) {
    const std::string& key = member.key();
    const Json& value = member.value();
    if (key == "tune") {
      require(value.is_boolean(), key, "true or false");
      document.tune = value.get<bool>();
    } else if (key == "settings") {
      document.settings = read_settings(value);
    } else if (key == "notes") {
      document.notes = read_text(value, key);
    } else if (key == "scala") {
      document.scala = read_text(value, key);
    } else if (key == "keymap") {
      document.keymap = read_text(value, key);
    } else if (key == "median") {
      document.median_centiseconds = read_median(value);
    } else if (key == "analysis") {
      document.analysis = read_analysis(value);
    } else if (key == "edits") {
      document.edits = read_edits(value);
    } else if (key != "format" && key != "version") {
      refuse_member(key, "an edit file");
    }
  }
  // Bad notes or Scala text show now, and not after the take has been analysed.
  document.note_list();
  document.tuning();
  return document;
}

std::string format_edit_document(const EditDocument& document) {
  Json root;
  root["format"] = format_name;
  root["version"] = edit_file_version;
  root["tune"] = document.tune;
  // Defaults are written too, so that the file sounds the same if they change.
  for (std::size_t index = 0; index < parameter_count; ++index) {
    const auto parameter = static_cast<Parameter>(index);
    const bool is_default = document.settings[parameter] == info(parameter).initial;
    if (is_default && is_analysis_parameter(parameter)) continue;
    write_parameter(document.settings, parameter, root["settings"]);
  }
  if (!document.notes.empty()) root["notes"] = decode_text(document.notes);
  if (!document.scala.empty()) root["scala"] = decode_text(document.scala);
  if (!document.keymap.empty()) root["keymap"] = decode_text(document.keymap);
  root["median"] = document.median_centiseconds;
  root["analysis"] = write_analysis(document.analysis);
  root["edits"] = Json::array();
  for (const Edit& edit : document.edits) root["edits"].push_back(write_edit(edit));
  return root.dump(2) + '\n';
}

}  // namespace pitchwell
