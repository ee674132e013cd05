#include <array>
#include <utility>

#include "dsp/error.h"
#include "dsp/text/text.h"
#include "take/formats/json_values.h"

namespace pitchwell::edit_file {
namespace {

constexpr auto edit_numbers = std::to_array<std::pair<std::string_view, double Edit::*>>({
    {"start", &Edit::start_seconds},
    {"end", &Edit::end_seconds},
    {"at", &Edit::start_seconds},
    {"to", &Edit::end_seconds},
    {"gradient", &Edit::gradient_seconds},
    {"ratio", &Edit::ratio},
    {"note", &Edit::note},
    {"depth", &Edit::depth_cents},
    {"rate", &Edit::rate_hz},
});

template <typename Pair>
std::vector<Pair> read_pairs(const Json& array, std::string_view name, std::string_view form) {
  require(array.is_array(), name, form);
  std::vector<Pair> pairs;
  for (const Json& pair : array) {
    require(pair.is_array() && pair.size() == 2 && pair[0].is_number() && pair[1].is_number(), name, form);
    pairs.push_back({pair[0].get<double>(), pair[1].get<double>()});
  }
  return pairs;
}

template <typename Pair>
Json write_pairs(const std::vector<Pair>& pairs) {
  Json array = Json::array();
  for (const auto& [first, second] : pairs) array.push_back({first, second});
  return array;
}

void read_member(const std::string& key, const Json& value, Edit& edit) {
  if (key == "key") edit.key = read_text(value, key);
  if (key == "median") edit.median_centiseconds = read_whole_number(value, key, 0, most_median_centiseconds);
  if (key == "points") edit.points = read_pairs<DrawnPoint>(value, key, "a list of [time, note] pairs");
  if (key == "times") edit.anchors = read_pairs<Anchor>(value, key, "a list of [sung, heard] pairs");
  if (key == "centre") edit.centre = read_number(value, key);
  for (const auto& [name, number] : edit_numbers) {
    if (key == name) edit.*number = read_number(value, key);
  }
  for (std::size_t row = 0; row < note_properties.size(); ++row) {
    if (key == note_properties[row].name) edit.properties[row] = read_number(value, key);
  }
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
  for (const char* member : {"start", "end", "at", "to", "note", "times"}) {
    if (has_member(*kind, member)) needed(object, member);
  }
  Edit edit = Edit::of(*kind, 0, 0);
  for (const auto& member : object.items()) {
    if (member.key() != "kind" && !has_member(*kind, member.key())) refuse_member(member.key(), name);
    read_member(member.key(), member.value(), edit);
  }
  if (edit.kind == EditKind::split) edit.end_seconds = edit.start_seconds;
  check_edit(edit);
  return edit;
}

Json write_edit(const Edit& edit) {
  Json object;
  object["kind"] = edit_name(edit.kind);
  for (const auto& [name, number] : edit_numbers) {
    if (has_member(edit.kind, name)) object[std::string(name)] = edit.*number;
  }
  if (has_member(edit.kind, "key") && !edit.key.empty()) object["key"] = decode_text(edit.key);
  if (has_member(edit.kind, "median")) object["median"] = edit.median_centiseconds;
  if (has_member(edit.kind, "points")) object["points"] = write_pairs(edit.points);
  if (has_member(edit.kind, "times")) object["times"] = write_pairs(edit.anchors);
  if (edit.kind != EditKind::note) return object;
  if (edit.centre) object["centre"] = *edit.centre;
  for (std::size_t row = 0; row < note_properties.size(); ++row) {
    if (const auto value = edit.properties[row]) object[std::string(note_properties[row].name)] = *value;
  }
  return object;
}

}  // namespace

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

Json write_edits(const std::vector<Edit>& edits) {
  Json array = Json::array();
  for (const Edit& edit : edits) array.push_back(write_edit(edit));
  return array;
}

}  // namespace pitchwell::edit_file
