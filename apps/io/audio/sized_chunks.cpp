// The containers that are a list of chunks, each with a name and a length.

#include <unistd.h>

#include <algorithm>
#include <array>
#include <cerrno>
#include <string_view>
#include <utility>

#include "apps/io/audio/container.h"
#include "apps/io/files/descriptor.h"
#include "dsp/error.h"

namespace pitchwell::io {
namespace {

constexpr std::uint64_t most_kept_bytes = 4 << 20;

struct ChunkLayout {
  std::string_view magic;
  std::endian order;
  std::uint64_t first_chunk = 12;
  std::size_t name_bytes = 4;
  std::size_t length_bytes = 4;
  /// Each chunk starts at a multiple of this.
  std::uint64_t alignment = 2;
  bool length_counts_header = false;

  std::uint64_t header_bytes() const { return name_bytes + length_bytes; }
  std::uint64_t aligned(std::uint64_t offset) const {
    return (offset + alignment - 1) / alignment * alignment;
  }
};

constexpr auto layouts = std::to_array<ChunkLayout>({
    {"RIFF", std::endian::little},
    {"RF64", std::endian::little},
    {"BW64", std::endian::little},
    {"RIFX", std::endian::big},
    {"FORM", std::endian::big},
    {"riff", std::endian::little, 40, 16, 8, 8, true},
    {"caff", std::endian::big, 8, 4, 8, 1},
});

struct FileChunk {
  std::string name;
  std::uint64_t body = 0;
  std::uint64_t length = 0;
};

bool is_worth_keeping(const FileView& file, std::string_view name, std::uint64_t body) {
  constexpr auto names =
      std::to_array<std::string_view>({"cue ", "plst", "smpl", "inst", "acid", "iXML", "axml", "_PMX"});
  if (file.order != std::endian::little) return false;
  return std::ranges::find(names, name) != names.end() || (name == "LIST" && file.text(body, 4) == "adtl");
}

std::string describe_wav_form(const FileView& file, std::uint64_t body) {
  constexpr std::uint64_t extensible = 0xFFFE;
  std::uint64_t tag = file.number(body, 2);
  if (tag == extensible) tag = file.number(body + 24, 2);
  const std::string bits = std::to_string(file.number(body + 14, 2));
  if (tag == 1) return bits + "-bit integer WAV";
  if (tag == 3) return bits + "-bit float WAV";
  return "WAV with format tag " + std::to_string(tag);
}

/// The format says that a sample's bits lie at the high end of its bytes. With arecord's, the fourth byte
/// only ever repeats the sign, or is zero.
bool has_low_24_bits(const FileView& samples) {
  constexpr std::size_t block_bytes = 1 << 16;
  for (std::uint64_t offset = 0; offset < samples.size(); offset += block_bytes) {
    const std::string block = samples.text(offset, block_bytes);
    for (std::size_t top = 3; top < block.size(); top += 4) {
      if (block[top] != 0 && (block[top] != '\xFF' || (block[top - 1] & 0x80) == 0)) return false;
    }
  }
  return true;
}

class ChunkWalk {
 public:
  ChunkWalk(const ChunkLayout& layout, const FileView& file, ContainerFacts& facts)
      : layout_(layout), piece_{file}, file_(piece_.bytes), facts_(facts) {}

  /// Returns the piece, and the length of the file that it stands for.
  std::pair<Piece, std::uint64_t> walk() {
    std::uint64_t offset = layout_.first_chunk;
    for (int count = 0; count < most_chunks && file_.holds(offset, layout_.header_bytes()); ++count) {
      if (has_audio_ && starts_another_file(offset)) return {piece_, offset};
      FileChunk chunk = chunk_at(offset);
      if (!has_audio_ && (chunk.name == "data" || chunk.name == "SSND")) measure_audio(chunk);
      if (!file_.holds(chunk.body, chunk.length)) break;
      // As a file of its own, it is not rounded down to the blocks that the header names.
      if (holds_frames_ && chunk.name == "data")
        return {{file_.part(chunk.body, chunk.length), true}, file_.size()};
      take_note_of(chunk);
      offset = next_after(chunk);
    }
    return {piece_, file_.size()};
  }

 private:
  FileChunk chunk_at(std::uint64_t offset) const {
    const std::uint64_t length = file_.number(offset + layout_.name_bytes, layout_.length_bytes);
    const std::uint64_t counted =
        layout_.length_counts_header && !is_open_length(length) ? layout_.header_bytes() : 0;
    return {file_.text(offset, 4), offset + layout_.header_bytes(), length - std::min(length, counted)};
  }

  bool starts_another_file(std::uint64_t offset) const {
    const std::string form = file_.text(offset + 8, 4);
    return file_.text(offset, 4) == layout_.magic && (form == "WAVE" || form.starts_with("AIF"));
  }

  /// As opposed to more audio.
  bool starts_chunk_or_tag(std::uint64_t offset) const {
    constexpr auto usual =
        std::to_array<std::string_view>({"LIST", "ID3", "id3 ", "TAG", "APET", "cue ", "iXML", "JUNK"});
    const FileChunk chunk = chunk_at(offset);
    if (std::ranges::any_of(usual, [&](std::string_view name) { return chunk.name.starts_with(name); }))
      return true;
    const bool is_named =
        std::ranges::all_of(chunk.name, [](char letter) { return letter >= ' ' && letter <= '~'; });
    return starts_another_file(offset) || (is_named && file_.holds(chunk.body, chunk.length));
  }

  /// Some programs leave out the padding.
  std::uint64_t next_after(const FileChunk& chunk) const {
    const std::uint64_t end = chunk.body + chunk.length;
    return !starts_chunk_or_tag(layout_.aligned(end)) && starts_chunk_or_tag(end) ? end
                                                                                  : layout_.aligned(end);
  }

  /// Gives the audio its true length, here and in the header that the decoder will see.
  void measure_audio(FileChunk& audio) {
    has_audio_ = true;
    if (ds64_body_ != 0 && audio.length == UINT32_MAX) audio.length = file_.number(ds64_body_ + 8, 8);
    const std::uint64_t room = file_.size() - audio.body;
    const bool is_open = is_open_length(audio.length) && ds64_body_ == 0;
    bool is_right = audio.length <= room;
    if (is_right) {
      const std::uint64_t next = next_after(audio);
      is_right = !file_.holds(next, layout_.header_bytes()) || starts_chunk_or_tag(next) ||
                 (audio.length > 0 && !is_open && file_.skip_zeros(next) == file_.size());
    }
    if (!is_right) {
      // ffmpeg leaves the length at 0 where a pipe's AIFF or RF64 has no way to say that it is open.
      const bool is_piped = is_open || (audio.length == 0 && (layout_.magic == "FORM" || ds64_body_ != 0));
      if (!is_piped) (audio.length > room ? facts_.truncated : facts_.stale) = true;
      audio.length = room;
      patch_length(audio);
    }
    // A length of the whole that stops short would hide the audio too.
    const bool has_short_length = layout_.length_bytes == 4 && ds64_body_ == 0;
    if (has_short_length && file_.number(4, 4) + 8 < audio.body + audio.length)
      file_.patch(4, std::min<std::uint64_t>(file_.size() - 8, UINT32_MAX), 4);
    if (bits_offset_ != 0 && has_low_24_bits(file_.part(audio.body, audio.length))) {
      file_.patch(bits_offset_, 32, 2);
      piece_.has_low_24_bits = true;
    }
  }

  void patch_length(const FileChunk& audio) {
    if (ds64_body_ != 0) {
      file_.patch(ds64_body_, file_.size() - 8, 8);
      file_.patch(ds64_body_ + 8, audio.length, 8);
      return;
    }
    if (layout_.length_bytes == 4 && audio.length >= UINT32_MAX)
      throw Error("is longer than its header can say; send it as FLAC or RF64");
    const std::uint64_t counted = layout_.length_counts_header ? layout_.header_bytes() : 0;
    file_.patch(audio.body - layout_.length_bytes, audio.length + counted, layout_.length_bytes);
  }

  void take_note_of(const FileChunk& chunk) {
    const std::uint64_t body = chunk.body;
    if (chunk.name == "ds64") ds64_body_ = body;
    if (chunk.name == "fmt ") {
      piece_.wav_form = describe_wav_form(file_, body);
      constexpr std::array<std::uint64_t, 3> mp2_mp3_and_ac3{0x50, 0x55, 0x2000};
      holds_frames_ = std::ranges::count(mp2_mp3_and_ac3, file_.number(body, 2)) > 0;
      const bool has_four_bytes = file_.number(body + 12, 2) == 4 * file_.number(body + 2, 2);
      if (file_.number(body, 2) == 1 && file_.number(body + 14, 2) == 24 && has_four_bytes)
        bits_offset_ = body + 14;
    }
    if (chunk.name == "kuki" && !std::exchange(has_cookie_, true)) state_alac_depth(chunk);
    if (layout_.length_bytes == 4 && is_worth_keeping(file_, chunk.name, body) &&
        piece_.wav_chunks.size() + chunk.length < most_kept_bytes) {
      piece_.wav_chunks += file_.text(body - 8, 8 + chunk.length);
      piece_.wav_chunks.append(chunk.length % 2, '\0');
    }
  }

  /// ffmpeg gives the depth of ALAC in a CAF file to the decoder alone, and libsndfile wants it in the
  /// description.
  void state_alac_depth(const FileChunk& cookie) {
    constexpr std::uint64_t codec_offset = 28;
    constexpr std::uint64_t flags_offset = 32;
    constexpr std::uint64_t configuration_bytes = 24;
    constexpr std::array<std::uint64_t, 4> depths{16, 20, 24, 32};
    if (file_.text(codec_offset, 4) != "alac" || file_.number(flags_offset, 4) != 0) return;
    const std::uint64_t configuration =
        cookie.body + (file_.text(cookie.body + 4, 4) == "frma" ? configuration_bytes : 0);
    file_.patch(flags_offset,
                std::ranges::find(depths, file_.number(configuration + 5, 1)) - depths.begin() + 1, 4);
  }

  const ChunkLayout& layout_;
  Piece piece_;
  FileView& file_;
  ContainerFacts& facts_;
  bool has_audio_ = false;
  bool has_cookie_ = false;
  /// The audio is a stream that could stand without the container.
  bool holds_frames_ = false;
  /// Where RF64 keeps its lengths, or 0.
  std::uint64_t ds64_body_ = 0;
  /// Where the header says 24 bits of samples that take 32, or 0.
  std::uint64_t bits_offset_ = 0;
};

}  // namespace

std::uint64_t take_chunked_piece(FileView file, ContainerFacts& facts) {
  const auto* layout = std::ranges::find(layouts, file.text(0, 4), &ChunkLayout::magic);
  if (layout == layouts.end()) return 0;
  file.order = layout->order;
  if (file.text(8, 4) == "AVI ") {
    facts.truncated = !file.holds(8, file.number(4, 4)) && !is_open_length(file.number(4, 4));
    facts.pieces.push_back({file, true});
    return file.size();
  }
  auto [piece, length] = ChunkWalk(*layout, file, facts).walk();
  facts.pieces.push_back(std::move(piece));
  return length;
}

int append_wav_chunks(int descriptor, const std::string& chunks) {
  const std::string magic = read_at(descriptor, 0, 4);
  if (chunks.empty() || (magic != "RIFF" && magic != "RF64")) return 0;
  const std::int64_t end = lseek(descriptor, 0, SEEK_END);
  if (end < 0) return errno;
  if (const int cause = write_all(descriptor, std::string(end % 2, '\0') + chunks)) return cause;

  // RF64 keeps its length in the ds64 chunk, which comes first.
  const bool is_rf64 = magic == "RF64";
  if (lseek(descriptor, is_rf64 ? 20 : 4, SEEK_SET) < 0) return errno;
  return write_all(descriptor, bytes_of(size_in_bytes(descriptor) - 8, is_rf64 ? 8 : 4, std::endian::little));
}

}  // namespace pitchwell::io
