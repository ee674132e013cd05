#pragma once

#include <string>

namespace pitchwell::io {

/// What a file's outer structure shows and the decoders do not say. They read a truncated file as a shorter
/// one, and drop the chunks that they do not know.
struct ContainerFacts {
  /// The header promises more than the file holds. A length left open by a pipe does not count.
  bool truncated = false;
  /// The audio goes on past a length that a pipe left open, where libsndfile would stop.
  bool overlong = false;
  /// An MP3 file whose length is not in its header, so that libsndfile would stop at a guess.
  bool mp3_without_length = false;
  /// Such as "64-bit integer WAV"; empty for other containers.
  std::string wav_form;
  /// See AudioFormat::wav_chunks.
  std::string wav_chunks;
};

/// Knows WAV, RF64, Wave64, AIFF, AU, MP3, MP4 and Matroska; finds nothing in other files.
ContainerFacts inspect_container(int descriptor);

/// Adds chunks to the end of a finished little-endian WAV or RF64 file. Returns 0, or errno.
int append_wav_chunks(int descriptor, const std::string& chunks);

}  // namespace pitchwell::io
