#include "dsp/engine/note_tracker.h"

#include <cmath>
#include <utility>

namespace pitchwell {
namespace {

// A tick is measured this long after it came in, where the look-ahead allows: time to have the signal around
// it, or with plenty, for the path to settle too.
constexpr double quick_wait_seconds = 0.01;
constexpr double patient_wait_seconds = 0.06;
// A window over neighbouring ticks too makes it matter little where the ticks happen to fall.
constexpr Seconds quick_window(0.02);
constexpr Seconds patient_window(0.032);
constexpr double plenty_seconds = 0.2;
constexpr double leap_share = 0.12;

Seconds tick_of(const TimeGrid& grid) noexcept {
  return Seconds(NoteModel::tick_steps * grid.step_seconds());
}

}  // namespace

NoteTracker::NoteTracker(const TimeGrid& grid, int channels, Seconds look_ahead)
    : grid_(grid),
      tick_frames_(NoteModel::tick_steps * grid.step_frames),
      tracker_(grid, channels, look_ahead),
      notes_(tick_of(grid)) {}

void NoteTracker::reset() noexcept {
  tracker_.reset();
  notes_.reset();
  arrivals_ = 0;
  end_frame_ = 0;
  origin_frame_ = 0;
  was_voiced_ = false;
  gathered_steps_ = 0;
  moment_ = {};
  note_tick_.reset();
}

void NoteTracker::advance(const History& input) noexcept {
  tracker_.advance(input);
  end_frame_ = input.end();
}

void NoteTracker::gather(const Heard& heard) noexcept {
  if (!heard.measured) return;
  const double hz = heard.measured->value;
  // The mean across a leap would be a pitch that nobody sang.
  if (gathered_steps_ == 0 || std::abs(hz * gathered_steps_ - gathered_hz_) > leap_share * gathered_hz_) {
    gathered_hz_ = 0;
    gathered_steps_ = 0;
  }
  gathered_hz_ += hz;
  ++gathered_steps_;
}

void NoteTracker::push_tick(const Heard& heard) noexcept {
  if (const auto note = notes_.push(pitch_of(heard.frequency), heard.power)) moment_.finished = note;
  note_tick_.reset();
}

void NoteTracker::push_ticks_before(std::int64_t end_frame, Seconds window) noexcept {
  for (std::int64_t next = next_tick_frame(); next < end_frame; next += tick_frames_)
    push_tick(tracker_.glance(static_cast<double>(next), window));
}

void NoteTracker::push_newest_tick() noexcept {
  // Counted from the start of each phrase, the ticks fall alike whenever the stream began.
  if (moment_.heard.frequency && !was_voiced_)
    origin_frame_ += end_frame_ + NoteModel::tick_steps / 2 * grid_.step_frames - next_tick_frame();
  was_voiced_ = moment_.heard.frequency.has_value();
  gather(moment_.heard);
  // These are due only after a change of mode.
  push_ticks_before(end_frame_, quick_window);
  if (next_tick_frame() > end_frame_) return;
  Heard mean = moment_.heard;
  if (mean.frequency) mean.frequency = Hertz(gathered_hz_ / gathered_steps_);
  gathered_steps_ = 0;
  push_tick(mean);
}

const NoteTracker::Moment& NoteTracker::hear(double frame) noexcept {
  moment_.heard = tracker_.hear(frame);
  moment_.finished.reset();
  const double ahead_frames = static_cast<double>(end_frame_) - frame;
  const bool looks_ahead = ahead_frames > Tracker::least_look_ahead.value * grid_.sample_rate_hz;
  const bool has_plenty = ahead_frames >= plenty_seconds * grid_.sample_rate_hz;
  const unsigned arrivals = tracker_.room().arrivals();
  moment_.has_singer_come_in = std::exchange(arrivals_, arrivals) != arrivals;
  if (moment_.has_singer_come_in) notes_.discard_notes();
  notes_.set_hindsight(has_plenty);
  if (!looks_ahead) {
    push_newest_tick();
  } else if (!has_plenty) {
    push_ticks_before(end_frame_ - grid_.frames_in(quick_wait_seconds) + 1, quick_window);
  } else {
    push_ticks_before(end_frame_ - grid_.frames_in(patient_wait_seconds) + 1, patient_window);
  }

  const std::int64_t tick = looks_ahead
                                ? std::llrint((frame - static_cast<double>(origin_frame_)) / tick_frames_)
                                : notes_.newest();
  if (moment_.heard.frequency && note_tick_ != tick) {
    moment_.note = notes_.note_near(tick);
    note_tick_ = tick;
  }
  return moment_;
}

}  // namespace pitchwell
