#pragma once

#include "apps/io/audio/audio_format.h"
#include "apps/io/audio/sound_file.h"

namespace pitchwell::io {

/// All of AudioFormat but wav_chunks.
AudioFormat read_metadata(const SoundFile& file);

/// Call before the first sample is written. What the type of file cannot hold is left out; returns false if
/// that includes a time reference.
bool write_metadata(SoundFile& file, const AudioFormat& format);

}  // namespace pitchwell::io
