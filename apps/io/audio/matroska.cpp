#include "apps/io/audio/matroska.h"

#include <algorithm>
#include <bit>
#include <cstdint>
#include <optional>

#include "apps/io/audio/container.h"

namespace pitchwell::io {
namespace {

constexpr std::uint64_t segment_id = 0x18538067;
constexpr std::uint64_t tracks_id = 0x1654AE6B;
constexpr std::uint64_t track_entry_id = 0xAE;
constexpr std::uint64_t codec_id = 0x86;
constexpr std::uint64_t codec_delay_id = 0x56AA;

struct Element {
  std::uint64_t begin = 0;
  std::uint64_t end = 0;
};

/// The body of the first element with this id. One of unknown length goes on to the end of the file.
std::optional<Element> find_element(const FileView& file, Element within, std::uint64_t id) {
  const auto width_at = [&](std::uint64_t offset) {
    return std::countl_zero(static_cast<std::uint8_t>(file.number(offset, 1))) + 1;
  };
  std::uint64_t offset = within.begin;
  for (int count = 0; count < most_chunks && offset < std::min(within.end, file.size()); ++count) {
    const int id_width = width_at(offset);
    const int width = width_at(offset + id_width);
    if (id_width > 4 || width > 8) break;
    const std::uint64_t unknown = (std::uint64_t{1} << (7 * width)) - 1;
    const std::uint64_t length = file.number(offset + id_width, width) & unknown;
    const std::uint64_t body = offset + id_width + width;
    const std::uint64_t end = length == unknown ? std::max(body, file.size()) : body + length;
    if (file.number(offset, id_width) == id) return Element{body, end};
    offset = end;
  }
  return std::nullopt;
}

}  // namespace

bool is_matroska(const FileView& file) {
  return file.text(0, 4) == "\x1A\x45\xDF\xA3";
}

bool is_truncated_matroska(const FileView& file) {
  const auto segment = find_element(file, {0, file.size()}, segment_id);
  return segment && segment->end > file.size();
}

double matroska_delay_seconds(const FileView& file, int sound_track) {
  if (!is_matroska(file)) return 0;
  const auto segment = find_element(file, {0, file.size()}, segment_id);
  auto tracks = segment ? find_element(file, *segment, tracks_id) : std::nullopt;
  while (const auto entry = tracks ? find_element(file, *tracks, track_entry_id) : std::nullopt) {
    tracks->begin = entry->end;
    const auto codec = find_element(file, *entry, codec_id);
    if (!codec || file.text(codec->begin, 2) != "A_" || --sound_track > 0) continue;
    const auto delay = find_element(file, *entry, codec_delay_id);
    if (!delay || delay->end - delay->begin > 8 || file.text(codec->begin, 6) == "A_OPUS") return 0;
    const double seconds = 1e-9 * static_cast<double>(file.number(delay->begin, delay->end - delay->begin));
    // No encoder delays by more; a damaged number must not cost the take.
    return seconds < 0.5 ? seconds : 0;
  }
  return 0;
}

}  // namespace pitchwell::io
