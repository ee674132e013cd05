#include "apps/editor/model/spectra.h"

#include <sys/resource.h>
#include <unistd.h>

#include <algorithm>
#include <cmath>
#include <utility>
#include <vector>

#include "take/render/render.h"

namespace pitchwell::editor {
namespace {

constexpr int most_columns = 1024;

draw::SpectralSummary summarise(const AudioStore& audio, draw::TimeRange time, const Job::Control& control) {
  const auto [rate_hz, channels] = audio.format();
  draw::SpectralAnalyser analyser(rate_hz, channels, most_columns);
  const std::int64_t window = analyser.window_frames();
  const double frames = time.seconds() * rate_hz;
  const auto columns =
      static_cast<int>(std::clamp<double>(16 * frames / static_cast<double>(window), 1, most_columns));
  // Windows overlap. Keeping what they share means that the audio is read strictly in order, which is what a
  // RenderedTake is quick at.
  std::vector<float> samples(window * channels);
  std::int64_t read_until = 0;
  for (int column = 0; column < columns; ++column) {
    control.check();
    const std::int64_t end =
        std::llround(time.start_seconds * rate_hz + frames * (column + 0.5) / columns) + window / 2;
    const std::int64_t fresh = std::min(window, end - read_until);
    std::shift_left(samples.begin(), samples.end(), fresh * channels);
    const auto tail = std::span(samples).last(fresh * channels);
    std::fill(tail.begin(), tail.end(), 0.0F);
    const std::int64_t present = std::min(fresh, audio.frames() - (end - fresh));
    if (present > 0) audio.read(end - fresh, tail.first(present * channels));
    read_until = end;
    analyser.add_window(samples);
  }
  draw::SpectralSummary summary = analyser.finish();
  summary.time = time;
  return summary;
}

}  // namespace

void Spectra::request(std::shared_ptr<const Plan> plan, draw::TimeRange time) {
  if (plan == plan_ && time == time_) return;
  plan_ = std::move(plan);
  time_ = time;
  started_ = false;
  if (job_) job_->cancel();
}

bool Spectra::poll() {
  const Result* const shown = result();
  if (job_ && job_->done()) {
    try {
      std::exchange(job_, nullptr)->finish();
    } catch (const Cancelled&) {
      // A newer request follows.
    }
  }
  if (!job_ && !started_) {
    started_ = true;
    job_ = std::make_unique<Job>([this, plan = plan_, time = time_](Job::Control& control) {
      // Sound and the window come first.
      setpriority(PRIO_PROCESS, gettid(), 19);
      const draw::SpectralSummary before = summarise(take_, time, control);
      const draw::SpectralSummary after = summarise(RenderedTake(take_, *plan), time, control);
      auto made = std::make_shared<const Result>(
          Result{before, after, {before, before.loudest_db}, {after, before.loudest_db}});
      return [this, made] { result_ = made; };
    });
  }
  return result() != shown;
}

}  // namespace pitchwell::editor
