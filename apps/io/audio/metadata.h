#pragma once

#include "apps/io/audio/file_format.h"
#include "apps/io/audio/sound_file.h"

namespace pitchwell::io {

/// All of FileFormat but wav_chunks.
FileFormat read_metadata(const SoundFile& file);

/// The ID3v2.4 tag that goes before an MP3 file. libsndfile's own would have UTF-8 passed off as Latin-1.
std::string id3_tag(const FileFormat& format);

/// Call before the first sample is written. What the type of file cannot hold is left out; returns false if
/// that includes a time reference.
bool write_metadata(SoundFile& file, const FileFormat& format);

}  // namespace pitchwell::io
