#include "dsp/signal/chunk.h"

#include <cstddef>

namespace pitchwell {

Chunk::Chunk() noexcept {
  for (int channel = 0; channel < most_channels; ++channel) pointers_[channel] = samples_[channel].data();
}

void Chunk::read_interleaved(const float* samples, int channels, int frames) noexcept {
  for (int channel = 0; channel < channels; ++channel) {
    for (int frame = 0; frame < frames; ++frame)
      samples_[channel][frame] = samples[frame * channels + channel];
  }
}

void Chunk::write_interleaved(float* samples, int channels, int frames) const noexcept {
  for (int channel = 0; channel < channels; ++channel) {
    for (int frame = 0; frame < frames; ++frame)
      samples[frame * channels + channel] = samples_[channel][frame];
  }
}

}  // namespace pitchwell
