#include "apps/io/audio/resampler.h"

#include <samplerate.h>

#include <algorithm>
#include <cmath>
#include <string>
#include <utility>

#include "dsp/error.h"

namespace pitchwell::io {
namespace {

constexpr long block_frames = 4096;

}  // namespace

Resampler::Resampler(double ratio, int channels, Output output)
    : ratio_(ratio),
      channels_(channels),
      output_(std::move(output)),
      state_(src_new(SRC_SINC_BEST_QUALITY, channels, nullptr), src_delete),
      block_(block_frames * channels) {
  if (!state_ || src_is_valid_ratio(ratio) == 0) throw Error("cannot resample so far, or so many channels");
}

void Resampler::write(std::span<const float> interleaved) {
  // One sample that is not finite would spoil all that the filter reaches.
  finite_.resize(interleaved.size());
  std::ranges::transform(interleaved, finite_.begin(),
                         [](float sample) { return std::isfinite(sample) ? sample : 0; });
  frames_in_ += std::ssize(interleaved) / channels_;
  convert(finite_);
}

void Resampler::finish() {
  const std::vector<float> silence(std::size_t{256} * channels_);
  while (frames_out_ < frames_due()) convert(silence);
}

void Resampler::convert(std::span<const float> interleaved) {
  while (!interleaved.empty()) {
    SRC_DATA data{};
    data.data_in = interleaved.data();
    data.input_frames = std::ssize(interleaved) / channels_;
    data.data_out = block_.data();
    data.output_frames = block_frames;
    data.src_ratio = ratio_;
    if (const int failure = src_process(state_.get(), &data)) {
      throw Error(std::string("cannot resample: ") + src_strerror(failure));
    }
    interleaved = interleaved.subspan(data.input_frames_used * channels_);
    const std::int64_t frames = std::min<std::int64_t>(data.output_frames_gen, frames_due() - frames_out_);
    frames_out_ += frames;
    if (frames > 0) output_(std::span(block_).first(frames * channels_));
  }
}

std::int64_t Resampler::frames_due() const noexcept {
  return std::llround(static_cast<double>(frames_in_) * ratio_);
}

}  // namespace pitchwell::io
