#pragma once

#include <functional>
#include <optional>
#include <span>

#include "apps/io/audio/audio_format.h"

namespace pitchwell::io {

/// Whether this build has GStreamer.
bool can_decode_media() noexcept;

/// Decodes the first sound track of a file through GStreamer, which is started by the first call, and gives
/// it to `deliver` in interleaved blocks. Returns nothing if the file is no kind of media. Throws Error,
/// without the file's name, if it is but cannot be decoded, and passes on what `deliver` throws.
std::optional<AudioFormat> decode_media(int descriptor,
                                        const std::function<void(std::span<const float>)>& deliver);

}  // namespace pitchwell::io
