#include "apps/io/audio/container.h"

#include <algorithm>

#include "apps/io/audio/matroska.h"
#include "dsp/error.h"

namespace pitchwell::io {
namespace {

bool is_truncated_mp4(const FileView& file) {
  std::uint64_t offset = 0;
  for (int count = 0; count < most_chunks && file.holds(offset, 8); ++count) {
    std::uint64_t length = file.number(offset, 4);
    if (length == 1) length = file.number(offset + 8, 8);
    if (length < 8) return false;
    if (!file.holds(offset, length)) {
      // Some phones append data of their own that is no box.
      const std::string name = file.text(offset + 4, 4);
      return name == "mdat" || name == "moov" || name == "moof";
    }
    offset += length;
  }
  return false;
}

/// A chain of Ogg streams has a piece for each link.
std::uint64_t take_ogg_piece(const FileView& file, ContainerFacts& facts) {
  constexpr std::uint64_t header_bytes = 27;
  constexpr int starts_stream = 2;
  constexpr int ends_stream = 4;
  if (file.text(0, 4) != "OggS") return 0;
  std::uint64_t offset = 0;
  int streams = 0;
  int last_flags = starts_stream;
  while (offset < file.size()) {
    const std::string page = file.text(offset, header_bytes + 255);
    if (!page.starts_with("OggS")) {
      // The decoder finds its way past a damaged page, and so must this.
      const std::size_t next = page.find("OggS");
      offset += next != std::string::npos ? next : std::max<std::size_t>(page.size(), 4) - 3;
      continue;
    }
    if (page.size() < header_bytes) break;
    const bool is_start = (page[5] & starts_stream) != 0;
    if (is_start && (last_flags & starts_stream) == 0) break;
    const std::size_t segments = static_cast<unsigned char>(page[header_bytes - 1]);
    offset += header_bytes + segments;
    for (const char length : page.substr(header_bytes, segments))
      offset += static_cast<unsigned char>(length);
    streams += is_start ? 1 : 0;
    if (offset <= file.size()) last_flags = static_cast<unsigned char>(page[5]);
  }
  const bool is_last = !file.holds(offset, header_bytes);
  facts.truncated = facts.truncated || (is_last && (last_flags & ends_stream) == 0);
  facts.pieces.push_back({file.part(0, is_last ? file.size() : offset), streams > 1});
  return facts.pieces.back().bytes.size();
}

Piece au_piece(FileView file, ContainerFacts& facts) {
  const std::uint64_t start = file.number(4, 4);
  const std::uint64_t length = file.number(8, 4);
  if (is_open_length(length)) return {file};
  facts.truncated = !file.holds(start, length);
  facts.stale = file.skip_zeros(start + length) < file.size();
  if (facts.stale) file.patch(8, UINT32_MAX, 4);
  return {file};
}

std::uint64_t take_piece(const FileView& file, ContainerFacts& facts) {
  if (const std::uint64_t length = take_mpeg_piece(file, facts)) return length;
  // Taggers put ID3 before any kind of file.
  const std::uint64_t start = skip_id3_tags(file, 0);
  const FileView rest = file.part(start);
  if (const std::uint64_t length = take_chunked_piece(rest, facts)) return start + length;
  if (const std::uint64_t length = take_ogg_piece(rest, facts)) return start + length;
  const std::string magic = rest.text(0, 8);
  if (is_matroska(rest)) facts.truncated = is_truncated_matroska(rest);
  if (magic.ends_with("ftyp")) facts.truncated = is_truncated_mp4(rest);
  // Such as an MP3 of a free bit rate, whose frames cannot be counted.
  const bool starts_as_mpeg = (rest.number(0, 2) & 0xFFE0) == 0xFFE0;
  facts.pieces.push_back(magic.starts_with(".snd") ? au_piece(rest, facts) : Piece{file, starts_as_mpeg});
  return file.size();
}

}  // namespace

ContainerFacts inspect_container(int descriptor) {
  const FileView file(descriptor);
  ContainerFacts facts;
  std::uint64_t offset = 0;
  do {
    if (facts.pieces.size() == most_pieces)
      throw Error("is more than " + std::to_string(most_pieces) + " files joined end to end");
    offset += take_piece(file.part(offset), facts);
  } while (offset < file.size());
  return facts;
}

std::uint64_t skip_id3_tags(const FileView& file, std::uint64_t offset) {
  constexpr std::size_t header_bytes = 10;
  constexpr int has_footer = 0x10;
  while (true) {
    const std::string header = file.text(offset, header_bytes);
    if (header.size() < header_bytes || !header.starts_with("ID3")) return offset;
    std::uint64_t length = 0;
    for (const char byte : header.substr(6)) length = length << 7 | (byte & 0x7F);
    offset = file.skip_zeros(offset + length + header_bytes * ((header[5] & has_footer) != 0 ? 2 : 1));
  }
}

}  // namespace pitchwell::io
