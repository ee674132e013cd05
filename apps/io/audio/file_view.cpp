#include "apps/io/audio/file_view.h"

#include <unistd.h>

#include <algorithm>

#include "apps/io/files/descriptor.h"

namespace pitchwell::io {

FileView::FileView(int descriptor) : descriptor_(descriptor), size_(size_in_bytes(descriptor)) {}

FileView FileView::part(std::uint64_t offset, std::uint64_t count) const {
  FileView view = *this;
  offset = std::min(offset, size_);
  view.start_ += offset;
  view.size_ = std::min(count, size_ - offset);
  view.patches_.clear();
  return view;
}

void FileView::patch(std::uint64_t offset, std::uint64_t value, std::size_t count) {
  patches_.emplace_back(offset, bytes_of(value, count, order));
}

bool FileView::is_whole_file() const noexcept {
  return patches_.empty() && std::cmp_equal(size_, size_in_bytes(descriptor_));
}

std::int64_t FileView::read(std::uint64_t offset, std::span<char> bytes) const noexcept {
  if (offset >= size_) return 0;
  const ssize_t got = pread(descriptor_, bytes.data(), std::min<std::uint64_t>(bytes.size(), size_ - offset),
                            static_cast<off_t>(start_ + offset));
  for (const auto& [place, patch] : patches_) {
    for (std::size_t index = 0; index < patch.size(); ++index) {
      if (place + index >= offset && std::cmp_less(place + index - offset, got))
        bytes[place + index - offset] = patch[index];
    }
  }
  return got;
}

std::string FileView::text(std::uint64_t offset, std::size_t count) const {
  std::string bytes(count, '\0');
  bytes.resize(std::max<std::int64_t>(read(offset, bytes), 0));
  return bytes;
}

std::uint64_t FileView::number(std::uint64_t offset, std::size_t count) const {
  std::string bytes = text(offset, count);
  if (order == std::endian::little) std::ranges::reverse(bytes);
  std::uint64_t value = 0;
  for (const char byte : bytes) value = value << 8 | static_cast<unsigned char>(byte);
  return value;
}

std::uint64_t FileView::skip_zeros(std::uint64_t offset) const {
  constexpr std::size_t block_bytes = 4096;
  for (; offset < size_; offset += block_bytes) {
    const std::size_t found = text(offset, block_bytes).find_first_not_of('\0');
    if (found != std::string::npos) return offset + found;
  }
  return size_;
}

std::string bytes_of(std::uint64_t value, std::size_t count, std::endian order) {
  std::string bytes;
  for (std::size_t index = 0; index < count; ++index) bytes += static_cast<char>(value >> (8 * index));
  if (order == std::endian::big) std::ranges::reverse(bytes);
  return bytes;
}

}  // namespace pitchwell::io
