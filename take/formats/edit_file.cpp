#include "take/formats/edit_file.h"

#include <algorithm>
#include <array>
#include <cmath>

#include "dsp/error.h"
#include "dsp/text/text.h"
#include "take/formats/json_values.h"

namespace pitchwell {
namespace {

using namespace edit_file;

constexpr std::string_view format_name = "pitchwell-edits";

constexpr auto analysis_parameters =
    std::to_array({Parameter::detector, Parameter::min_pitch, Parameter::max_pitch, Parameter::gate});

bool is_analysis_parameter(Parameter parameter) {
  return std::ranges::find(analysis_parameters, parameter) != analysis_parameters.end();
}

/// Earlier releases refuse a file that names one of these.
bool is_later_parameter(Parameter parameter) {
  return parameter > Parameter::gain;
}

/// `Values` is a ParameterValues, and `name` is the object's.
template <typename Values>
Values read_values(const Json& object, std::string_view name) {
  require(object.is_object(), name, "an object");
  Values values;
  for (const auto& member : object.items()) {
    const auto row = std::ranges::find(Values::rows, member.key(), [](auto each) { return info(each).name; });
    if (row == Values::rows.end()) refuse_member(member.key(), quote(name));
    values.set(*row, read_control(info(*row), member.value()));
  }
  return values;
}

AnalysisSettings read_analysis(const Json& object) {
  require(object.is_object(), "analysis", "an object");
  Settings settings;
  AmdfSettings amdf;
  for (const auto& member : object.items()) {
    const auto parameter = find_parameter(member.key());
    if (parameter && is_analysis_parameter(*parameter)) {
      settings.set(*parameter, read_control(info(*parameter), member.value()));
    } else if (member.key() == "amdf") {
      amdf = read_values<AmdfSettings>(member.value(), "amdf");
    } else {
      refuse_member(member.key(), "\"analysis\"");
    }
  }
  return AnalysisSettings::from(settings, amdf);
}

int read_version(const Json& root) {
  if (!root.is_object() || !root.contains("format") || root["format"] != format_name) {
    throw Error("not an edit file: \"format\" must be " + quote(format_name));
  }
  const double version = read_number(needed(root, "version"), "version");
  require(version >= 1 && version == std::floor(version), "version", "a whole number from 1");
  if (version > edit_file_version) {
    throw Error("the edit file has version " + root["version"].dump() + ", and this Pitchwell reads up to " +
                std::to_string(edit_file_version));
  }
  return static_cast<int>(version);
}

/// The first version that holds all of a document, so that an older Pitchwell opens whatever it can render.
int version_for(const EditDocument& document) {
  const auto is_new = [](const Edit& edit) { return edit.kind > EditKind::erase; };
  return document.song != Song() || std::ranges::any_of(document.edits, is_new) ? 2 : 1;
}

Json write_analysis(const AnalysisSettings& analysis) {
  Settings settings;
  analysis.copy_to(settings);
  Json object;
  for (const Parameter parameter : analysis_parameters)
    write_control(object, info(parameter), settings[parameter]);
  for (const AmdfParameter parameter : AmdfSettings::rows)
    write_control(object["amdf"], info(parameter), analysis.amdf[parameter]);
  return object;
}

}  // namespace

EditDocument parse_edit_document(std::string_view bytes) {
  const Json root = parse_json(bytes);
  const int version = read_version(root);
  EditDocument document;
  for (const auto& member : root.items()) {
    const std::string& key = member.key();
    const Json& value = member.value();
    if (key == "tune") {
      require(value.is_boolean(), key, "true or false");
      document.tune = value.get<bool>();
    } else if (key == "settings") {
      document.settings = read_values<Settings>(value, key);
    } else if (key == "notes") {
      document.notes = read_text(value, key);
    } else if (key == "scala") {
      document.scala = read_text(value, key);
    } else if (key == "keymap") {
      document.keymap = read_text(value, key);
    } else if (key == "median") {
      document.median_centiseconds = read_whole_number(value, key, 0, most_median_centiseconds);
    } else if (key == "analysis") {
      document.analysis = read_analysis(value);
    } else if (key == "edits") {
      document.edits = read_edits(value);
    } else if (key == "song") {
      document.song = read_song(value);
    } else if (key != "format" && key != "version") {
      refuse_member(key, "an edit file");
    }
  }
  require(version >= version_for(document), "version", "2 for a song, or for edits of notes and times");
  // Bad notes or Scala text show now, and not after the take has been analysed.
  document.note_list();
  document.tuning();
  return document;
}

std::string format_edit_document(const EditDocument& document) {
  Json root;
  root["format"] = format_name;
  root["version"] = version_for(document);
  root["tune"] = document.tune;
  // Defaults are written too, so that the file sounds the same if they change.
  for (const Parameter parameter : Settings::rows) {
    const bool is_default = document.settings[parameter] == info(parameter).initial;
    if (is_default && (is_analysis_parameter(parameter) || is_later_parameter(parameter))) continue;
    write_control(root["settings"], info(parameter), document.settings[parameter]);
  }
  if (!document.notes.empty()) root["notes"] = decode_text(document.notes);
  if (!document.scala.empty()) root["scala"] = decode_text(document.scala);
  if (!document.keymap.empty()) root["keymap"] = decode_text(document.keymap);
  root["median"] = document.median_centiseconds;
  root["analysis"] = write_analysis(document.analysis);
  if (document.song != Song()) root["song"] = write_song(document.song);
  root["edits"] = write_edits(document.edits);
  return root.dump(2) + '\n';
}

}  // namespace pitchwell
