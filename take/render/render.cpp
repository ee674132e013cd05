#include "take/render/render.h"

#include <algorithm>
#include <cmath>
#include <optional>
#include <utility>

#include "dsp/error.h"
#include "dsp/signal/decibels.h"
#include "take/render/passage_renderer.h"
#include "take/render/warp_renderer.h"

namespace pitchwell {
namespace {

constexpr std::int64_t block_frames = 16384;

[[noreturn]] void refuse_other_take() {
  throw Error("the audio is not the take that was analysed: its format or length differs");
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
    if (2 * count < std::ssize(samples_) || count > std::ssize(samples_)) return;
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

/// A store with some of its passages replaced by what a renderer makes of them. The two that were read last
/// are kept, because a reader may step back a little.
template <typename AnyPassage, typename Renderer>
class Patched : public AudioStore {
 public:
  Patched(const AudioStore& store, const Plan& plan, std::vector<AnyPassage> passages)
      : store_(store), plan_(plan), passages_(std::move(passages)) {}

  AudioFormat format() const override { return plan_.timeline.format; }
  std::int64_t frames() const override { return plan_.timeline.frames; }

  void read(std::int64_t first_frame, std::span<float> samples) const override {
    const int channels = format().channels;
    auto passage = std::ranges::upper_bound(passages_, first_frame, {},
                                            [](const AnyPassage& each) { return each.range.end; });
    while (!samples.empty()) {
      const bool is_within = passage != passages_.end() && passage->range.begin <= first_frame;
      std::int64_t count = std::ssize(samples) / channels;
      if (passage != passages_.end())
        count = std::min(count, (is_within ? passage->range.end : passage->range.begin) - first_frame);
      if (is_within) {
        std::copy_n(rendered(*passage).data() + (first_frame - passage->range.begin) * channels,
                    count * channels, samples.data());
        ++passage;
      } else {
        read_padded(store_, first_frame, samples.first(count * channels));
      }
      first_frame += count;
      samples = samples.subspan(count * channels);
    }
  }

 protected:
  const Plan& plan() const noexcept { return plan_; }

 private:
  struct Kept {
    const AnyPassage* passage = nullptr;
    std::vector<float> samples;
  };

  const std::vector<float>& rendered(const AnyPassage& passage) const {
    if (newest_.passage != &passage) std::swap(newest_, older_);
    if (newest_.passage == &passage) return newest_.samples;
    newest_.passage = nullptr;
    if (!renderer_) renderer_.emplace(store_, plan_);
    renderer_->render(passage, newest_.samples);
    newest_.passage = &passage;
    return newest_.samples;
  }

  const AudioStore& store_;
  const Plan& plan_;
  std::vector<AnyPassage> passages_;
  mutable std::optional<Renderer> renderer_;
  mutable Kept newest_;
  mutable Kept older_;
};

/// A take with all that its plan does to it but for moving it in time.
class ShiftedTake final : public Patched<Passage, PassageRenderer> {
 public:
  ShiftedTake(const AudioStore& take, const Plan& plan) : Patched(take, plan, find_passages(plan)) {}

  void read(std::int64_t first_frame, std::span<float> samples) const override {
    Patched::read(first_frame, samples);
    apply_note_gains(first_frame, samples);
    if (plan().render_settings.gain_db == 0) return;
    const float gain = Decibels(plan().render_settings.gain_db).amplitude();
    for (float& sample : samples) sample *= gain;
  }

 private:
  void apply_note_gains(std::int64_t first_frame, std::span<float> samples) const {
    const Timeline& timeline = plan().timeline;
    const int channels = timeline.format.channels;
    const std::int64_t count = std::ssize(samples) / channels;
    const auto gains = swells_within(plan().gains, timeline.seconds_of(first_frame),
                                     timeline.seconds_of(first_frame + count));
    if (gains.empty()) return;
    for (std::int64_t frame = 0; frame < count; ++frame) {
      const auto gain = static_cast<float>(1 + sum_at(gains, timeline.seconds_of(first_frame + frame)));
      for (float& sample : samples.subspan(frame * channels, channels)) sample *= gain;
    }
  }
};

}  // namespace

struct RenderedTake::State {
  State(const AudioStore& take, const Plan& plan)
      : shifted(take, plan), warped(shifted, plan, find_warp_passages(plan)) {}

  ShiftedTake shifted;
  Patched<WarpPassage, WarpRenderer> warped;
};

RenderedTake::RenderedTake(const AudioStore& take, const Plan& plan) {
  if (take.format() != plan.timeline.format || take.frames() != plan.timeline.frames) refuse_other_take();
  state_ = std::make_unique<State>(take, plan);
}

RenderedTake::~RenderedTake() = default;

AudioFormat RenderedTake::format() const {
  return state_->warped.format();
}

std::int64_t RenderedTake::frames() const {
  return state_->warped.frames();
}

void RenderedTake::read(std::int64_t first_frame, std::span<float> samples) const {
  state_->warped.read(first_frame, samples);
}

void render_take(AudioSource& source, const Plan& plan, AudioSink& sink, const Progress& progress) {
  const Timeline& timeline = plan.timeline;
  SourceWindow window(source, timeline.frames);
  const RenderedTake rendered(window, plan);
  // What is moved in time reads a little of what lies before it, and so perhaps a whole passage again.
  const double needed_seconds =
      passage_reach_seconds + (plan.warp.knots().empty() ? 0 : longest_passage_seconds + warp_reach_seconds);
  const std::int64_t needed_frames = std::llround(needed_seconds * timeline.format.sample_rate_hz);
  std::vector<float> block(block_frames * timeline.format.channels);
  for (std::int64_t frame = 0; frame < timeline.frames;) {
    const std::int64_t frames = std::min(block_frames, timeline.frames - frame);
    const auto samples = std::span(block).first(frames * timeline.format.channels);
    rendered.read(frame, samples);
    sink.write(samples);
    frame += frames;
    window.release_before(std::llround(plan.warp.sung_frame(static_cast<double>(frame))) - needed_frames);
    report(progress, frame);
  }
  read_padded(window, timeline.frames - 1, block);
  if (source.read(block) != 0) refuse_other_take();
}

}  // namespace pitchwell
