#pragma once

#include <cstdint>
#include <string>
#include <string_view>
#include <vector>

#include "apps/io/audio/decoded_audio.h"
#include "dsp/error.h"

// All that goes through GStreamer, which the first call starts. Errors lack the file's name.

namespace pitchwell::io {

/// The file may well be whole.
class MissingPlugin : public Error {
 public:
  using Error::Error;
};

/// Whether this build has GStreamer.
bool can_decode_media() noexcept;

/// Adds a sound track to `audio`, with silence for its delay and its gaps. `track` counts from 1; 0 takes the
/// first, and warns if there are more. Returns false if the file is no kind of media. Throws Error if it is
/// but nothing can be decoded.
bool decode_media(int descriptor, int track, DecodedAudio& audio);

/// What must be known of a video's picture before it is copied.
struct Picture {
  /// When each frame is shown, in the order in which they are stored.
  std::vector<std::int64_t> frame_times_ns;
  /// By which players turn it clockwise.
  int quarter_turns = 0;
};

/// Reads through the picture. Throws Error if there is none, or if a video of `type` cannot hold it.
Picture survey_picture(int descriptor, std::string_view type);

/// Writes a video of `type` to `output`: the picture of `like.media` as it is coded, and the raw floats in
/// `sound`, which start at the time 0 of decode_media(). Returns warnings.
std::vector<std::string> write_video(const FileFormat& like, const Picture& picture, int sound,
                                     std::string_view type, int output);

}  // namespace pitchwell::io
