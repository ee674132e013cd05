#include "dsp/take/audio.h"

#include <algorithm>
#include <cmath>
#include <string>

#include "dsp/corrector.h"
#include "dsp/error.h"

namespace pitchwell {

std::vector<FrameRange> united(std::vector<FrameRange> ranges, std::int64_t gap_frames) {
  std::ranges::sort(ranges, {}, &FrameRange::begin);
  std::vector<FrameRange> result;
  for (const FrameRange range : ranges) {
    if (result.empty() || range.begin > result.back().end + gap_frames) result.push_back(range);
    result.back().end = std::max(result.back().end, range.end);
  }
  return result;
}

std::int64_t MemoryStore::frames() const {
  return static_cast<std::int64_t>(samples_.size()) / format_.channels;
}

void MemoryStore::read(std::int64_t first_frame, std::span<float> samples) const {
  std::copy_n(samples_.begin() + first_frame * format_.channels, samples.size(), samples.begin());
}

std::size_t StoreSource::read(std::span<float> samples) {
  const int channels = store_.format().channels;
  const auto frames =
      std::min(static_cast<std::int64_t>(samples.size()) / channels, store_.frames() - position_);
  store_.read(position_, samples.first(frames * channels));
  position_ += frames;
  return frames;
}

void report(const Progress& progress, std::int64_t frames_done) {
  if (progress && !progress(frames_done)) throw Cancelled();
}

void check_format(AudioFormat format) {
  const auto whole = [](double value) { return std::to_string(std::llround(value)); };
  if (!(format.sample_rate_hz >= lowest_sample_rate_hz && format.sample_rate_hz <= highest_sample_rate_hz)) {
    throw Error("the sample rate is " + whole(format.sample_rate_hz) + " Hz: it must be from " +
                whole(lowest_sample_rate_hz) + " to " + whole(highest_sample_rate_hz));
  }
  if (format.channels < 1 || format.channels > most_channels) {
    throw Error("there are " + whole(format.channels) + " channels: there must be 1 to " +
                whole(most_channels));
  }
}

}  // namespace pitchwell
