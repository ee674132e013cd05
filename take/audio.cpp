#include "take/audio.h"

#include <algorithm>
#include <cmath>
#include <string>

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

Progress half_of(const Progress& progress, int pass, std::int64_t frames) {
  return [=](std::int64_t done) { return !progress || progress((pass * frames + done) / 2); };
}

}  // namespace pitchwell
