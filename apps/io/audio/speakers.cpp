#include "apps/io/audio/speakers.h"

#include <sndfile.h>

#include <array>
#include <numeric>

namespace pitchwell::io {
namespace {

/// In WAV's order, each at its bit in GStreamer's mask.
constexpr auto speakers = std::to_array<int>(
    {SF_CHANNEL_MAP_LEFT, SF_CHANNEL_MAP_RIGHT, SF_CHANNEL_MAP_CENTER, SF_CHANNEL_MAP_LFE,
     SF_CHANNEL_MAP_REAR_LEFT, SF_CHANNEL_MAP_REAR_RIGHT, SF_CHANNEL_MAP_FRONT_LEFT_OF_CENTER,
     SF_CHANNEL_MAP_FRONT_RIGHT_OF_CENTER, SF_CHANNEL_MAP_REAR_CENTER, SF_CHANNEL_MAP_INVALID,
     SF_CHANNEL_MAP_SIDE_LEFT, SF_CHANNEL_MAP_SIDE_RIGHT});

constexpr int fewest_surround_channels = 3;

struct OggLayout {
  std::uint64_t mask;
  /// From WAV's order.
  std::array<int, 8> order;
};

/// For 3 to 8 channels, from the Vorbis specification.
constexpr auto ogg_layouts = std::to_array<OggLayout>({
    {0x007, {0, 2, 1}},
    {0x033, {0, 1, 2, 3}},
    {0x037, {0, 2, 1, 3, 4}},
    {0x03F, {0, 2, 1, 4, 5, 3}},
    {0xD0F, {0, 2, 1, 5, 6, 4, 3}},
    {0xC3F, {0, 2, 1, 6, 7, 4, 5, 3}},
});

const OggLayout* ogg_layout(int channels) {
  const int index = channels - fewest_surround_channels;
  return index >= 0 && index < std::ssize(ogg_layouts) ? &ogg_layouts[index] : nullptr;
}

std::ptrdiff_t rank_of(int speaker) {
  if (speaker == SF_CHANNEL_MAP_FRONT_LEFT) return 0;
  if (speaker == SF_CHANNEL_MAP_FRONT_RIGHT) return 1;
  if (speaker == SF_CHANNEL_MAP_FRONT_CENTER) return 2;
  if (speaker == SF_CHANNEL_MAP_INVALID) return std::ssize(speakers);
  return std::ranges::find(speakers, speaker) - speakers.begin();
}

}  // namespace

ChannelOrder order_from_ogg(FileFormat& format) {
  const OggLayout* layout = ogg_layout(format.channels);
  if (layout == nullptr) return {};
  format.channel_map = speakers_of_mask(layout->mask, format.channels);
  ChannelOrder order(format.channels);
  for (int channel = 0; channel < format.channels; ++channel) order[layout->order[channel]] = channel;
  return order;
}

ChannelOrder order_for_container(FileFormat& format, int container) {
  const OggLayout* layout = ogg_layout(format.channels);
  if (layout == nullptr || container == SF_FORMAT_AIFF || container == SF_FORMAT_CAF) return {};
  ChannelOrder order(format.channels);
  std::iota(order.begin(), order.end(), 0);
  if (!format.channel_map.empty()) {
    std::ranges::stable_sort(order, {}, [&](int channel) { return rank_of(format.channel_map[channel]); });
    reorder(std::span(format.channel_map), order);
  }
  if (container == SF_FORMAT_OGG)
    reorder(std::span(order), {layout->order.begin(), layout->order.begin() + format.channels});
  return order;
}

bool fits_ogg(const FileFormat& format) {
  constexpr std::uint64_t rear_and_side = 0xC30;
  const OggLayout* layout = ogg_layout(format.channels);
  return layout == nullptr || ((mask_of_speakers(format) ^ layout->mask) & ~rear_and_side) == 0;
}

std::vector<int> speakers_of_mask(std::uint64_t mask, int channels) {
  std::vector<int> found;
  for (std::size_t bit = 0; bit < speakers.size(); ++bit) {
    if ((mask >> bit & 1) != 0 && speakers[bit] != SF_CHANNEL_MAP_INVALID) found.push_back(speakers[bit]);
  }
  return channels >= fewest_surround_channels && std::ssize(found) == channels ? found : std::vector<int>();
}

std::uint64_t mask_of_speakers(const FileFormat& format) {
  const OggLayout* layout = ogg_layout(format.channels);
  if (layout == nullptr) return 0;
  std::uint64_t mask = 0;
  for (const int speaker : format.channel_map) mask |= std::uint64_t{1} << rank_of(speaker);
  return speakers_of_mask(mask, format.channels).empty() ? layout->mask : mask;
}

}  // namespace pitchwell::io
