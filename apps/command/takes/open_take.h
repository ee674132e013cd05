#pragma once

#include <string>

#include "apps/command/cli/command.h"
#include "apps/io/audio/audio_reader.h"

namespace pitchwell::command {

Flag sound_track_flag();
/// 0 if the flag is absent.
int read_sound_track(const Arguments& arguments);

/// Opens a recording, and shows its warnings.
io::AudioReader open_take(const std::string& path, int sound_track);

}  // namespace pitchwell::command
