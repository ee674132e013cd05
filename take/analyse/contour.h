#pragma once

#include <cstddef>
#include <cstdint>
#include <span>
#include <vector>

#include "take/audio.h"

namespace pitchwell {

/// The points from `begin` up to, but without, `end`.
struct PointRange {
  std::size_t begin = 0;
  std::size_t end = 0;

  std::size_t size() const noexcept { return end - begin; }
  bool operator==(const PointRange&) const = default;
};

inline constexpr int steps_a_point = 2;

/// Where the points of a take lie: point n describes the audio around frame n * hop_frames.
struct Timeline {
  AudioFormat format;
  /// The length of the take.
  std::int64_t frames = 0;
  /// About 2.7 ms.
  int hop_frames = 128;

  double hop_seconds() const noexcept { return hop_frames / format.sample_rate_hz; }
  double seconds() const noexcept { return seconds_of(frames); }
  std::size_t points() const noexcept {
    return static_cast<std::size_t>((frames + hop_frames - 1) / hop_frames);
  }
  double seconds_at(std::size_t point) const noexcept { return static_cast<double>(point) * hop_seconds(); }
  std::int64_t frame_at(std::size_t point) const noexcept {
    return static_cast<std::int64_t>(point) * hop_frames;
  }
  /// The whole number of hops nearest to a duration.
  std::size_t points_in(double duration_seconds) const noexcept;
  /// The points of the take that lie at or after the start and before the end.
  PointRange points_between(double start_seconds, double end_seconds) const noexcept;
  /// The frames of the take that lie wholly between two times.
  FrameRange frames_between(double start_seconds, double end_seconds) const noexcept;
  double seconds_of(std::int64_t frame) const noexcept {
    return static_cast<double>(frame) / format.sample_rate_hz;
  }

  bool operator==(const Timeline&) const = default;
};

/// The sung pitch of a whole take. Each vector holds timeline.points() values.
struct Contour {
  Timeline timeline;
  /// 0 where unvoiced.
  std::vector<float> hz;
  /// How clearly a pitch is heard, from 0 to 1.
  std::vector<float> confidence;
  /// The mean square of the signal in which pitch is heard.
  std::vector<float> power;
  /// `hz`, or else a pitch good enough to transpose by, as in Heard; 0 where there is none.
  std::vector<float> period_hz;
  /// The mean square of the take's slope, which shows the consonants that `power` misses. A tone of 1 kHz has
  /// as much of the one as of the other.
  std::vector<float> hiss;
};

/// Each pitch as a fractional MIDI note; 0 stays 0.
std::vector<float> notes_from_hz(std::span<const float> hz);

/// Every unbroken run of values above zero, in order.
std::vector<PointRange> voiced_runs(const std::vector<float>& hz);

}  // namespace pitchwell
