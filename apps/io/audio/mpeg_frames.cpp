// An MP3 file is a run of frames, of which the first may hold only their number. Decoders stop at that
// number.

#include <algorithm>
#include <array>
#include <optional>

#include "apps/io/audio/container.h"

namespace pitchwell::io {
namespace {

struct Frame {
  std::uint64_t length = 0;
  /// The bits of the header that stay the same within a stream: version, layer, rate, and whether it is mono.
  std::uint64_t kind = 0;
  /// Where its "Xing" or "Info" tag is, if that gives the stream's frames and bytes; or 0.
  std::uint64_t tag_offset = 0;
};

int kilobits_a_second(bool is_version_1, std::uint64_t layer, std::uint64_t index) {
  constexpr std::array<std::array<int, 15>, 4> rates{{
      {0, 32, 48, 56, 64, 80, 96, 112, 128, 160, 192, 224, 256, 320, 384},
      {0, 32, 40, 48, 56, 64, 80, 96, 112, 128, 160, 192, 224, 256, 320},
      {0, 32, 48, 56, 64, 80, 96, 112, 128, 144, 160, 176, 192, 224, 256},
      {0, 8, 16, 24, 32, 40, 48, 56, 64, 80, 96, 112, 128, 144, 160},
  }};
  if (is_version_1) return layer == 1 ? 32 * static_cast<int>(index) : rates[layer - 2][index];
  return rates[layer == 1 ? 2 : 3][index];
}

std::optional<Frame> frame_at(const FileView& file, std::uint64_t offset) {
  const std::string start = file.text(offset, 48);
  if (start.size() < 4) return std::nullopt;
  std::uint64_t header = 0;
  for (const char byte : start.substr(0, 4)) header = header << 8 | static_cast<unsigned char>(byte);
  const std::uint64_t version = header >> 19 & 3;
  const std::uint64_t layer = 4 - (header >> 17 & 3);
  const std::uint64_t bit_rate = header >> 12 & 15;
  const std::uint64_t rate = header >> 10 & 3;
  if (header >> 21 != 0x7FF || version == 1 || layer == 4 || bit_rate == 0 || bit_rate == 15 || rate == 3)
    return std::nullopt;

  const bool is_version_1 = version == 3;
  const int rate_hz = std::array{44100, 48000, 32000}[rate] / (is_version_1 ? 1 : version == 2 ? 2 : 4);
  const int slots_a_bit = layer == 1 ? 12 : layer == 3 && !is_version_1 ? 72 : 144;
  const std::uint64_t slots =
      slots_a_bit * 1000 * kilobits_a_second(is_version_1, layer, bit_rate) / rate_hz + (header >> 9 & 1);
  const bool is_mono = (header >> 6 & 3) == 3;
  Frame frame{slots * (layer == 1 ? 4 : 1), (header & 0x1E0C00) | (is_mono ? 1 : 0)};
  constexpr std::uint64_t frames_and_bytes = 3;
  const std::size_t tag = std::min(start.find("Xing"), start.find("Info"));
  if (tag != std::string::npos && (file.number(offset + tag + 4, 4) & frames_and_bytes) == frames_and_bytes)
    frame.tag_offset = offset + tag;
  return frame;
}

/// Past tags and damage, to where three frames follow each other; or the end.
std::uint64_t find_frames(const FileView& file, std::uint64_t offset) {
  const auto starts_run = [&](std::uint64_t place) {
    const auto first = frame_at(file, place);
    const auto second = first ? frame_at(file, place += first->length) : std::nullopt;
    const auto third = second ? frame_at(file, place + second->length) : std::nullopt;
    return first && second && third && first->kind == second->kind && second->kind == third->kind;
  };
  while (offset < file.size()) {
    const std::string block = file.text(offset, 256);
    const std::size_t found = block.find_first_of("\xFFI");
    if (found == std::string::npos) {
      offset += 256;
    } else if (block[found] == 'I') {
      offset = std::max(skip_id3_tags(file, offset + found), offset + found + 1);
    } else if (starts_run(offset += found)) {
      return offset;
    } else {
      ++offset;
    }
  }
  return file.size();
}

}  // namespace

std::uint64_t take_mpeg_piece(const FileView& file, ContainerFacts& facts) {
  const std::uint64_t start = skip_id3_tags(file, 0);
  const auto first = frame_at(file, start);
  if (!first) return 0;
  const std::uint64_t promised = first->tag_offset != 0 ? file.number(first->tag_offset + 8, 4) : 0;

  std::uint64_t frames = 0;
  std::uint64_t end = start + first->length;
  std::uint64_t next = end;
  while (next < file.size()) {
    const auto frame = frame_at(file, next);
    if (!frame) {
      next = find_frames(file, next);
      continue;
    }
    if (!file.holds(next, frame->length)) next = file.size();
    const bool is_another_stream = frame->tag_offset != 0 || frame->kind != first->kind;
    if (next == file.size() || is_another_stream || (promised != 0 && frames == promised)) break;
    end = next += frame->length;
    ++frames;
  }
  // Encoders count a frame more or less, and one or two alone cannot be decoded.
  next = find_frames(file, next);

  Piece piece{file.part(0, next < file.size() ? end : next), promised == 0};
  if (frames + 1 < promised) {
    facts.truncated = true;
    // So that the decoder neither complains nor waits for the rest.
    piece.bytes = file.part(0, end);
    piece.bytes.patch(first->tag_offset + 8, frames, 4);
    piece.bytes.patch(first->tag_offset + 12, end - start, 4);
  }
  facts.pieces.push_back(std::move(piece));
  return next;
}

}  // namespace pitchwell::io
