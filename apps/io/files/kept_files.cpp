#include "apps/io/files/kept_files.h"

#include <fcntl.h>

#include <algorithm>
#include <array>
#include <cerrno>
#include <cstdio>
#include <string_view>

#include "apps/io/files/descriptor.h"
#include "apps/io/files/paths.h"
#include "dsp/error.h"

namespace pitchwell::io {

bool is_others_recording(const std::string& path) {
  constexpr std::int64_t searched_bytes = 1 << 16;
  constexpr auto magics =
      std::to_array<std::string_view>({"RIFF", "RIFX", "RF64", "BW64", "riff", "FORM", "caff", ".snd", "fLaC",
                                       "OggS", "ID3", "\x1A\x45\xDF\xA3"});
  const Descriptor file(open(path.c_str(), O_RDONLY | O_CLOEXEC));
  if (!file.is_open()) return exists(path) && is_recording_name(path);
  const std::string head = read_at(file.get(), 0, searched_bytes);
  const std::string tail = read_at(
      file.get(), std::max<std::int64_t>(size_in_bytes(file.get()) - searched_bytes, 0), searched_bytes);
  const bool has_magic =
      std::ranges::any_of(magics, [&](std::string_view magic) { return head.starts_with(magic); });
  const bool is_binary = head.find('\0') != std::string::npos;
  return is_binary && (has_magic || head.find("ftyp") == 4 || is_recording_name(path)) &&
         head.find(own_mark) == std::string::npos && tail.find(own_mark) == std::string::npos;
}

std::string move_aside(const std::string& path) {
  std::string aside = path + ".old";
  for (int number = 2; exists(aside); ++number) aside = path + ".old" + std::to_string(number);
  if (std::rename(path.c_str(), aside.c_str()) != 0) {
    const int cause = errno;
    throw Error(output_name(path) + ": cannot keep the old file: " + describe_errno(cause));
  }
  return aside;
}

}  // namespace pitchwell::io
