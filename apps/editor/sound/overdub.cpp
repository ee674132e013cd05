#include "apps/editor/sound/overdub.h"

#include <algorithm>
#include <cmath>

#include "take/analyse/median.h"

namespace pitchwell::editor {
namespace {

/// A device's clock takes a moment to settle, and later it drifts from the computer's.
constexpr double first_reading_seconds = 0.2;
constexpr std::size_t most_readings = 200;

double seconds_between(std::chrono::steady_clock::time_point from, std::chrono::steady_clock::time_point to) {
  return std::chrono::duration<double>(to - from).count();
}

Player::Feed feed_of(const Accompaniment& accompaniment, int channels, std::int64_t frame) {
  return [=](std::span<float> samples) mutable {
    std::ranges::fill(samples, 0.0F);
    accompaniment.add_to(frame, samples, channels);
    const FrameRange range{frame, frame + std::ssize(samples) / channels};
    frame = range.end;
    return range;
  };
}

}  // namespace

Overdub::Overdub(EditDocument document, const std::shared_ptr<const BackingAudio>& track, double from_seconds,
                 const std::string& device)
    : document_(std::move(document)),
      from_seconds_(from_seconds),
      player_(
          track->audio().format(),
          feed_of({track, document_.song.backing.value_or(BackingTrack())}, track->audio().format().channels,
                  std::llround(from_seconds * track->audio().format().sample_rate_hz)),
          device) {}

void Overdub::poll() {
  player_.poll();
  const double played = player_.position_seconds().value_or(from_seconds_) - from_seconds_;
  if (played < first_reading_seconds || lateness_seconds_.size() == most_readings) return;
  lateness_seconds_.push_back(
      static_cast<float>(seconds_between(origin_, std::chrono::steady_clock::now()) - played));
}

EditDocument Overdub::document_for(std::chrono::steady_clock::time_point start) const {
  std::vector<float> readings = lateness_seconds_;
  const double lateness = readings.empty() ? 0 : median_of(readings);
  EditDocument document = document_;
  document.song.delay(rounded_seconds(seconds_between(start, origin_) + lateness - from_seconds_));
  return document;
}

}  // namespace pitchwell::editor
