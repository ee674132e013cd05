#include "take/render/warp_renderer.h"

#include <algorithm>
#include <cmath>

#include "dsp/music/pitch.h"
#include "dsp/signal/flush_denormals.h"
#include "dsp/signal/scatter.h"
#include "dsp/signal/sinc_table.h"
#include "dsp/signal/smoothing.h"

namespace pitchwell {
namespace {

using Knot = TimeWarp::Knot;

constexpr double edge_fade_seconds = 0.004;
/// Spliced beyond each end, for what is left over to be read from.
constexpr double spare_seconds = 0.03;
/// No step takes longer, nor does a head stray further from the passage.
constexpr double longest_step_seconds = 2.0 / lowest_pitch_hz;
static_assert(2.6 * longest_step_seconds < warp_reach_seconds);
/// The breath in a vowel would take on its pitch if single periods were repeated. So a head may stray this
/// far, and goes back by an uneven number of them, unless the pitch changes by more than 2 cents in that
/// time.
constexpr double vowel_slack_seconds = 0.008;
constexpr double steady_change = 0.0012;
constexpr double noise_fade_seconds = 0.016;
constexpr double noise_slack_seconds = 0.012;
/// The pitch error, 1.7 cents, that making up the rest of a period may cause in a held note.
constexpr double steady_slip = 0.001;

/// From 0 to 1.
double chance(std::int64_t frame) {
  return std::abs(scatter(static_cast<std::uint64_t>(frame)));
}

int whole(double frames) {
  return std::max(static_cast<int>(frames), 1);
}

}  // namespace

double WarpRenderer::period_frames(double sung_frame) const noexcept {
  const std::int64_t point = std::llround(sung_frame / plan_.timeline.hop_frames);
  if (point < 0 || point >= std::ssize(plan_.period_hz) || plan_.period_hz[point] <= 0) return 0;
  const double hz = plan_.period_hz[point] * ratio_from_semitones(plan_.shift_semitones[point]);
  return std::max(frames_in(1 / std::max<double>(hz, lowest_pitch_hz)), 2.0);
}

double WarpRenderer::safe_jump(const WarpPassage& passage, double head, double frames) const noexcept {
  const double stray = frames_in(longest_step_seconds);
  return std::clamp(frames, static_cast<double>(passage.sung.begin) - stray - head,
                    static_cast<double>(passage.sung.end) + stray / 2 - head);
}

double WarpRenderer::steady_frames(double sung_frame) const noexcept {
  const double reach = frames_in(vowel_slack_seconds);
  const double period = period_frames(sung_frame);
  const double change = std::max(std::abs(period_frames(sung_frame - reach) - period),
                                 std::abs(period_frames(sung_frame + reach) - period));
  return reach * steady_change / std::max(change / period, steady_change);
}

WarpRenderer::Step WarpRenderer::vowel_step(const WarpPassage& passage, const Knot* piece, std::int64_t frame,
                                            double head) const {
  const double period = period_frames(head);
  const double drift = std::abs(piece->speed_to(piece[1]) - 1);
  const double fade = period / std::clamp(drift, 0.5, 1.0);
  // The last hand-over aims at the end, and is over before it.
  const auto left = static_cast<double>(passage.range.end - frame);
  const double ahead = left < 2 * fade + period ? left : fade / 2;
  const double strayed = plan_.warp.sung_frame(static_cast<double>(frame) + ahead) - ahead - head;
  const double time_left =
      std::min(left - 2 * fade - period, static_cast<double>(piece[1].heard_frame - frame));
  const double slack =
      piece->speed_to(piece[1]) < 1 ? std::clamp(drift * time_left, 0.0, steady_frames(head)) : 0;
  const double near = (drift == 0 ? 1 : 0.55) * period;
  if (left < fade + period / 2 || (strayed >= -std::max(near, slack) && strayed <= near + slack))
    return {whole(period / 4)};

  const double periods = std::round((strayed - (strayed < 0 ? slack * chance(frame) : 0)) / period);
  const double middle_period = period_frames(head + (fade + periods * period) / 2);
  const double expected = safe_jump(
      passage, head, periods * (std::abs(middle_period / period - 1) < 0.2 ? middle_period : period));
  const std::int64_t middle = std::llround(head + fade / 2);
  const std::int64_t jump = std::llround(expected);
  // The contour is a mean over some periods, and each period of a real voice differs a little.
  const double lag =
      source_.lag_frames(middle + jump, source_, middle, whole(period), whole(0.05 * period) + 2);
  return {whole(fade), lag == 0 ? expected : static_cast<double>(jump) + lag};
}

WarpRenderer::Step WarpRenderer::noise_step(const WarpPassage& passage, const Knot* piece, std::int64_t frame,
                                            double head) const {
  const auto first = static_cast<double>(piece[0].sung_frame);
  const auto last = static_cast<double>(piece[1].sung_frame);
  const double slack = frames_in(noise_slack_seconds);
  const double shortest = frames_in(edge_fade_seconds);
  const double strayed = plan_.warp.sung_frame(static_cast<double>(frame)) - head;
  if (piece->speed_to(piece[1]) == 1)
    return {whole(shortest / 2), std::abs(strayed) > 2 * slack ? strayed : 0};

  const double longest = std::clamp((last - first) / 3, shortest, frames_in(noise_fade_seconds));
  const auto left = static_cast<double>(std::min(piece[1].heard_frame, passage.range.end) - frame);
  if (left <= 2 * longest) {
    const double jump = plan_.warp.sung_frame(static_cast<double>(frame) + left) - left - head;
    // What follows keeps its very samples if the head arrives exactly, but that is not worth a fade into it.
    const double least_jump = left < shortest ? shortest / 4 : 1e-6;
    return {whole(std::max(std::min(left, longest), shortest)), std::abs(jump) > least_jump ? jump : 0};
  }
  // Neither head may run into the sound that follows.
  if (std::abs(strayed) <= slack && head + 1.5 * longest <= last) return {whole(longest / 4)};
  const double place = head + strayed + std::copysign(slack * chance(frame), strayed);
  const double latest = last - (2 + chance(frame + 1)) * longest;
  return {whole(longest * (0.5 + 0.5 * chance(frame + 2))), std::max(std::min(place, latest), first) - head};
}

void WarpRenderer::play(std::int64_t frame, double head, Step step) {
  const Kernels& kernels = best_kernels();
  const auto read = [&](int channel, double place, float* output) {
    const auto whole_frame = static_cast<std::int64_t>(std::floor(place));
    const FinePosition fraction = std::llround((place - std::floor(place)) * static_cast<double>(fine_frame));
    if (fraction == 0) return void(std::copy_n(source_.at(channel, whole_frame), step.frames, output));
    kernels.interpolate(source_.at(channel, whole_frame), SincTables::shared().for_speed(1), fraction,
                        fine_frame, output, step.frames);
  };
  const auto playing_of = [&](int channel) {
    return &spliced_.channels[channel][frame - spliced_.first_frame];
  };
  const int channels = source_.channel_count();
  for (int channel = 0; channel < channels; ++channel) read(channel, head, playing_of(channel));
  if (step.jump_frames == 0) return;

  next_head_.resize(channels * step.frames);
  float product = 0;
  float power = 1e-30F;
  for (int channel = 0; channel < channels; ++channel) {
    const float* const playing = playing_of(channel);
    float* const next = &next_head_[channel * step.frames];
    read(channel, head + step.jump_frames, next);
    product += kernels.dot(playing, next, step.frames);
    power += (kernels.dot(playing, playing, step.frames) + kernels.dot(next, next, step.frames)) / 2;
  }
  // What the two heads do not share would lose half its power in the middle of a plain fade.
  const float unlikeness = 2 * (1 - std::max(product / power, 0.0F));
  const float growth = 1 / static_cast<float>(step.frames);
  for (int channel = 0; channel < channels; ++channel) {
    float* const playing = playing_of(channel);
    const float* const next = &next_head_[channel * step.frames];
#pragma omp simd
    for (int index = 0; index < step.frames; ++index) {
      const float share = smoothstep((static_cast<float>(index) + 0.5F) * growth);
      playing[index] = (playing[index] + share * (next[index] - playing[index])) /
                       std::sqrt(1 - unlikeness * share * (1 - share));
    }
  }
}

double WarpRenderer::splice(const WarpPassage& passage) {
  const int spare = whole(frames_in(spare_seconds));
  spliced_.first_frame = passage.range.begin - spare;
  spliced_.channels.resize(source_.channels.size());
  for (std::vector<float>& row : spliced_.channels) row.resize(passage.range.frames() + 2 * spare);
  auto head = static_cast<double>(passage.sung.begin);
  play(spliced_.first_frame, head - spare, {spare});
  const Knot* piece = passage.knots.data();
  for (std::int64_t frame = passage.range.begin; frame < passage.range.end;) {
    while (piece[1].heard_frame <= frame) ++piece;
    Step step = period_frames(head) > 0 ? vowel_step(passage, piece, frame, head)
                                        : noise_step(passage, piece, frame, head);
    const std::int64_t end =
        step.jump_frames == 0 ? std::min(piece[1].heard_frame, passage.range.end) : passage.range.end;
    step.frames = static_cast<int>(std::min<std::int64_t>(step.frames, end - frame));
    step.jump_frames = safe_jump(passage, head, step.jump_frames);
    play(frame, head, step);
    head += step.jump_frames + step.frames;
    frame += step.frames;
  }
  play(passage.range.end, head, {spare});
  return static_cast<double>(passage.sung.end) - head;
}

std::function<double(std::int64_t)> WarpRenderer::slip_for(const WarpPassage& passage, double frames) const {
  const auto has_gap = [this](std::int64_t frame, double direction) {
    const auto period_at = [&](double seconds) {
      return period_frames(static_cast<double>(frame) + direction * frames_in(seconds));
    };
    return period_at(0.003) + period_at(0.01) == 0;
  };
  if (frames == 0 || has_gap(passage.sung.end, 1)) return {};
  const double most = frames_in(spare_seconds) - SincTable::taps;
  frames = std::clamp(frames, -most, most);
  if (has_gap(passage.sung.begin, -1)) return [frames](std::int64_t) { return frames; };

  // A passage of a few periods cannot make up the rest without a squeak.
  const auto length = static_cast<double>(passage.range.frames());
  frames = std::clamp(frames, -0.1 * length, 0.1 * length);
  const double steady = std::clamp(frames, -steady_slip * length, steady_slip * length);
  const double hop = plan_.timeline.hop_frames;
  std::vector<double> moved{0};
  while (static_cast<double>(moved.size() - 1) * hop < length) {
    const double done = (static_cast<double>(moved.size()) - 0.5) * hop;
    const double place = plan_.warp.sung_frame(static_cast<double>(passage.range.begin) + done);
    const double before = period_frames(place - frames_in(0.03));
    const double after = period_frames(place + frames_in(0.03));
    const double change = before > 0 && after > 0 ? std::min(std::abs(after / before - 1), 0.1) : 0.1;
    moved.push_back(moved.back() + change * change + 1e-7);
  }
  return [=, moved = std::move(moved)](std::int64_t done) {
    const double share = static_cast<double>(done) / length;
    const double place = share * static_cast<double>(moved.size() - 1);
    const std::size_t index = std::min(static_cast<std::size_t>(place), moved.size() - 2);
    return steady * share + (frames - steady) / moved.back() *
                                std::lerp(moved[index], moved[index + 1], place - static_cast<double>(index));
  };
}

void WarpRenderer::render(const WarpPassage& passage, std::vector<float>& samples) {
  const FlushDenormals flush;
  const int reach = whole(frames_in(warp_reach_seconds));
  source_ = Clip::of(shifted_, {passage.sung.begin - reach, passage.sung.end + reach});
  const double lacking_frames = splice(passage);
  const int channels = source_.channel_count();
  samples.resize(passage.range.frames() * channels);
  spliced_.read(passage.range.begin, slip_for(passage, lacking_frames), samples);
  const auto fade = std::min<std::int64_t>(whole(frames_in(edge_fade_seconds)), passage.range.frames() / 2);
  source_.fade_from(passage.sung.begin, std::span(samples).first(fade * channels));
  source_.fade_to(passage.sung.end - fade, std::span(samples).last(fade * channels));
}

}  // namespace pitchwell
