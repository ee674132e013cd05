#include "apps/io/audio/metadata.h"

#include <algorithm>
#include <cstring>
#include <vector>

namespace pitchwell::io {
namespace {

// SF_BROADCAST_INFO itself cuts the coding history at 256 bytes.
using BroadcastInfo = SF_BROADCAST_INFO_VAR(8192);

int size_in_bytes(const std::vector<int>& channel_map) {
  return static_cast<int>(channel_map.size() * sizeof(int));
}

}  // namespace

AudioFormat read_metadata(const SoundFile& file) {
  AudioFormat format;
  format.sample_rate_hz = file.info().samplerate;
  format.channels = file.info().channels;
  format.sndfile_format = file.info().format;

  BroadcastInfo broadcast{};
  if (sf_command(file.get(), SFC_GET_BROADCAST_INFO, &broadcast, sizeof broadcast) == SF_TRUE) {
    format.time_reference_frames =
        std::uint64_t{broadcast.time_reference_high} << 32 | broadcast.time_reference_low;
    format.broadcast_info.assign(reinterpret_cast<const char*>(&broadcast), sizeof broadcast);
  }
  for (int tag = SF_STR_FIRST; tag <= SF_STR_LAST; ++tag) {
    const char* text = sf_get_string(file.get(), tag);
    if (text != nullptr && *text != '\0' && tag != SF_STR_SOFTWARE) format.tags.emplace_back(tag, text);
  }
  std::vector<int> speakers(format.channels);
  if (sf_command(file.get(), SFC_GET_CHANNEL_MAP_INFO, speakers.data(), size_in_bytes(speakers)) == SF_TRUE) {
    format.channel_map = speakers;
  }
  return format;
}

bool write_metadata(SoundFile& file, const AudioFormat& format) {
  for (const auto& [tag, text] : format.tags) sf_set_string(file.get(), tag, text.c_str());
  if (std::vector<int> speakers = format.channel_map; !speakers.empty()) {
    sf_command(file.get(), SFC_SET_CHANNEL_MAP_INFO, speakers.data(), size_in_bytes(speakers));
  }
  if (!format.time_reference_frames) return true;

  BroadcastInfo broadcast{};
  std::memcpy(&broadcast, format.broadcast_info.data(),
              std::min(sizeof broadcast, format.broadcast_info.size()));
  broadcast.time_reference_low = static_cast<std::uint32_t>(*format.time_reference_frames);
  broadcast.time_reference_high = static_cast<std::uint32_t>(*format.time_reference_frames >> 32);
  broadcast.coding_history[sizeof broadcast.coding_history - 1] = '\0';
  broadcast.coding_history_size = static_cast<std::uint32_t>(std::strlen(broadcast.coding_history));
  return sf_command(file.get(), SFC_SET_BROADCAST_INFO, &broadcast, sizeof broadcast) == SF_TRUE;
}

}  // namespace pitchwell::io
