#include "dsp/signal/history.h"

#include <algorithm>
#include <bit>

#include "dsp/signal/kernels.h"

namespace pitchwell {

History::History(int channels, int frames, int longest_run)
    : channels_(channels),
      capacity_(static_cast<int>(std::bit_ceil(static_cast<unsigned>(frames)))),
      stride_(capacity_ + std::min(longest_run, capacity_)),
      values_(static_cast<std::size_t>(channels * stride_ + Kernels::overread)) {}

void History::reset() noexcept {
  std::fill(values_.begin(), values_.end(), 0.0F);
  end_ = 0;
}

void History::append(const float* const* channels, int frames) noexcept {
  for (int done = 0; done < frames;) {
    const auto start = static_cast<int>((end_ + done) & (capacity_ - 1));
    const int count = std::min(frames - done, capacity_ - start);
    const int repeated = std::min(count, stride_ - capacity_ - start);
    for (int channel = 0; channel < channels_; ++channel) {
      float* const place = values_.data() + channel * stride_ + start;
      std::copy_n(channels[channel] + done, count, place);
      if (repeated > 0) std::copy_n(channels[channel] + done, repeated, place + capacity_);
    }
    done += count;
  }
  end_ += frames;
}

}  // namespace pitchwell
