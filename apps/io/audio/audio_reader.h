#pragma once

#include <cstddef>
#include <cstdint>
#include <functional>
#include <memory>
#include <span>
#include <string>
#include <vector>

#include "apps/io/audio/file_format.h"

namespace pitchwell::io {

/// A recording that can be read any number of times, never held in memory.
///
/// libsndfile reads what it knows, and GStreamer the rest. A pipe and compressed audio are first copied to a
/// nameless temporary file. Every Error and warning starts with the file's name. One thread at a time.
class AudioReader {
 public:
  /// "-" is standard input. Throws Error if the file is missing, empty or not audio; of a damaged one it
  /// takes what it can. `sound_track` counts from 1, and 0 is the first. `while_decoding` is called now and
  /// then during a long decode, and may throw to give up.
  explicit AudioReader(const std::string& path, int sound_track = 0,
                       const std::function<void()>& while_decoding = {});
  ~AudioReader();
  AudioReader(AudioReader&& other) noexcept;
  AudioReader& operator=(AudioReader&& other) noexcept;

  const std::string& path() const noexcept;
  const FileFormat& format() const noexcept;
  std::int64_t frames() const noexcept;
  double duration_s() const noexcept;
  /// What was wrong with the file, and which sound tracks there are to choose from: one line each, for the
  /// user.
  const std::vector<std::string>& warnings() const noexcept;

  /// Fills `interleaved` with whole frames, full scale being 1, and returns how many: fewer only at the end.
  /// Throws Error if the file turns out to be damaged or shorter than it claims.
  std::size_t read(std::span<float> interleaved);
  /// The same without loss, for 32-bit integer and 64-bit float files.
  std::size_t read(std::span<double> interleaved);

  void seek(std::int64_t frame);

  /// Another reader of the same audio, at its start, with a position of its own. Decodes nothing again.
  AudioReader reopen() const;

 private:
  struct State;
  explicit AudioReader(std::unique_ptr<State> state);
  std::unique_ptr<State> state_;
};

}  // namespace pitchwell::io
