#include "apps/io/audio/container.h"

#include <unistd.h>

#include <algorithm>
#include <array>
#include <bit>
#include <cerrno>
#include <cstdint>
#include <string_view>

#include "apps/io/files/descriptor.h"

namespace pitchwell::io {
namespace {

constexpr int most_chunks = 100000;
constexpr std::uint64_t most_kept_bytes = 4 << 20;

/// A file whose numbers have one byte order. What lies past its end reads as nothing, or as zero.
struct Bytes {
  int descriptor;
  std::uint64_t size;
  std::endian order = std::endian::big;

  std::string text(std::uint64_t offset, std::size_t count) const {
    return offset < size ? read_at(descriptor, static_cast<std::int64_t>(offset), count) : "";
  }
  std::uint64_t number(std::uint64_t offset, std::size_t count) const {
    std::string bytes = text(offset, count);
    if (order == std::endian::little) std::ranges::reverse(bytes);
    std::uint64_t value = 0;
    for (const char byte : bytes) value = value << 8 | static_cast<unsigned char>(byte);
    return value;
  }
  bool holds(std::uint64_t offset, std::uint64_t count) const {
    return offset <= size && count <= size - offset;
  }
};

/// What ffmpeg, sox, arecord and GStreamer write as the length when they cannot go back to fill it in.
bool is_open_length(std::uint64_t length) {
  return (length >= 0x7EFF0000 && length <= 0x80000100) || length >= 0xFFFFFF00;
}

bool is_worth_keeping(const Bytes& file, std::string_view name, std::uint64_t body) {
  constexpr auto names =
      std::to_array<std::string_view>({"cue ", "plst", "smpl", "inst", "acid", "iXML", "axml", "_PMX"});
  if (file.order != std::endian::little) return false;
  return std::ranges::find(names, name) != names.end() || (name == "LIST" && file.text(body, 4) == "adtl");
}

std::string describe_wav_form(const Bytes& file, std::uint64_t body) {
  constexpr std::uint64_t extensible = 0xFFFE;
  std::uint64_t tag = file.number(body, 2);
  if (tag == extensible) tag = file.number(body + 24, 2);
  const std::string bits = std::to_string(file.number(body + 14, 2));
  if (tag == 1) return bits + "-bit integer WAV";
  if (tag == 3) return bits + "-bit float WAV";
  return "WAV with format tag " + std::to_string(tag);
}

/// WAV, RF64 and AIFF share one layout: a name, a length, and a body padded to an even length.
void inspect_chunks(const Bytes& file, ContainerFacts& facts) {
  std::uint64_t rf64_data_length = 0;
  std::uint64_t offset = 12;
  for (int count = 0; count < most_chunks && file.holds(offset, 8); ++count) {
    const std::string name = file.text(offset, 4);
    const std::uint64_t body = offset + 8;
    std::uint64_t length = file.number(offset + 4, 4);
    if (name == "ds64") rf64_data_length = file.number(body + 8, 8);
    if (name == "fmt ") facts.wav_form = describe_wav_form(file, body);
    if (name == "data" || name == "SSND") {
      const bool in_ds64 = length == 0xFFFFFFFF && rf64_data_length != 0;
      if (in_ds64) length = rf64_data_length;
      facts.truncated = !file.holds(body, length) && (in_ds64 || !is_open_length(length));
      facts.overlong = !in_ds64 && is_open_length(length) && file.holds(body, length + most_kept_bytes);
    }
    if (!file.holds(body, length)) return;
    if (is_worth_keeping(file, name, body) && facts.wav_chunks.size() + length < most_kept_bytes) {
      facts.wav_chunks += file.text(offset, 8 + length);
      facts.wav_chunks.append(length % 2, '\0');
    }
    offset = body + length + length % 2;
  }
}

bool is_truncated_mp4(const Bytes& file) {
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

bool is_truncated_matroska(const Bytes& file) {
  std::uint64_t offset = 0;
  // The header, then the segment that holds all the rest.
  for (int element = 0; element < 2; ++element) {
    const int width = std::countl_zero(static_cast<std::uint8_t>(file.number(offset + 4, 1))) + 1;
    if (width > 8) return false;
    const std::uint64_t unknown = (std::uint64_t{1} << (7 * width)) - 1;
    const std::uint64_t length = file.number(offset + 4, width) & unknown;
    if (length == unknown) return false;
    offset += 4 + width + length;
  }
  return offset > file.size;
}

void inspect_mp3(const Bytes& file, ContainerFacts& facts) {
  std::uint64_t start = 0;
  if (file.text(0, 3) == "ID3") {
    for (int index = 6; index < 10; ++index) start = start << 7 | (file.number(index, 1) & 0x7F);
    start += 10;
  }
  const std::uint64_t sync = file.number(start, 2);
  const bool has_layer = (sync & 0x0006) != 0;
  if ((sync & 0xFFE0) != 0xFFE0 || !has_layer) return;

  const std::string first_frame = file.text(start, 48);
  const std::size_t tag = std::min(first_frame.find("Xing"), first_frame.find("Info"));
  constexpr std::uint64_t frames_and_bytes = 3;
  if (tag == std::string::npos || (file.number(start + tag + 4, 4) & frames_and_bytes) != frames_and_bytes) {
    facts.mp3_without_length = true;
    return;
  }
  // Some encoders count the tags in the length, so they are not taken off the size of the file.
  facts.truncated = file.number(start + tag + 12, 4) > file.size;
}

std::string little_endian(std::uint64_t value, int count) {
  std::string bytes;
  for (int index = 0; index < count; ++index) bytes += static_cast<char>(value >> (8 * index));
  return bytes;
}

}  // namespace

ContainerFacts inspect_container(int descriptor) {
  Bytes file{descriptor, static_cast<std::uint64_t>(size_in_bytes(descriptor))};
  const std::string magic = file.text(0, 4);
  if (magic == "RIFF" || magic == "RF64" || magic == "BW64" || magic == "riff")
    file.order = std::endian::little;

  ContainerFacts facts;
  if (magic == "RIFF" || magic == "RF64" || magic == "BW64" || magic == "RIFX" || magic == "FORM") {
    inspect_chunks(file, facts);
  } else if (magic == "riff") {
    const std::uint64_t length = file.number(16, 8);
    facts.truncated = length > file.size && length < INT64_MAX;
  } else if (magic == ".snd") {
    const std::uint64_t length = file.number(8, 4);
    facts.truncated = !file.holds(file.number(4, 4), length) && !is_open_length(length);
  } else if (magic == "\x1A\x45\xDF\xA3") {
    facts.truncated = is_truncated_matroska(file);
  } else if (file.text(4, 4) == "ftyp") {
    facts.truncated = is_truncated_mp4(file);
  } else {
    inspect_mp3(file, facts);
  }
  return facts;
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
  return write_all(descriptor, little_endian(size_in_bytes(descriptor) - 8, is_rf64 ? 8 : 4));
}

}  // namespace pitchwell::io
