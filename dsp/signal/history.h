#pragma once

#include <climits>
#include <cstdint>
#include <vector>

namespace pitchwell {

/// The recent past of a signal, addressed by position in the stream. The start of its ring is stored
/// again after the end, so that a run can be read as one array. Before position 0 lies silence.
class History {
 public:
  /// Keeps at least the newest `frames`. A run is at most `longest_run` long; by default, all that is kept.
  History(int channels, int frames, int longest_run = INT_MAX);

  void reset() noexcept;
  /// One pointer a channel; `frames` is at most capacity().
  void append(const float* const* channels, int frames) noexcept;

  /// Points at the value at `position`, which is not before end() - capacity(). A run of those up to end()
  /// follows it.
  const float* at(int channel, std::int64_t position) const noexcept {
    return values_.data() + channel * stride_ + (position & (capacity_ - 1));
  }
  /// The position after the newest value.
  std::int64_t end() const noexcept { return end_; }
  int channels() const noexcept { return channels_; }
  int capacity() const noexcept { return capacity_; }

 private:
  int channels_;
  int capacity_;
  int stride_;
  std::vector<float> values_;
  std::int64_t end_ = 0;
};

}  // namespace pitchwell
