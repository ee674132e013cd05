#pragma once

#include <sndfile.h>

#include <cstdint>
#include <string>

#include "apps/io/audio/file_view.h"

namespace pitchwell::io {

/// A libsndfile handle on a descriptor that it neither owns nor moves, so that several can share one file.
/// It also remembers a failed system call, which libsndfile's encoders do not all pass on.
class SoundFile {
 public:
  // Check is_open() afterwards.
  /// For reading. `info` is for raw samples.
  explicit SoundFile(FileView bytes, const SF_INFO& info = {});
  /// For writing, after what the file holds already.
  SoundFile(int descriptor, const SF_INFO& info);
  ~SoundFile() { close(); }
  SoundFile(const SoundFile&) = delete;
  SoundFile& operator=(const SoundFile&) = delete;

  bool is_open() const noexcept { return handle_ != nullptr; }
  SNDFILE* get() const noexcept { return handle_; }
  const SF_INFO& info() const noexcept { return info_; }
  void close() noexcept;

  /// The errno of the first read or write that failed, or 0.
  int system_error() const noexcept { return system_error_; }
  /// Whether opening failed because libsndfile does not know this type of file at all.
  bool is_unrecognised() const noexcept { return open_error_ == SF_ERR_UNRECOGNISED_FORMAT; }
  /// Whether opening failed because it knows the type but not the encoding.
  bool is_unsupported() const { return problem().find("unimplemented") != std::string::npos; }
  /// Why opening, or else the last call, failed; to follow a colon.
  std::string problem() const;

 private:
  void open(int mode);
  std::int64_t size() const noexcept;
  static sf_count_t seek(sf_count_t offset, int whence, void* self) noexcept;
  static sf_count_t read(void* bytes, sf_count_t count, void* self) noexcept;
  static sf_count_t write(const void* bytes, sf_count_t count, void* self) noexcept;

  /// All that is read, or all that comes before what is written.
  FileView bytes_;
  bool is_written_ = false;
  SF_INFO info_;
  std::int64_t position_ = 0;
  int system_error_ = 0;
  int open_error_ = 0;
  SNDFILE* handle_ = nullptr;
};

}  // namespace pitchwell::io
