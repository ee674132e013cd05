#include "take/analyse/sounds.h"

#include <algorithm>
#include <numeric>

#include "take/analyse/median.h"

namespace pitchwell {
namespace {

/// No consonant lasts so long, so the quietest moment of such a gap is the background.
constexpr double telling_gap_seconds = 0.35;
constexpr double smoothing_seconds = 0.024;
/// A sound counts as a pause up to 6 dB over the background, and in any case 40 dB under the voice.
constexpr float over_background = 4;
constexpr float under_voice = 1e-4F;
/// A rest between phrases must be able to give way, though the room and a breath fill it. So its quietest
/// third counts too, up to 20 dB louder.
constexpr double rest_seconds = 0.2;
constexpr float loudest_rest = 100;
constexpr double onset_seconds = 0.02;
constexpr double margin_seconds = 0.01;
constexpr double shortest_seconds = 0.015;

/// The runs between the voiced ones, and before and after them.
std::vector<PointRange> gaps_of(const std::vector<float>& hz) {
  std::vector<PointRange> gaps{{0, hz.size()}};
  for (const PointRange run : voiced_runs(hz)) {
    gaps.back().end = run.begin;
    gaps.push_back({run.end, hz.size()});
  }
  return gaps;
}

/// One measure of level, against the most that a pause has of it.
class Loudness {
 public:
  Loudness(const std::vector<float>& level, const std::vector<float>& hz, std::span<const PointRange> gaps,
           const Timeline& timeline)
      : level_(level), reach_(timeline.points_in(smoothing_seconds / 2)) {
    std::vector<float> voiced;
    for (std::size_t point = 0; point < hz.size(); point += reach_) {
      if (hz[point] > 0) voiced.push_back(level[point]);
    }
    std::vector<float> floors;
    for (const PointRange gap : gaps) {
      if (gap.size() < timeline.points_in(telling_gap_seconds)) continue;
      floors.push_back(mean_at(gap.begin));
      for (std::size_t point = gap.begin; point < gap.end; point += reach_)
        floors.back() = std::min(floors.back(), mean_at(point));
    }
    std::ranges::sort(floors);
    if (!voiced.empty()) quiet_ = std::max(quiet_, under_voice * median_of(voiced));
    if (!floors.empty()) quiet_ = std::max(quiet_, over_background * floors[(floors.size() - 1) / 2]);
  }

  float at(std::size_t point) const { return mean_at(point) / quiet_; }

 private:
  float mean_at(std::size_t point) const {
    const std::size_t begin = std::max(point, reach_) - reach_;
    const std::size_t end = std::min(point + reach_ + 1, level_.size());
    return std::accumulate(level_.data() + begin, level_.data() + end, 0.0F) /
           static_cast<float>(end - begin);
  }

  const std::vector<float>& level_;
  std::size_t reach_;
  float quiet_ = 1e-20F;
};

std::vector<bool> find_pauses(const Contour& contour, const std::vector<float>& hz) {
  const std::vector<PointRange> gaps = gaps_of(hz);
  const Loudness low(contour.power, hz, gaps, contour.timeline);
  const Loudness high(contour.hiss, hz, gaps, contour.timeline);
  std::vector<bool> is_pause(hz.size());
  for (const PointRange gap : gaps) {
    std::vector<float> levels(gap.size());
    for (std::size_t index = 0; index < gap.size(); ++index)
      levels[index] = std::max(low.at(gap.begin + index), high.at(gap.begin + index));
    float most = 1;
    if (gap.size() >= contour.timeline.points_in(rest_seconds)) {
      std::vector<float> sorted = levels;
      std::ranges::nth_element(sorted, sorted.begin() + std::ssize(sorted) / 3);
      most = std::clamp(2 * sorted[sorted.size() / 3], 1.0F, loudest_rest);
    }
    for (std::size_t index = 0; index < gap.size(); ++index)
      is_pause[gap.begin + index] = levels[index] <= most;
  }
  return is_pause;
}

/// The hiss, against the power, above which a voiced sound may be a z or a v, whose noise would buzz if its
/// periods were repeated. A bright singer's vowels have much of it too.
float fricative_hiss(const Contour& contour, const std::vector<float>& hz) {
  constexpr std::size_t stride_points = 8;
  std::vector<float> shares;
  for (std::size_t point = 0; point < hz.size(); point += stride_points) {
    if (hz[point] > 0 && contour.power[point] > 0)
      shares.push_back(contour.hiss[point] / contour.power[point]);
  }
  return std::max(16.0F, shares.empty() ? 0 : 10 * median_of(shares));
}

}  // namespace

std::vector<SoundRun> find_sounds(const Contour& contour, const std::vector<float>& hz) {
  const Timeline& timeline = contour.timeline;
  const std::vector<bool> is_pause = find_pauses(contour, hz);
  const float most_hiss = fricative_hiss(contour, hz);
  const auto sound_at = [&](std::size_t point) {
    if (hz[point] <= 0) return is_pause[point] ? Sound::pause : Sound::consonant;
    const bool is_fricative =
        contour.hiss[point] > most_hiss * contour.power[point] && contour.confidence[point] < 0.9F;
    return is_fricative ? Sound::consonant : Sound::vowel;
  };
  std::vector<SoundRun> runs;
  std::int64_t done = 0;
  for (std::size_t end = 0; end < hz.size();) {
    const Sound sound = sound_at(end);
    const std::size_t begin =
        end + timeline.points_in(sound == Sound::vowel ? onset_seconds : margin_seconds);
    while (end < hz.size() && sound_at(end) == sound) ++end;
    const std::size_t margin = timeline.points_in(margin_seconds);
    if (sound == Sound::consonant || end < begin + margin + timeline.points_in(shortest_seconds)) continue;
    runs.push_back({{done, timeline.frame_at(begin)}, Sound::consonant});
    done = timeline.frame_at(end - margin);
    runs.push_back({{timeline.frame_at(begin), done}, sound});
  }
  runs.push_back({{done, timeline.frames}, Sound::consonant});
  return runs;
}

std::vector<SoundRun> sounds_within(std::span<const SoundRun> sounds, FrameRange range) {
  std::vector<SoundRun> runs;
  auto run =
      std::ranges::upper_bound(sounds, range.begin, {}, [](const SoundRun& each) { return each.range.end; });
  for (; run != sounds.end() && run->range.begin < range.end; ++run) {
    runs.push_back(
        {{std::max(run->range.begin, range.begin), std::min(run->range.end, range.end)}, run->sound});
  }
  return runs;
}

SoundFrames::SoundFrames(std::span<const SoundRun> runs) noexcept {
  for (const SoundRun& run : runs) {
    double& sum = run.sound == Sound::vowel ? vowel : run.sound == Sound::pause ? pause : consonant;
    sum += static_cast<double>(run.range.frames());
  }
}

}  // namespace pitchwell
