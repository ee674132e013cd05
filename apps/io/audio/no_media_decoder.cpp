#include "apps/io/audio/media_decoder.h"

namespace pitchwell::io {

bool can_decode_media() noexcept {
  return false;
}

std::optional<AudioFormat> decode_media(int /*descriptor*/,
                                        const std::function<void(std::span<const float>)>& /*deliver*/) {
  return std::nullopt;
}

}  // namespace pitchwell::io
