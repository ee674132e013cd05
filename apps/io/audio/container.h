#pragma once

#include <string>
#include <vector>

#include "apps/io/audio/file_view.h"

namespace pitchwell::io {

inline constexpr std::size_t most_pieces = 1000;
inline constexpr int most_chunks = 100000;

/// What a decoder can read as one file, with the lengths in its header put right.
struct Piece {
  FileView bytes;
  /// libsndfile would read only some of it: an MP3 without its length, or Ogg with several streams.
  bool needs_gstreamer = false;
  /// Its 32-bit samples have their 24 bits at the low end, as arecord writes them.
  bool has_low_24_bits = false;
  /// Such as "64-bit integer WAV"; empty for other containers.
  std::string wav_form = {};
  /// See FileFormat::wav_chunks.
  std::string wav_chunks = {};
};

/// What a file's outer structure shows and the decoders do not say. They read a truncated file as a shorter
/// one, stop at a stale length or where two files were joined, and drop the chunks that they do not know.
struct ContainerFacts {
  /// One, unless files were joined end to end. Never empty.
  std::vector<Piece> pieces;
  /// The header promises more than the file holds. A length left open by a pipe does not count.
  bool truncated = false;
  /// The audio goes on past the length in the header, as when a recorder died.
  bool stale = false;
};

/// Knows WAV, RF64, Wave64, AIFF, CAF, AU, MP3, Ogg, MP4 and Matroska; any other file is one piece. Throws
/// Error, without the file's name, for more than most_pieces or audio that no header of its type can
/// describe.
ContainerFacts inspect_container(int descriptor);

// Its parts for the larger families. Each adds the piece at the front of `file` and returns its length, or
// returns 0 if the file is of another type.

/// WAV, RF64, Wave64, AIFF and CAF.
std::uint64_t take_chunked_piece(FileView file, ContainerFacts& facts);
std::uint64_t take_mpeg_piece(const FileView& file, ContainerFacts& facts);

/// The place after the ID3v2 tags at `offset`, if there are any, and after their padding.
std::uint64_t skip_id3_tags(const FileView& file, std::uint64_t offset);

/// Adds chunks to the end of a finished little-endian WAV or RF64 file. Returns 0, or errno.
int append_wav_chunks(int descriptor, const std::string& chunks);

/// What ffmpeg, sox, arecord and GStreamer write as the length when they cannot go back to fill it in.
constexpr bool is_open_length(std::uint64_t length) noexcept {
  return (length >= 0x7EFF0000 && length <= 0x80000100) || (length >= 0xFFFFFF00 && length <= UINT32_MAX) ||
         length >= INT64_MAX;
}

}  // namespace pitchwell::io
