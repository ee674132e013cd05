#include "apps/io/audio/media.h"

namespace pitchwell::io {

bool can_decode_media() noexcept {
  return false;
}

bool decode_media(int /*descriptor*/, int /*track*/, DecodedAudio& /*audio*/) {
  return false;
}

Picture survey_picture(int /*descriptor*/, std::string_view /*type*/) {
  throw MissingPlugin("needs a build with GStreamer");
}

std::vector<std::string> write_video(const FileFormat& /*like*/, const Picture& /*picture*/, int /*sound*/,
                                     std::string_view /*type*/, int /*output*/) {
  throw MissingPlugin("needs a build with GStreamer");
}

}  // namespace pitchwell::io
