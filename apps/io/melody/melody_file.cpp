#include "apps/io/melody/melody_file.h"

#include <vector>

#include "apps/io/files/text_files.h"
#include "apps/io/melody/midi_file.h"
#include "take/formats/melody_csv.h"

namespace pitchwell::io {
namespace {

Melody melody_from(const std::vector<MidiNote>& notes) {
  Melody melody;
  for (const MidiNote& note : notes) {
    if (!melody.empty() && melody.back().seconds >= note.start_s) melody.pop_back();
    melody.push_back({note.start_s, note.note});
    melody.push_back({note.end_s, 0});
  }
  return melody;
}

}  // namespace

Melody load_melody(const std::string& path, int midi_track) {
  return parse_file(path, most_melody_bytes, [&](std::string_view bytes) {
    const bool is_midi = bytes.starts_with("MThd") || extension_of(path).starts_with("mid");
    return is_midi ? melody_from(parse_midi(bytes, midi_track)) : parse_melody_csv(bytes);
  });
}

}  // namespace pitchwell::io
