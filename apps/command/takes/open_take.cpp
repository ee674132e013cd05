#include "apps/command/takes/open_take.h"

#include "apps/command/cli/console.h"

namespace pitchwell::command {

Flag sound_track_flag() {
  return {"sound-track", "N", "Which of a video's sound tracks is the take, counting from 1"};
}

int read_sound_track(const Arguments& arguments) {
  return arguments.integer("sound-track", 1, 999).value_or(0);
}

io::AudioReader open_take(const std::string& path, int sound_track) {
  io::AudioReader reader(path, sound_track);
  warn(reader.warnings());
  return reader;
}

}  // namespace pitchwell::command
