#include "dsp/signal/history.h"

#include <algorithm>
#include <bit>

#include "dsp/signal/kernels.h"

namespace pitchwell {

History::History(int channels, int frames)
    : channels_(channels),
      capacity_(static_cast<int>(std::bit_ceil(static_cast<unsigned>(frames)))),
      values_(static_cast<std::size_t>(2 * channels * capacity_ + Kernels::overread)) {}

void History::reset() noexcept {
  std::fill(values_.begin(), values_.end(), 0.0F);
  end_ = 0;
}

void History::append(const float* const* channels, int frames) noexcept {
  const auto start = static_cast<int>(end_ & (capacity_ - 1));
  const int before_wrap = std::min(frames, capacity_ - start);
  for (int channel = 0; channel < channels_; ++channel) {
    float* const ring = values_.data() + 2 * channel * capacity_;
    std::copy_n(channels[channel], frames, ring + start);
    std::copy_n(channels[channel], before_wrap, ring + capacity_ + start);
    if (frames > before_wrap) std::copy_n(channels[channel] + before_wrap, frames - before_wrap, ring);
  }
  end_ += frames;
}

}  // namespace pitchwell
