#pragma once

#include <cstdint>
#include <vector>

namespace pitchwell {

/// The recent past of a signal, addressed by position in the stream. Every value is stored twice, so any
/// run can be read as one array. Before position 0 lies silence.
class History {
 public:
  /// Keeps at least the newest `frames`.
  History(int channels, int frames);

  void reset() noexcept;
  /// One pointer a channel; `frames` is at most capacity().
  void append(const float* const* channels, int frames) noexcept;

  /// Points at the value at `position`, which is not before end() - capacity(). All up to end() follow it.
  const float* at(int channel, std::int64_t position) const noexcept {
    return values_.data() + 2 * channel * capacity_ + (position & (capacity_ - 1));
  }
  /// The position after the newest value.
  std::int64_t end() const noexcept { return end_; }
  int channels() const noexcept { return channels_; }
  int capacity() const noexcept { return capacity_; }

 private:
  int channels_;
  int capacity_;
  std::vector<float> values_;
  std::int64_t end_ = 0;
};

}  // namespace pitchwell
