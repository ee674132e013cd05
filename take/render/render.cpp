#include "take/render/render.h"

#include <algorithm>
#include <cmath>
#include <optional>

#include "dsp/error.h"
#include "take/render/passage_renderer.h"
#include "take/render/passages.h"

namespace pitchwell {
namespace {

constexpr std::int64_t block_frames = 16384;

[[noreturn]] void refuse_other_take() {
  throw Error("the audio is not the take that was analysed: its format or length differs");
}

std::int64_t reach_frames(const Timeline& timeline) {
  return static_cast<std::int64_t>(passage_reach_seconds * timeline.format.sample_rate_hz);
}

/// Makes a source readable at any place that has not been released.
class SourceWindow final : public AudioStore {
 public:
  SourceWindow(AudioSource& source, std::int64_t frames)
      : source_(source), format_(source.format()), frames_(frames) {}

  AudioFormat format() const override { return format_; }
  std::int64_t frames() const override { return frames_; }

  void read(std::int64_t first_frame, std::span<float> samples) const override {
    const auto offset = static_cast<std::size_t>((first_frame - first_frame_) * format_.channels);
    std::size_t filled = samples_.size();
    samples_.resize(std::max(filled, offset + samples.size()));
    while (filled < samples_.size()) {
      const std::size_t frames = source_.read(std::span(samples_).subspan(filled));
      if (frames == 0) refuse_other_take();
      filled += frames * format_.channels;
    }
    std::copy_n(samples_.data() + offset, samples.size(), samples.begin());
  }

  void release_before(std::int64_t frame) {
    const std::int64_t count = (frame - first_frame_) * format_.channels;
    // Waiting until half is stale keeps the cost of moving the rest in proportion to the take's length.
    if (2 * count < std::ssize(samples_)) return;
    samples_.erase(samples_.begin(), samples_.begin() + count);
    first_frame_ = frame;
  }

 private:
  AudioSource& source_;
  AudioFormat format_;
  std::int64_t frames_;
  std::int64_t first_frame_ = 0;
  mutable std::vector<float> samples_;
};

bool agree_around(const Plan& first, const Plan& second, FrameRange range) {
  const Timeline& timeline = first.timeline;
  const std::int64_t begin =
      std::max<std::int64_t>(0, range.begin - reach_frames(timeline)) / timeline.hop_frames;
  const auto end =
      std::min((range.end + reach_frames(timeline)) / timeline.hop_frames, std::ssize(first.period_hz));
  const auto agree = [=](const std::vector<float>& one, const std::vector<float>& other) {
    return std::equal(one.begin() + begin, one.begin() + end, other.begin() + begin);
  };
  return agree(first.period_hz, second.period_hz) && agree(first.shift_semitones, second.shift_semitones);
}

}  // namespace

class RenderedTake::State {
 public:
  State(const AudioStore& take, const Plan& plan)
      : take_(take), plan_(plan), passages_(find_passages(plan)) {}

  const AudioStore& take() const { return take_; }

  void read(std::int64_t first_frame, std::span<float> samples) {
    const int channels = plan_.timeline.format.channels;
    const std::int64_t end_frame = first_frame + std::ssize(samples) / channels;
    read_padded(take_, first_frame, samples);
    auto passage = std::ranges::upper_bound(passages_, first_frame, {},
                                            [](const Passage& each) { return each.range.end; });
    for (; passage != passages_.end() && passage->range.begin < end_frame; ++passage) {
      const std::int64_t begin = std::max(first_frame, passage->range.begin);
      const std::int64_t end = std::min(end_frame, passage->range.end);
      std::copy_n(rendered(*passage).data() + (begin - passage->range.begin) * channels,
                  (end - begin) * channels, samples.data() + (begin - first_frame) * channels);
    }
    if (plan_.render_settings.gain_db == 0) return;
    const float gain = std::pow(10.0F, plan_.render_settings.gain_db / 20);
    for (float& sample : samples) sample *= gain;
  }

 private:
  const std::vector<float>& rendered(const Passage& passage) {
    if (kept_ == &passage) return kept_samples_;
    kept_ = nullptr;
    if (!renderer_) renderer_.emplace(take_, plan_);
    renderer_->render(passage, kept_samples_);
    kept_ = &passage;
    return kept_samples_;
  }

  const AudioStore& take_;
  const Plan& plan_;
  std::vector<Passage> passages_;
  std::optional<PassageRenderer> renderer_;
  const Passage* kept_ = nullptr;
  std::vector<float> kept_samples_;
};

RenderedTake::RenderedTake(const AudioStore& take, const Plan& plan) {
  if (take.format() != plan.timeline.format || take.frames() != plan.timeline.frames) refuse_other_take();
  state_ = std::make_unique<State>(take, plan);
}

RenderedTake::~RenderedTake() = default;

AudioFormat RenderedTake::format() const {
  return state_->take().format();
}

std::int64_t RenderedTake::frames() const {
  return state_->take().frames();
}

void RenderedTake::read(std::int64_t first_frame, std::span<float> samples) const {
  state_->read(first_frame, samples);
}

void render_take(AudioSource& source, const Plan& plan, AudioSink& sink, const Progress& progress) {
  const Timeline& timeline = plan.timeline;
  SourceWindow window(source, timeline.frames);
  const RenderedTake rendered(window, plan);
  std::vector<float> block(block_frames * timeline.format.channels);
  for (std::int64_t frame = 0; frame < timeline.frames;) {
    const std::int64_t frames = std::min(block_frames, timeline.frames - frame);
    const auto samples = std::span(block).first(frames * timeline.format.channels);
    rendered.read(frame, samples);
    sink.write(samples);
    frame += frames;
    window.release_before(frame - reach_frames(timeline));
    report(progress, frame);
  }
  if (source.read(block) != 0) refuse_other_take();
}

std::vector<FrameRange> changed_ranges(const Plan& before, const Plan& after) {
  if (before.timeline != after.timeline || before.render_settings.gain_db != after.render_settings.gain_db) {
    return {{0, after.timeline.frames}};
  }
  std::vector<FrameRange> ranges;
  const auto add_changed = [&](const std::vector<Passage>& passages, const std::vector<Passage>& others) {
    for (const Passage& passage : passages) {
      const auto other = std::ranges::lower_bound(others, passage.range.begin, {},
                                                  [](const Passage& each) { return each.range.begin; });
      const bool is_same = other != others.end() && *other == passage &&
                           before.render_settings == after.render_settings &&
                           agree_around(before, after, passage.range);
      if (!is_same) ranges.push_back(passage.range);
    }
  };
  const std::vector<Passage> old_passages = find_passages(before);
  const std::vector<Passage> new_passages = find_passages(after);
  add_changed(old_passages, new_passages);
  add_changed(new_passages, old_passages);
  return united(std::move(ranges));
}

}  // namespace pitchwell
