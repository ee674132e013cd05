#include <algorithm>
#include <initializer_list>

#include "dsp/text/text.h"
#include "take/formats/json_values.h"
#include "take/formats/melody_parts.h"

namespace pitchwell::edit_file {
namespace {

void check_members(const Json& object, std::string_view owner,
                   std::initializer_list<std::string_view> names) {
  require(object.is_object(), owner, "an object");
  for (const auto& member : object.items()) {
    if (std::ranges::find(names, member.key()) == names.end()) refuse_member(member.key(), quote(owner));
  }
}

/// Leaves `value` if the member is missing.
void read_within(const Json& object, const char* name, double minimum, double maximum, double& value) {
  if (!object.contains(name)) return;
  value = read_number(object[name], name);
  check_range(name, value, minimum, maximum);
}

std::string read_file_name(const Json& object) {
  std::string name = read_text(needed(object, "file"), "file");
  require(!name.empty() && name.find('\0') == std::string::npos, "file", "the path of a file");
  return name;
}

BackingTrack read_backing(const Json& object) {
  check_members(object, "backing", {"file", "offset", "level"});
  BackingTrack backing{read_file_name(object)};
  read_within(object, "offset", -latest_seconds, latest_seconds, backing.offset_seconds);
  read_within(object, "level", BackingTrack::lowest_level_db, BackingTrack::highest_level_db,
              backing.level_db);
  return backing;
}

TargetMelody read_melody(const Json& object) {
  check_members(object, "melody", {"file", "offset", "transpose", "part"});
  TargetMelody melody{read_file_name(object)};
  read_within(object, "offset", -latest_seconds, latest_seconds, melody.offset_seconds);
  read_within(object, "transpose", -127, 127, melody.semitones);
  if (object.contains("part"))
    melody.part = read_whole_number(object["part"], "part", 1, most_melody_parts) - 1;
  return melody;
}

Tempo read_tempo(const Json& array) {
  require(array.is_array(), "tempo", "a list");
  Tempo tempo;
  for (const Json& object : array) {
    check_members(object, "tempo", {"at", "bpm", "beats", "unit"});
    TempoChange change = tempo.empty() ? TempoChange() : tempo.back();
    if (object.contains("at")) change.seconds = read_number(object["at"], "at");
    change.quarters_a_minute = read_number(needed(object, "bpm"), "bpm");
    if (object.contains("beats"))
      change.beats = read_whole_number(object["beats"], "beats", 1, most_beats_a_bar);
    if (object.contains("unit"))
      change.unit = read_whole_number(object["unit"], "unit", 1, shortest_beat_unit);
    tempo.push_back(change);
  }
  check_tempo(tempo);
  return tempo;
}

}  // namespace

Song read_song(const Json& object) {
  check_members(object, "song", {"backing", "melody", "tempo"});
  Song song;
  if (object.contains("backing")) song.backing = read_backing(object["backing"]);
  if (object.contains("melody")) song.melody = read_melody(object["melody"]);
  if (object.contains("tempo")) song.tempo = read_tempo(object["tempo"]);
  return song;
}

Json write_song(const Song& song) {
  Json object = Json::object();
  if (const auto& backing = song.backing) {
    object["backing"] = {
        {"file", backing->file}, {"offset", backing->offset_seconds}, {"level", backing->level_db}};
  }
  if (const auto& melody = song.melody) {
    object["melody"] = {{"file", melody->file},
                        {"offset", melody->offset_seconds},
                        {"transpose", melody->semitones},
                        {"part", melody->part + 1}};
  }
  for (const TempoChange& change : song.tempo) {
    object["tempo"].push_back({{"at", change.seconds},
                               {"bpm", change.quarters_a_minute},
                               {"beats", change.beats},
                               {"unit", change.unit}});
  }
  return object;
}

}  // namespace pitchwell::edit_file
