#pragma once

#include <bit>
#include <cstddef>
#include <cstdint>
#include <span>
#include <string>
#include <utility>
#include <vector>

namespace pitchwell::io {

/// A range of a file, with some of its bytes put right, for a decoder to read in place of the file. It does
/// not own the descriptor. What lies past its end reads as nothing, or as zero.
class FileView {
 public:
  /// All of the file.
  explicit FileView(int descriptor);

  /// A range of this one, without its patches.
  FileView part(std::uint64_t offset, std::uint64_t count = UINT64_MAX) const;
  void patch(std::uint64_t offset, std::uint64_t value, std::size_t count);

  int descriptor() const noexcept { return descriptor_; }
  std::uint64_t size() const noexcept { return size_; }
  bool is_whole_file() const noexcept;
  bool holds(std::uint64_t offset, std::uint64_t count) const noexcept {
    return offset <= size_ && count <= size_ - offset;
  }

  /// Returns how many bytes were read, or -1 with errno set.
  std::int64_t read(std::uint64_t offset, std::span<char> bytes) const noexcept;
  std::string text(std::uint64_t offset, std::size_t count) const;
  std::uint64_t number(std::uint64_t offset, std::size_t count) const;
  /// The first byte from `offset` on that is not zero, or the end.
  std::uint64_t skip_zeros(std::uint64_t offset) const;

  /// That of number() and patch().
  std::endian order = std::endian::big;

 private:
  int descriptor_;
  std::uint64_t start_ = 0;
  std::uint64_t size_;
  std::vector<std::pair<std::uint64_t, std::string>> patches_;
};

std::string bytes_of(std::uint64_t value, std::size_t count, std::endian order);

}  // namespace pitchwell::io
