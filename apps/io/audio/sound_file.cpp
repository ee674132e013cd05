#include "apps/io/audio/sound_file.h"

#include <unistd.h>

#include <cerrno>
#include <mutex>

#include "apps/io/files/descriptor.h"

namespace pitchwell::io {

SoundFile::SoundFile(FileView bytes, const SF_INFO& info) : bytes_(std::move(bytes)), info_(info) {
  open(SFM_READ);
}

SoundFile::SoundFile(int descriptor, const SF_INFO& info)
    : bytes_(descriptor), is_written_(true), info_(info) {
  open(SFM_WRITE);
}

std::int64_t SoundFile::size() const noexcept {
  const auto known = static_cast<std::int64_t>(bytes_.size());
  return is_written_ ? size_in_bytes(bytes_.descriptor()) - known : known;
}

void SoundFile::open(int mode) {
  SF_VIRTUAL_IO callbacks{[](void* self) -> sf_count_t { return static_cast<SoundFile*>(self)->size(); },
                          seek, read, write,
                          [](void* self) -> sf_count_t { return static_cast<SoundFile*>(self)->position_; }};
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
  if (whence == SEEK_END) origin = file.size();
  if (offset < -origin || offset > INT64_MAX - origin) return -1;
  file.position_ = origin + offset;
  return file.position_;
}

sf_count_t SoundFile::read(void* bytes, sf_count_t count, void* self) noexcept {
  auto& file = *static_cast<SoundFile*>(self);
  const std::int64_t got =
      file.is_written_
          ? pread(file.bytes_.descriptor(), bytes, count,
                  file.position_ + static_cast<off_t>(file.bytes_.size()))
          : file.bytes_.read(file.position_, {static_cast<char*>(bytes), static_cast<std::size_t>(count)});
  if (got < 0) {
    file.system_error_ = errno;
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
        pwrite(file.bytes_.descriptor(), static_cast<const char*>(bytes) + done, count - done,
               static_cast<off_t>(file.bytes_.size()) + file.position_ + done);
    if (written >= 0) done += written;
    if (written < 0 && errno != EINTR) file.system_error_ = errno;
  }
  file.position_ += done;
  return done;
}

}  // namespace pitchwell::io
