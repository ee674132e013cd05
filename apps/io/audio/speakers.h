#pragma once

#include <algorithm>
#include <cstdint>
#include <span>
#include <vector>

#include "apps/io/audio/file_format.h"

namespace pitchwell::io {

// Surround channels have one order in WAV and FLAC, another in Ogg Vorbis and Opus, and any in AIFF and CAF.
// An order lists, for each channel of the result, the channel that it comes from; empty leaves them as they
// are.
using ChannelOrder = std::vector<int>;

/// Makes `format` that of Ogg's channels in WAV's order, and returns the way there.
ChannelOrder order_from_ogg(FileFormat& format);

/// Makes `format` that of its channels in a libsndfile container, and returns the way there.
ChannelOrder order_for_container(FileFormat& format, int container);

/// Whether an Ogg file with so many channels has the same speakers, give or take side for rear.
bool fits_ogg(const FileFormat& format);

/// From GStreamer's channel mask to FileFormat::channel_map; empty if it is unknown, or no surround.
std::vector<int> speakers_of_mask(std::uint64_t mask, int channels);
/// The way back, with the usual speakers for unknown ones; 0 for no surround.
std::uint64_t mask_of_speakers(const FileFormat& format);

template <typename Sample>
void reorder(std::span<Sample> interleaved, const ChannelOrder& order) {
  if (order.empty()) return;
  std::vector<Sample> frame(order.size());
  for (; !interleaved.empty(); interleaved = interleaved.subspan(order.size())) {
    std::ranges::transform(order, frame.begin(), [&](int from) { return interleaved[from]; });
    std::ranges::copy(frame, interleaved.begin());
  }
}

}  // namespace pitchwell::io
