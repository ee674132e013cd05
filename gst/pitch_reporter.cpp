#include "gst/pitch_reporter.h"

#include <algorithm>
#include <cmath>
#include <utility>

#include "dsp/music/pitch.h"

namespace pitchwell::gst {
namespace {

// Long enough to take in most of a song, and short enough to move on to the next.
constexpr double chroma_half_life_seconds = 45;
constexpr std::int64_t most_samples = 512;

}  // namespace

PitchReporter::PitchReporter(double sample_rate_hz, int channels, Receiver receiver)
    : receiver_(std::move(receiver)),
      voice_(sample_rate_hz, channels),
      chroma_(sample_rate_hz, channels, chroma_half_life_seconds) {
  notes_.reserve(most_samples + 2);
}

void PitchReporter::set(const Settings& settings) noexcept {
  voice_.set(settings);
  reference_semitones_ = note_from_hz<double>(settings[Parameter::reference]) - 69;
}

void PitchReporter::hear(const Chunk& chunk, int frames) {
  append(chunk, frames);
  if (key_source_ == KeySource::chroma) chroma_.push(chunk.channels(), frames);
}

void PitchReporter::finish() {
  last_frame_ = voice_.end();
  const Chunk silence;
  while (interval_start_ < last_frame_) append(silence, Chunk::most_frames);
  restart();
}

void PitchReporter::restart() noexcept {
  voice_.reset();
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
  for (int done = 0; done < frames;) {
    const int count = std::min(frames - done, voice_.room_frames());
    if (const auto step = voice_.push(chunk.channels(), done, count)) judge_step(step->frame, step->moment);
    done += count;
  }
}

void PitchReporter::judge_step(std::int64_t frame, const NoteTracker::Moment& moment) {
  const Heard& heard = moment.heard;
  if (moment.has_singer_come_in) follower_ = {};
  if (const auto& note = moment.finished)
    follower_.hear({Pitch(note->centre.note - reference_semitones_), note->duration, note->rest_before});
  if (steps_ > 0 && frame >= std::min(interval_end_, last_frame_))
    report(std::min(interval_end_, last_frame_));
  if (interval_start_ >= last_frame_) return;
  if (steps_ == 0) {
    interval_end_ = interval_start_ + interval_frames_;
    stride_steps_ = interval_frames_ / voice_.grid().step_frames / most_samples + 1;
  }

  if (steps_++ % stride_steps_ != 0) return;
  ++samples_;
  confidence_sum_ += heard.confidence;
  if (heard.frequency) notes_.push_back(Pitch(*heard.frequency).note);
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
