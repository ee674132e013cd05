#pragma once

#include <cstddef>
#include <cstdint>
#include <exception>
#include <functional>
#include <span>
#include <vector>

namespace pitchwell {

// All audio of a take is interleaved float, and every span of it holds whole frames.

struct AudioFormat {
  double sample_rate_hz = 48000;
  int channels = 1;

  bool operator==(const AudioFormat&) const = default;
};

/// The frames from `begin` up to, but without, `end`.
struct FrameRange {
  std::int64_t begin = 0;
  std::int64_t end = 0;

  std::int64_t frames() const noexcept { return end - begin; }
  bool operator==(const FrameRange&) const = default;
};

/// In order, with those that overlap or lie at most `gap_frames` apart made one.
std::vector<FrameRange> united(std::vector<FrameRange> ranges, std::int64_t gap_frames = 0);

/// Audio that is read once, from start to end.
class AudioSource {
 public:
  virtual ~AudioSource() = default;

  virtual AudioFormat format() const = 0;
  /// Returns the number of frames written to the front of `samples`: 0 only at the end.
  virtual std::size_t read(std::span<float> samples) = 0;
};

class AudioSink {
 public:
  virtual ~AudioSink() = default;

  virtual void write(std::span<const float> samples) = 0;
};

/// Audio that can be read at any place, such as a take in memory.
class AudioStore {
 public:
  virtual ~AudioStore() = default;

  virtual AudioFormat format() const = 0;
  virtual std::int64_t frames() const = 0;
  /// Fills `samples`. All that is asked for lies within the take.
  virtual void read(std::int64_t first_frame, std::span<float> samples) const = 0;
};

/// A store over samples that its owner keeps alive.
class MemoryStore final : public AudioStore {
 public:
  MemoryStore(AudioFormat format, std::span<const float> samples) : format_(format), samples_(samples) {}

  AudioFormat format() const override { return format_; }
  std::int64_t frames() const override;
  void read(std::int64_t first_frame, std::span<float> samples) const override;

 private:
  AudioFormat format_;
  std::span<const float> samples_;
};

/// Reads a store from start to end. The store must outlive it.
class StoreSource final : public AudioSource {
 public:
  explicit StoreSource(const AudioStore& store) : store_(store) {}

  AudioFormat format() const override { return store_.format(); }
  std::size_t read(std::span<float> samples) override;

 private:
  const AudioStore& store_;
  std::int64_t position_ = 0;
};

/// Told the number of frames done so far, many times a second and on the working thread. Returning false
/// cancels the work, which then throws Cancelled. May be empty.
using Progress = std::function<bool(std::int64_t frames_done)>;

class Cancelled : public std::exception {
 public:
  const char* what() const noexcept override { return "cancelled"; }
};

/// Tells `progress`, and throws Cancelled if it says so.
void report(const Progress& progress, std::int64_t frames_done);

/// For pass 0 or 1 of two over the same `frames`, which together count as one. Never empty.
Progress half_of(const Progress& progress, int pass, std::int64_t frames);

}  // namespace pitchwell
