#pragma once

#include <cstdint>
#include <memory>
#include <optional>
#include <string>
#include <utility>
#include <vector>

#include "apps/io/files/descriptor.h"

namespace pitchwell::io {

/// All that an output inherits from its input. For a new recording, set the rate and the channels only.
struct FileFormat {
  int sample_rate_hz = 0;
  int channels = 0;
  /// libsndfile's SF_FORMAT_* word: container, encoding and byte order. 0 gives 24 bits.
  int sndfile_format = 0;
  /// A Broadcast WAV's place on the DAW's timeline, in frames since midnight.
  std::optional<std::uint64_t> time_reference_frames;
  /// The rest of the Broadcast WAV description, as the bytes of libsndfile's SF_BROADCAST_INFO.
  std::string broadcast_info;
  /// Title, artist and the like, in UTF-8, by libsndfile's SF_STR_* number.
  std::vector<std::pair<int, std::string>> tags;
  /// The speaker of each channel, if the file says.
  std::vector<int> channel_map;
  /// The chunks of a WAV file that libsndfile would drop (markers, loops, iXML), as they stand in the file.
  std::string wav_chunks;
  /// The file, if GStreamer read it: it may have a picture for a video to copy, and more sound tracks.
  std::shared_ptr<const Descriptor> media;
  int sound_tracks = 1;
};

}  // namespace pitchwell::io
