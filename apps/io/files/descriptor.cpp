#include "apps/io/files/descriptor.h"

#include <fcntl.h>
#include <sys/stat.h>
#include <unistd.h>

#include <cerrno>
#include <cstdlib>
#include <system_error>
#include <vector>

#include "apps/io/files/paths.h"
#include "dsp/error.h"

namespace pitchwell::io {

Descriptor::~Descriptor() {
  if (is_open()) close(number_);
}

Descriptor open_for_reading(const std::string& path) {
  Descriptor file(path == standard_stream ? fcntl(STDIN_FILENO, F_DUPFD_CLOEXEC, 0)
                                          : open(path.c_str(), O_RDONLY | O_CLOEXEC));
  struct stat status {};
  if (!file.is_open() || fstat(file.get(), &status) != 0) {
    const int cause = errno;
    throw Error(input_name(path) + ": " + describe_errno(cause));
  }
  if (S_ISDIR(status.st_mode)) throw Error(input_name(path) + ": is a folder, not a file");
  if (isatty(file.get()) != 0) throw Error(input_name(path) + ": is a terminal, not a file or a pipe");
  return file;
}

Descriptor open_scratch_file() {
  const char* chosen = std::getenv("TMPDIR");
  std::string folder = access("/var/tmp", W_OK) == 0 ? "/var/tmp" : "/tmp";
  if (chosen != nullptr && *chosen != '\0') folder = chosen;

  std::string path = folder + "/pitchwell-XXXXXX";
  Descriptor file(mkostemp(path.data(), O_CLOEXEC));
  if (!file.is_open()) {
    const int cause = errno;
    throw Error(input_name(folder) + ": cannot make a temporary file: " + describe_errno(cause));
  }
  unlink(path.c_str());
  return file;
}

int write_all(int descriptor, std::string_view bytes) noexcept {
  while (!bytes.empty()) {
    const ssize_t written = write(descriptor, bytes.data(), bytes.size());
    if (written < 0 && errno != EINTR) return errno;
    if (written > 0) bytes.remove_prefix(static_cast<std::size_t>(written));
  }
  return 0;
}

int copy_all(int from, int to) {
  std::vector<char> block(1 << 16);
  while (true) {
    const ssize_t count = read(from, block.data(), block.size());
    if (count == 0) return 0;
    if (count < 0 && errno == EINTR) continue;
    if (count < 0) return errno;
    if (const int cause = write_all(to, {block.data(), static_cast<std::size_t>(count)})) return cause;
  }
}

std::string read_at(int descriptor, std::int64_t offset, std::size_t count) {
  std::string bytes(count, '\0');
  const ssize_t got = pread(descriptor, bytes.data(), count, offset);
  bytes.resize(got < 0 ? 0 : static_cast<std::size_t>(got));
  return bytes;
}

std::int64_t size_in_bytes(int descriptor) noexcept {
  struct stat status {};
  return fstat(descriptor, &status) == 0 ? status.st_size : 0;
}

std::string describe_errno(int error_number) {
  std::string words = std::generic_category().message(error_number);
  if (!words.empty() && words[0] >= 'A' && words[0] <= 'Z')
    words[0] = static_cast<char>(words[0] - 'A' + 'a');
  return words;
}

}  // namespace pitchwell::io
