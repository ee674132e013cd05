#include "apps/io/audio/take_file.h"

#include <string>

#include "apps/io/audio/resampler.h"
#include "apps/io/files/paths.h"
#include "dsp/corrector.h"
#include "dsp/error.h"

namespace pitchwell::io {
namespace {

constexpr int lowest_file_rate_hz = 1000;
constexpr int highest_file_rate_hz = 1536000;

}  // namespace

void check_limits(const AudioReader& file) {
  const FileFormat& format = file.format();
  const std::string name = input_name(file.path());
  if (format.channels > most_channels) {
    throw Error(name + ": has " + std::to_string(format.channels) + " channels; the most is " +
                std::to_string(most_channels));
  }
  if (format.sample_rate_hz < lowest_file_rate_hz || format.sample_rate_hz > highest_file_rate_hz) {
    throw Error(name + ": has a sample rate of " + std::to_string(format.sample_rate_hz) +
                " Hz; the range is " + std::to_string(lowest_file_rate_hz) + " to " +
                std::to_string(highest_file_rate_hz));
  }
}

TakeFile::TakeFile(const AudioReader& file) : reader_(file.reopen()) {
  check_limits(file);
  const AudioFormat original{static_cast<double>(file.format().sample_rate_hz), file.format().channels};
  AudioFormat working = original;
  while (working.sample_rate_hz < lowest_sample_rate_hz) working.sample_rate_hz *= 2;
  while (working.sample_rate_hz > highest_sample_rate_hz) working.sample_rate_hz /= 2;
  if (working == original) return;

  auto copy = std::make_unique<ScratchAudio>(working);
  Resampler resampler(working.sample_rate_hz / original.sample_rate_hz, working.channels,
                      [&](std::span<const float> block) { copy->write(block); });
  for_each_block(*this, [&](std::span<float> block) { resampler.write(block); });
  resampler.finish();
  working_copy_ = std::move(copy);
}

AudioFormat TakeFile::format() const {
  if (working_copy_) return working_copy_->format();
  return {static_cast<double>(reader_.format().sample_rate_hz), reader_.format().channels};
}

std::int64_t TakeFile::frames() const {
  return working_copy_ ? working_copy_->frames() : reader_.frames();
}

void TakeFile::read(std::int64_t first_frame, std::span<float> samples) const {
  if (working_copy_) {
    working_copy_->read(first_frame, samples);
    return;
  }
  reader_.seek(first_frame);
  reader_.read(samples);
}

}  // namespace pitchwell::io
