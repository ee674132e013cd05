#include "apps/io/audio/decoded_audio.h"

#include <numeric>

#include "dsp/error.h"

namespace pitchwell::io {

void DecodedAudio::begin(const FileFormat& format) {
  drain();
  if (empty()) format_ = format;
  channels_in_ = format.channels;
  if (format.sample_rate_hz != format_.sample_rate_hz) {
    resampler_.emplace(static_cast<double>(format_.sample_rate_hz) / format.sample_rate_hz, format_.channels,
                       [this](std::span<const float> block) { store(block); });
  }
  was_converted_ = was_converted_ || resampler_ || channels_in_ != format_.channels;
}

void DecodedAudio::append(std::span<const float> interleaved) {
  if (while_decoding_) while_decoding_();
  if (channels_in_ != format_.channels) {
    remixed_.clear();
    for (auto frame = interleaved.begin(); interleaved.end() - frame >= channels_in_; frame += channels_in_) {
      const float mean =
          std::accumulate(frame, frame + channels_in_, 0.0F) / static_cast<float>(channels_in_);
      remixed_.insert(remixed_.end(), format_.channels, mean);
    }
    interleaved = remixed_;
  }
  resampler_ ? resampler_->write(interleaved) : store(interleaved);
}

Descriptor DecodedAudio::finish() {
  drain();
  if (empty()) throw Error("holds no audio");
  return std::move(file_);
}

void DecodedAudio::store(std::span<const float> interleaved) {
  if (interleaved.empty()) return;
  if (empty()) file_ = open_scratch_file();
  const std::string_view bytes(reinterpret_cast<const char*>(interleaved.data()), interleaved.size_bytes());
  if (const int cause = write_all(file_.get(), bytes)) {
    throw Error("cannot be decoded to a temporary file: " + describe_errno(cause));
  }
}

void DecodedAudio::drain() {
  if (resampler_) resampler_->finish();
  resampler_.reset();
}

}  // namespace pitchwell::io
