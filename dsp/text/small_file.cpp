#include "dsp/text/small_file.h"

#include <fcntl.h>
#include <poll.h>
#include <unistd.h>

#include <cerrno>
#include <system_error>

#include "dsp/error.h"

namespace pitchwell {
namespace {

constexpr int patience_ms = 2000;

/// Fills the front of `bytes` and cuts off the rest. Returns the cause of a failure, or 0.
int read_until_end(int file, std::string& bytes) {
  std::size_t size = 0;
  while (size < bytes.size()) {
    pollfd request{file, POLLIN, 0};
    const int ready = poll(&request, 1, patience_ms);
    if (ready == 0) return ETIMEDOUT;
    const ssize_t count = ready > 0 ? read(file, bytes.data() + size, bytes.size() - size) : -1;
    if (count == 0) break;
    if (count > 0) size += static_cast<std::size_t>(count);
    if (count < 0 && errno != EINTR && errno != EAGAIN) return errno;
  }
  bytes.resize(size);
  return 0;
}

}  // namespace

std::string read_small_file(const std::string& path, const std::string& name, std::size_t most_bytes) {
  std::string bytes(most_bytes + 1, '\0');
  const int file = open(path.c_str(), O_RDONLY | O_NONBLOCK | O_CLOEXEC | O_NOCTTY);
  const int error = file < 0 ? errno : read_until_end(file, bytes);
  if (file >= 0) close(file);
  if (error == ETIMEDOUT) throw Error(name + ": is a pipe or a device from which nothing comes");
  if (error != 0) throw Error(name + ": " + std::generic_category().message(error));
  return bytes;
}

}  // namespace pitchwell
