#include "apps/io/melody/melody_file.h"

#include "apps/io/files/text_files.h"
#include "apps/io/melody/midi_parts.h"
#include "take/formats/melody_text.h"

namespace pitchwell::io {
namespace {

MelodyFile read_midi(std::string_view bytes, const MelodyChoice& choice) {
  const MidiEvents file = parse_midi_events(bytes);
  return {{find_midi_tunes(file, choice)}, list_midi_parts(file)};
}

MelodyPart merge(const std::vector<MelodyPart>& parts) {
  std::vector<TimedNote> notes;
  for (const MelodyPart& part : parts) {
    for (auto change = part.melody.begin(); change != part.melody.end(); ++change) {
      if (change->note <= 0) continue;
      notes.push_back({change->seconds, change->note});
      if (change + 1 != part.melody.end()) notes.back().end_seconds = (change + 1)->seconds;
    }
  }
  return {melody_of(std::move(notes))};
}

MelodyFile read_text(std::string_view bytes, const MelodyChoice& choice) {
  MelodyFile file{parse_melody_text(bytes), {}};
  file.contents = file.tunes.parts;
  if (file.contents.front().track == 0) return file;
  file.tunes.parts = filter_parts(file.contents, choice);
  if (choice.merges()) file.tunes.parts = {merge(file.tunes.parts)};
  return file;
}

}  // namespace

MelodyFile load_melody(const std::string& path, const MelodyChoice& choice) {
  return parse_file(path, most_melody_bytes, [&](std::string_view bytes) {
    const std::string extension = extension_of(path);
    const bool is_midi = is_midi_file(bytes) || extension.starts_with("mid") || extension == "kar";
    return is_midi ? read_midi(bytes, choice) : read_text(bytes, choice);
  });
}

Tempo load_tempo(const std::string& path) {
  return parse_file(path, most_midi_file_bytes, [](std::string_view bytes) {
    Tempo tempo = parse_midi_events(bytes).tempo;
    if (tempo.empty()) throw Error("counts in timecode, so it has no tempo");
    check_tempo(tempo);
    return tempo;
  });
}

}  // namespace pitchwell::io
