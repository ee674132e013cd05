#include <cmath>

#include "apps/io/melody/midi_file.h"
#include "tests/fuzz/targets.h"

namespace pitchwell::fuzz {

void midi(std::string_view bytes) {
  double last_end_s = 0;
  for (const io::MidiNote& note : io::parse_midi(bytes)) {
    check(note.start_s >= last_end_s && note.end_s >= note.start_s, "notes are in order and do not overlap");
    check(std::isfinite(note.end_s) && std::isfinite(note.note), "times and pitches are finite");
    last_end_s = note.end_s;
  }
}

}  // namespace pitchwell::fuzz
