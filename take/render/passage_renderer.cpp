#include "take/render/passage_renderer.h"

#include <algorithm>
#include <array>
#include <cmath>

#include "dsp/music/pitch.h"
#include "dsp/shift/make_shifter.h"
#include "dsp/signal/flush_denormals.h"
#include "dsp/signal/sanitise.h"
#include "dsp/stream_limits.h"

namespace pitchwell {
namespace {

constexpr double fade_seconds = 0.008;
// What is rendered on each side of a passage: room to compare two periods of the lowest pitch, at a lag of
// half a period.
constexpr double overlap_seconds = 0.045;
// Audio that the shifter hears before that.
constexpr double run_up_seconds = 0.06;
// A note's first and last periods are too weak to be heard by the analysis, but belong to it.
constexpr int held_points = 2;
// The pitch error that making up a lag may cause in the middle of a passage. The rest goes to its ends.
constexpr double steady_slip = 0.0006;
constexpr double longest_slip_seconds = 0.25;

struct PlannedPitch {
  std::optional<Hertz> sung() const { return sung_hz > 0 ? std::optional(Hertz(sung_hz)) : std::nullopt; }

  double sung_hz = 0;
  double shift_semitones = 0;
};

PlannedPitch planned_at(const Plan& plan, double frame) {
  const double place = frame / plan.timeline.hop_frames;
  const auto before = static_cast<std::int64_t>(std::floor(place));
  const auto at = [&plan](std::int64_t point) -> PlannedPitch {
    if (point < 0 || point >= std::ssize(plan.period_hz)) return {};
    return {plan.period_hz[point], plan.shift_semitones[point]};
  };
  const PlannedPitch left = at(before);
  const PlannedPitch right = at(before + 1);
  if (left.sung_hz > 0 && right.sung_hz > 0) {
    const double share = place - static_cast<double>(before);
    // There is no pitch between the two sides of a leap.
    if (std::abs(left.sung_hz - right.sung_hz) > 0.2 * left.sung_hz) return share < 0.5 ? left : right;
    return {std::lerp(left.sung_hz, right.sung_hz, share),
            std::lerp(left.shift_semitones, right.shift_semitones, share)};
  }
  for (int distance = 0; distance <= held_points; ++distance) {
    if (at(before + 1 + distance).sung_hz > 0) return at(before + 1 + distance);
    if (at(before - distance).sung_hz > 0) return at(before - distance);
  }
  return {};
}

}  // namespace

PassageRenderer::PassageRenderer(const AudioStore& take, const Plan& plan)
    : take_(take),
      plan_(plan),
      grid_(plan.timeline.format.sample_rate_hz),
      channels_(plan.timeline.format.channels),
      history_(channels_,
               shifter_latency_frames(Mode::studio, grid_) + grid_.frames_in(shifter_history_seconds)),
      shifter_(make_shifter(Mode::studio, grid_, channels_)) {
  formant_settings_.set(Parameter::formant_keep, plan.render_settings.formant_keep);
  formant_settings_.set(Parameter::formant_shift, plan.render_settings.formant_shift_semitones);
}

ShiftRequest PassageRenderer::request_at(const Passage& passage, double frame) const {
  const PlannedPitch planned = planned_at(plan_, frame);
  const FrameRange range = passage.range;
  if (!passage.continues && range.begin > 0 && frame < static_cast<double>(range.begin)) {
    return {planned.sung(), 1, 1};
  }
  // The shift eases in, and is over before the last fade, even for an edit without a gradient.
  const double fade_frames = grid_.frames_in(fade_seconds);
  double share = 1;
  if (!passage.continues && range.begin > 0)
    share *= eased((frame - static_cast<double>(range.begin)) / fade_frames);
  if (!passage.is_continued && range.end < take_.frames())
    share *= eased((static_cast<double>(range.end) - frame) / fade_frames - 1);
  double shift = planned.shift_semitones * share;
  // With no shift at all a shifter may make its own way back to the input, which is not for mid-note.
  if (planned.sung_hz > 0 && shift == 0) shift = 1e-7;
  ShiftRequest request = make_request(planned.sung(), Interval(shift), formant_settings_);
  if (const double semitones = share * sum_at(plan_.formants, frame / grid_.sample_rate_hz); semitones != 0)
    request.formant_ratio *= ratio_from_semitones(semitones);
  return request;
}

void PassageRenderer::run_shifter(const Passage& passage, FrameRange range, Clip& output) {
  constexpr int steps_at_once = 64;
  const int step_frames = grid_.step_frames;
  const std::int64_t origin = range.begin - grid_.frames_in(run_up_seconds);
  output.first_frame = origin - shifter_->latency_frames();
  const std::int64_t steps = (range.end - output.first_frame + step_frames - 1) / step_frames;
  output.channels.resize(channels_);
  for (std::vector<float>& row : output.channels) row.resize(steps * step_frames);
  history_.reset();
  shifter_->start(0);
  Clip input{};
  std::array<const float*, most_channels> from{};
  std::array<float*, most_channels> to{};
  for (std::int64_t step = 0; step < steps; ++step) {
    const std::int64_t frame = origin + step * step_frames;
    if (step % steps_at_once == 0) {
      input = Clip::of(take_, {frame, frame + steps_at_once * step_frames});
      for (std::vector<float>& row : input.channels)
        sanitise(row.data(), row.data(), steps_at_once * step_frames);
    }
    for (int channel = 0; channel < channels_; ++channel) {
      from[channel] = input.at(channel, frame);
      to[channel] = output.channels[channel].data() + step * step_frames;
    }
    shifter_->steer(request_at(passage, static_cast<double>(origin) + shifter_->source_frame()));
    history_.append(from.data(), step_frames);
    shifter_->render(history_, to.data(), step_frames);
  }
}

double PassageRenderer::lag_frames(const Clip& clip, const Clip& next, std::int64_t frame) const {
  const double sung_hz = planned_at(plan_, static_cast<double>(frame)).sung_hz;
  if (sung_hz <= 0) return 0;
  const double shift = planned_at(plan_, static_cast<double>(frame)).shift_semitones;
  const double period =
      grid_.sample_rate_hz / std::max(sung_hz * std::min(ratio_from_semitones(shift), 1.0), 40.0);
  const int reach = static_cast<int>(0.55 * period) + 2;
  const int half = std::max(static_cast<int>(period), grid_.frames_in(fade_seconds));
  return clip.lag_frames(frame, next, frame, half, reach);
}

std::function<double(std::int64_t)> PassageRenderer::slip_for(const Passage& passage,
                                                              double slip_frames) const {
  if (slip_frames == 0) return {};
  const FrameRange range = passage.range;
  const auto length = static_cast<double>(range.frames());
  const double edge = std::min(length / 4, longest_slip_seconds * grid_.sample_rate_hz);
  // A cut in a long note has no gradient to hide in.
  const double steady = passage.is_continued
                            ? slip_frames
                            : std::clamp(slip_frames, -steady_slip * length, steady_slip * length);
  return [=](std::int64_t frame) {
    const auto done = static_cast<double>(frame);
    const double edges = (eased(done / edge) + eased(1 - (length - done) / edge)) / 2;
    return steady * done / length + (slip_frames - steady) * edges;
  };
}

void PassageRenderer::render(const Passage& passage, std::vector<float>& samples) {
  const FlushDenormals flush;
  const FrameRange range = passage.range;
  const int overlap = grid_.frames_in(overlap_seconds);
  const auto fade_frames = std::min<std::int64_t>(grid_.frames_in(fade_seconds), range.frames() / 2);
  const FrameRange head{range.begin, range.begin + fade_frames};
  const FrameRange around_end{range.end - overlap, range.end + overlap};
  const bool has_next = range.end < take_.frames();

  Clip next = Clip::of(take_, around_end);
  // The next passage starts from the same place and on the same plan, and so with these very samples.
  if (passage.is_continued) run_shifter({around_end, true, true}, around_end, next);
  run_shifter(passage, {range.begin - overlap, range.end + overlap}, shifted_);
  // A passage of a few periods cannot make up a lag without a squeak.
  const double most_slip = 0.1 * static_cast<double>(range.frames());
  const double slip = has_next ? std::clamp(lag_frames(shifted_, next, range.end), -most_slip, most_slip) : 0;
  samples.resize(range.frames() * channels_);
  shifted_.read(range.begin, slip_for(passage, slip), samples);
  if (!passage.continues && range.begin > 0)
    Clip::of(take_, head).fade_from(head.begin, std::span(samples).first(fade_frames * channels_));
  if (has_next) next.fade_to(range.end - fade_frames, std::span(samples).last(fade_frames * channels_));

  if (plan_.render_settings.mix < 1) {
    std::vector<float> dry(samples.size());
    read_padded(take_, range.begin, dry);
    for (std::size_t index = 0; index < dry.size(); ++index) {
      samples[index] = dry[index] + plan_.render_settings.mix * (samples[index] - dry[index]);
    }
  }
}

}  // namespace pitchwell
