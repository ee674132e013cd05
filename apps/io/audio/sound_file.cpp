#include "apps/io/audio/sound_file.h"

#include <unistd.h>

#include <cerrno>
#include <mutex>

#include "apps/io/files/descriptor.h"

namespace pitchwell::io {

SoundFile::SoundFile(int descriptor, int mode, const SF_INFO& info) : descriptor_(descriptor), info_(info) {
  SF_VIRTUAL_IO callbacks{
      [](void* self) -> sf_count_t { return size_in_bytes(static_cast<SoundFile*>(self)->descriptor_); },
      seek, read, write, [](void* self) -> sf_count_t { return static_cast<SoundFile*>(self)->position_; }};
  // libsndfile keeps the reason for a failed open in a global.
  static std::mutex opening;
  const std::lock_guard lock(opening);
  handle_ = sf_open_virtual(&callbacks, mode, &info_, this);
  if (handle_ == nullptr) open_error_ = sf_error(nullptr);
}

void SoundFile::close() noexcept {
  if (handle_ != nullptr) sf_close(handle_);
  handle_ = nullptr;
}

std::string SoundFile::problem() const {
  if (system_error_ != 0) return describe_errno(system_error_);
  std::string words = sf_error_number(is_open() ? sf_error(handle_) : open_error_);
  if (words.starts_with("Error : ")) words.erase(0, 8);
  words.erase(words.find_last_not_of(". \n") + 1);
  return words;
}

sf_count_t SoundFile::seek(sf_count_t offset, int whence, void* self) noexcept {
  auto& file = *static_cast<SoundFile*>(self);
  std::int64_t origin = 0;
  if (whence == SEEK_CUR) origin = file.position_;
  if (whence == SEEK_END) origin = size_in_bytes(file.descriptor_);
  if (offset < -origin || offset > INT64_MAX - origin) return -1;
  file.position_ = origin + offset;
  return file.position_;
}

sf_count_t SoundFile::read(void* bytes, sf_count_t count, void* self) noexcept {
  auto& file = *static_cast<SoundFile*>(self);
  const ssize_t got = pread(file.descriptor_, bytes, count, file.position_);
  if (got < 0) {
    // EINVAL comes from a position that a damaged header asked for, which is no fault of the system.
    if (errno != EINVAL) file.system_error_ = errno;
    return 0;
  }
  file.position_ += got;
  return got;
}

sf_count_t SoundFile::write(const void* bytes, sf_count_t count, void* self) noexcept {
  auto& file = *static_cast<SoundFile*>(self);
  sf_count_t done = 0;
  while (done < count && file.system_error_ == 0) {
    const ssize_t written =
        pwrite(file.descriptor_, static_cast<const char*>(bytes) + done, count - done, file.position_ + done);
    if (written >= 0) done += written;
    if (written < 0 && errno != EINTR) file.system_error_ = errno;
  }
  file.position_ += done;
  return done;
}

}  // namespace pitchwell::io
