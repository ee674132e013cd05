#include "gst/pitch_reporter.h"

#include <algorithm>
#include <cmath>
#include <numeric>
#include <utility>

#include "dsp/music/pitch.h"
#include "dsp/signal/flush_denormals.h"
#include "dsp/signal/sanitise.h"

namespace pitchwell::gst {
namespace {

constexpr double look_ahead_seconds = 0.03;
static_assert(look_ahead_seconds > Tracker::least_look_ahead.value);
constexpr double history_seconds = 0.16;
// Long enough to take in most of a song, and short enough to move on to the next.
constexpr double chroma_half_life_seconds = 45;
constexpr std::int64_t most_samples = 512;

/// The tracker holds on to a note for some milliseconds after its end, so that its tail is corrected too.
bool still_sounds(const History& input, std::int64_t frame, int period_frames, float note_power) noexcept {
  constexpr float least_share = 0.05F;
  const std::int64_t first = std::min(frame - period_frames / 4, input.end() - period_frames);
  for (int channel = 0; channel < input.channels(); ++channel) {
    const float* period = input.at(channel, first);
    const float energy = std::inner_product(period, period + period_frames, period, 0.0F);
    if (energy >= least_share * note_power * static_cast<float>(period_frames)) return true;
  }
  return false;
}

}  // namespace

PitchReporter::PitchReporter(double sample_rate_hz, int channels, Receiver receiver)
    : grid_(sample_rate_hz),
      look_ahead_frames_(grid_.frames_in(look_ahead_seconds)),
      receiver_(std::move(receiver)),
      input_(channels, grid_.frames_in(history_seconds)),
      listener_(grid_, channels, Seconds(look_ahead_seconds)),
      chroma_(sample_rate_hz, channels, chroma_half_life_seconds) {
  notes_.reserve(most_samples + 2);
}

void PitchReporter::set(const Settings& settings) noexcept {
  listener_.set(settings);
  reference_semitones_ = note_from_hz<double>(settings[Parameter::reference]) - 69;
}

void PitchReporter::hear(Chunk& chunk, int frames) {
  float* const* channels = chunk.channels();
  for (int channel = 0; channel < input_.channels(); ++channel)
    sanitise(channels[channel], channels[channel], frames);
  append(chunk, frames);
  if (key_source_ == KeySource::chroma) chroma_.push(channels, frames);
}

void PitchReporter::finish() {
  last_frame_ = input_.end();
  const Chunk silence;
  while (interval_start_ < last_frame_) append(silence, Chunk::most_frames);
  restart();
}

void PitchReporter::restart() noexcept {
  input_.reset();
  listener_.reset();
  last_frame_ = INT64_MAX;
  interval_start_ = steps_ = samples_ = 0;
  confidence_sum_ = 0;
  notes_.clear();
}

void PitchReporter::forget_key() noexcept {
  follower_ = {};
  chroma_.reset();
}

void PitchReporter::append(const Chunk& chunk, int frames) {
  std::array<const float*, most_channels> channels{};
  for (int done = 0; done < frames;) {
    const auto to_step = static_cast<int>(grid_.step_frames - input_.end() % grid_.step_frames);
    const int count = std::min(frames - done, to_step);
    for (int channel = 0; channel < input_.channels(); ++channel)
      channels[channel] = chunk.channels()[channel] + done;
    input_.append(channels.data(), count);
    done += count;
    if (count == to_step) judge_step(input_.end() - look_ahead_frames_);
  }
}

void PitchReporter::judge_step(std::int64_t frame) {
  const Listener::Moment moment = [&] {
    const FlushDenormals flush;
    listener_.advance(input_);
    return frame < 0 ? Listener::Moment{} : listener_.hear(static_cast<double>(frame));
  }();
  if (frame < 0) return;
  const Heard& heard = moment.heard;
  if (const auto& note = moment.finished)
    follower_.hear({Pitch(note->centre.note - reference_semitones_), note->duration, note->power});
  if (steps_ > 0 && frame >= std::min(interval_end_, last_frame_))
    report(std::min(interval_end_, last_frame_));
  if (interval_start_ >= last_frame_) return;
  if (steps_ == 0) {
    interval_end_ = interval_start_ + interval_frames_;
    stride_steps_ = interval_frames_ / grid_.step_frames / most_samples + 1;
  }

  const bool voiced = heard.frequency &&
                      still_sounds(input_, frame, grid_.frames_in(1 / heard.frequency->value), heard.power);
  const double note = voiced ? Pitch(*heard.frequency).note : 0;
  if (steps_++ % stride_steps_ != 0) return;
  ++samples_;
  confidence_sum_ += heard.confidence;
  if (voiced) notes_.push_back(note);
}

void PitchReporter::report(std::int64_t end_frame) {
  PitchReport result;
  result.first_frame = std::exchange(interval_start_, end_frame);
  result.end_frame = end_frame;
  result.confidence = confidence_sum_ / samples_;
  result.key = key_source_ == KeySource::chroma ? chroma_.guess() : follower_.guess();
  if (2 * std::ssize(notes_) >= samples_) {
    const auto median = notes_.begin() + std::ssize(notes_) / 2;
    std::nth_element(notes_.begin(), median, notes_.end());
    result.hz = hz_from_note(*median);
    result.note = static_cast<int>(std::lround(*median - reference_semitones_));
    result.cents = 100 * (*median - reference_semitones_ - result.note);
  }
  steps_ = samples_ = 0;
  confidence_sum_ = 0;
  notes_.clear();
  receiver_(result);
}

}  // namespace pitchwell::gst
