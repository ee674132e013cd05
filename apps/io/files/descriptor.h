#pragma once

#include <cstddef>
#include <cstdint>
#include <string>
#include <string_view>
#include <utility>

namespace pitchwell::io {

/// Owns a POSIX file descriptor.
class Descriptor {
 public:
  Descriptor() noexcept = default;
  explicit Descriptor(int number) noexcept : number_(number) {}
  ~Descriptor();
  Descriptor(Descriptor&& other) noexcept : number_(std::exchange(other.number_, -1)) {}
  Descriptor& operator=(Descriptor&& other) noexcept {
    std::swap(number_, other.number_);
    return *this;
  }

  int get() const noexcept { return number_; }
  bool is_open() const noexcept { return number_ >= 0; }

 private:
  int number_ = -1;
};

/// "-" is standard input. Throws Error, naming the file, if it cannot be read or is a folder.
Descriptor open_for_reading(const std::string& path);

/// A nameless file in $TMPDIR, else in /var/tmp, which unlike /tmp is seldom in memory. Throws Error.
Descriptor open_scratch_file();

/// Returns 0, or errno.
int write_all(int descriptor, std::string_view bytes) noexcept;
/// Copies from the position of `from` to its end. Returns 0, or errno.
int copy_all(int from, int to);
/// Up to `count` bytes, without moving the position; fewer at the end or on an error.
std::string read_at(int descriptor, std::int64_t offset, std::size_t count);
std::int64_t size_in_bytes(int descriptor) noexcept;

/// The system's words for `error_number`, to follow a colon: "no space left on device".
std::string describe_errno(int error_number);

}  // namespace pitchwell::io
