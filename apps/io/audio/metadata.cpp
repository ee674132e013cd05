#include "apps/io/audio/metadata.h"

#include <algorithm>
#include <array>
#include <cstring>
#include <vector>

#include "apps/io/files/kept_files.h"
#include "dsp/text/text.h"

namespace pitchwell::io {
namespace {

// SF_BROADCAST_INFO itself cuts the coding history at 256 bytes.
using BroadcastInfo = SF_BROADCAST_INFO_VAR(8192);

int bytes_in(const std::vector<int>& channel_map) {
  return static_cast<int>(channel_map.size() * sizeof(int));
}

/// libsndfile passes on the bytes of the file: from Windows and ID3v1 they are not UTF-8.
std::string decode_tag(const std::string& bytes) {
  // The mark keeps the first letters from passing for that of another encoding.
  return decode_text("\uFEFF" + bytes);
}

/// libFLAC refuses these two as it does bad UTF-8, and libsndfile then frees the tag twice.
std::string without_noncharacters(std::string text) {
  for (const std::string_view noncharacter : {"\xEF\xBF\xBE", "\xEF\xBF\xBF"}) {
    for (std::size_t place = 0; (place = text.find(noncharacter, place)) != std::string::npos;)
      text.replace(place, 3, "\uFFFD");
  }
  return text;
}

/// Before version 2 these bytes were reserved, and libsndfile writes version 2, where 0 means 0 LUFS.
void mark_unset_loudness(BroadcastInfo& broadcast) {
  constexpr std::int16_t unset = 0x7FFF;
  const std::array values{&broadcast.loudness_value, &broadcast.loudness_range,
                          &broadcast.max_true_peak_level, &broadcast.max_momentary_loudness,
                          &broadcast.max_shortterm_loudness};
  if (broadcast.version >= 2 &&
      std::ranges::any_of(values, [](const std::int16_t* value) { return *value != 0; }))
    return;
  for (std::int16_t* value : values) *value = unset;
}

/// ID3 uses seven bits of each byte.
std::string id3_length(std::size_t length) {
  std::string bytes;
  for (int shift = 21; shift >= 0; shift -= 7) bytes += static_cast<char>(length >> shift & 0x7F);
  return bytes;
}

}  // namespace

FileFormat read_metadata(const SoundFile& file) {
  FileFormat format;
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
    if (text != nullptr && *text != '\0' && tag != SF_STR_SOFTWARE)
      format.tags.emplace_back(tag, decode_tag(text));
  }
  std::vector<int> speakers(format.channels);
  if (sf_command(file.get(), SFC_GET_CHANNEL_MAP_INFO, speakers.data(), bytes_in(speakers)) == SF_TRUE) {
    format.channel_map = speakers;
  }
  return format;
}

std::string id3_tag(const FileFormat& format) {
  using namespace std::string_literals;
  constexpr auto names = std::to_array<std::pair<int, std::string_view>>({{SF_STR_TITLE, "TIT2"},
                                                                          {SF_STR_ARTIST, "TPE1"},
                                                                          {SF_STR_ALBUM, "TALB"},
                                                                          {SF_STR_DATE, "TDRC"},
                                                                          {SF_STR_GENRE, "TCON"},
                                                                          {SF_STR_TRACKNUMBER, "TRCK"},
                                                                          {SF_STR_COPYRIGHT, "TCOP"},
                                                                          {SF_STR_COMMENT, "COMM"}});
  std::string frames;
  const auto add = [&](std::string_view name, const std::string& text) {
    // 3 is UTF-8. A comment has a language, here unknown, and an empty description before its text.
    const std::string body = (name == "COMM" ? "\3XXX\0"s : "\3"s) + text;
    frames.append(name).append(id3_length(body.size())).append(2, '\0').append(body);
  };
  add("TSSE", own_mark);
  for (const auto& [tag, text] : format.tags) {
    const auto* name = std::ranges::find(names, tag, &decltype(names)::value_type::first);
    if (name != names.end()) add(name->second, text);
  }
  return "ID3\4\0\0"s + id3_length(frames.size()) + frames;
}

bool write_metadata(SoundFile& file, const FileFormat& format) {
  if ((file.info().format & SF_FORMAT_TYPEMASK) != SF_FORMAT_MPEG) {
    sf_set_string(file.get(), SF_STR_SOFTWARE, own_mark);
    for (const auto& [tag, text] : format.tags)
      sf_set_string(file.get(), tag, without_noncharacters(text).c_str());
  }
  if (std::vector<int> speakers = format.channel_map; !speakers.empty()) {
    sf_command(file.get(), SFC_SET_CHANNEL_MAP_INFO, speakers.data(), bytes_in(speakers));
  }
  if (!format.time_reference_frames) return true;

  BroadcastInfo broadcast{};
  std::memcpy(&broadcast, format.broadcast_info.data(),
              std::min(sizeof broadcast, format.broadcast_info.size()));
  broadcast.time_reference_low = static_cast<std::uint32_t>(*format.time_reference_frames);
  broadcast.time_reference_high = static_cast<std::uint32_t>(*format.time_reference_frames >> 32);
  mark_unset_loudness(broadcast);
  broadcast.coding_history[sizeof broadcast.coding_history - 1] = '\0';
  broadcast.coding_history_size = static_cast<std::uint32_t>(std::strlen(broadcast.coding_history));
  return sf_command(file.get(), SFC_SET_BROADCAST_INFO, &broadcast, sizeof broadcast) == SF_TRUE;
}

}  // namespace pitchwell::io
