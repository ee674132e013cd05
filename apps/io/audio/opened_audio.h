#pragma once

#include <sndfile.h>

#include <functional>

#include "apps/io/audio/file_format.h"
#include "apps/io/audio/file_view.h"

namespace pitchwell::io {

/// Audio that libsndfile can read and seek in exactly: the file itself, or its samples as raw floats.
struct OpenedAudio {
  std::string path;
  /// Holds `samples` open.
  std::shared_ptr<const Descriptor> file;
  FileView samples;
  /// Empty unless the samples are raw.
  SF_INFO raw_info{};
  FileFormat format;
  std::vector<std::string> warnings;
};

/// Picks the decoders for a file, and runs them if need be. The arguments are those of AudioReader.
OpenedAudio open_audio(const std::string& path, int sound_track, const std::function<void()>& while_decoding);

}  // namespace pitchwell::io
