#include "take/render/clip.h"

#include <algorithm>
#include <array>
#include <cmath>

#include "dsp/signal/kernels.h"
#include "dsp/signal/sinc_table.h"
#include "take/edit/swell.h"

namespace pitchwell {

void read_padded(const AudioStore& take, std::int64_t first_frame, std::span<float> samples) {
  const int channels = take.format().channels;
  const std::int64_t begin = std::max<std::int64_t>(first_frame, 0);
  const std::int64_t end = std::min(first_frame + std::ssize(samples) / channels, take.frames());
  if ((end - begin) * channels != std::ssize(samples)) std::ranges::fill(samples, 0.0F);
  if (begin >= end) return;
  take.read(begin, samples.subspan((begin - first_frame) * channels, (end - begin) * channels));
  float* const values = samples.data();
#pragma omp simd
  for (std::size_t index = 0; index < samples.size(); ++index)
    values[index] = std::isfinite(values[index]) ? values[index] : 0;
}

Clip Clip::of(const AudioStore& take, FrameRange range) {
  // In parts, because a large buffer comes as fresh pages, which cost more than the reading.
  constexpr std::int64_t part_frames = 4096;
  const int count = take.format().channels;
  Clip clip{range.begin, std::vector<std::vector<float>>(count)};
  for (std::vector<float>& row : clip.channels) row.resize(range.frames());
  std::vector<float> samples;
  for (std::int64_t first = 0; first < range.frames(); first += part_frames) {
    const std::int64_t frames = std::min(part_frames, range.frames() - first);
    samples.resize(frames * count);
    read_padded(take, range.begin + first, samples);
    for (int channel = 0; channel < count; ++channel) {
      float* const row = clip.channels[channel].data() + first;
      for (std::int64_t frame = 0; frame < frames; ++frame) row[frame] = samples[frame * count + channel];
    }
  }
  return clip;
}

void Clip::read(std::int64_t frame, const std::function<double(std::int64_t)>& lead,
                std::span<float> samples) const {
  const auto position = [&lead](std::int64_t done) {
    return done * fine_frame + std::llround(lead(done) * static_cast<double>(fine_frame));
  };
  const Kernels& kernels = best_kernels();
  const SincTable& table = SincTables::shared().for_speed(1);
  const int width = channel_count();
  const std::int64_t frames = std::ssize(samples) / width;
  std::array<float, 64> block{};
  for (std::int64_t first = 0; first < frames; first += std::ssize(block)) {
    const auto count = static_cast<int>(std::min(std::ssize(block), frames - first));
    const FinePosition start = lead ? position(first) : 0;
    const FinePosition stride = lead ? (position(first + count) - start) / count : 0;
    for (int channel = 0; channel < width; ++channel) {
      if (lead) kernels.interpolate(at(channel, frame), table, start, stride, block.data(), count);
      const float* const values = lead ? block.data() : at(channel, frame + first);
      for (int index = 0; index < count; ++index) samples[(first + index) * width + channel] = values[index];
    }
  }
}

void Clip::fade(std::int64_t frame, std::span<float> samples, bool is_from) const {
  const int width = channel_count();
  const std::int64_t frames = std::ssize(samples) / width;
  for (std::int64_t index = 0; index < frames; ++index) {
    const double risen = eased((static_cast<double>(index) + 0.5) / static_cast<double>(frames));
    const auto share = static_cast<float>(is_from ? 1 - risen : risen);
    for (int channel = 0; channel < width; ++channel) {
      float& sample = samples[index * width + channel];
      sample += share * (*at(channel, frame + index) - sample);
    }
  }
}

double Clip::lag_frames(std::int64_t frame, const Clip& other, std::int64_t other_frame, int half,
                        int reach) const {
  const Kernels& kernels = best_kernels();
  std::vector<double> likeness;
  for (int lag = -reach; lag <= reach; ++lag) {
    double product = 0;
    double energy = 1e-30;
    for (int channel = 0; channel < channel_count(); ++channel) {
      const float* const own = at(channel, frame - half + lag);
      product += kernels.dot(own, other.at(channel, other_frame - half), 2 * half);
      energy += kernels.dot(own, own, 2 * half);
    }
    likeness.push_back(product / std::sqrt(energy));
  }
  const auto best = std::max_element(likeness.begin() + 1, likeness.end() - 1);
  const double bend = 2 * best[0] - best[-1] - best[1];
  if (!(best[0] > 0 && bend > 0)) return 0;
  return static_cast<double>(best - likeness.begin() - reach) +
         std::clamp((best[1] - best[-1]) / (2 * bend), -0.5, 0.5);
}

}  // namespace pitchwell
