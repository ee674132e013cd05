#pragma once

#include <array>
#include <optional>
#include <span>

#include "dsp/music/pitch.h"

namespace pitchwell {

/// Within lowest_pitch_hz to highest_pitch_hz, and lowest_hz <= highest_hz.
struct PitchRange {
  float lowest_hz;
  float highest_hz;
};

/// A pitch that a run of signal may have.
struct Candidate {
  float hz;
  /// How alike the signal is one period apart: 1 is periodic, 0 is noise.
  float clarity;
  /// The chance that this is the pitch. What the candidates leave of 1 is the chance that there is none.
  float probability;
};

/// The likeliest first.
struct Candidates {
  static constexpr int capacity = 6;

  const Candidate* begin() const noexcept { return items.data(); }
  const Candidate* end() const noexcept { return items.data() + count; }

  std::array<Candidate, capacity> items{};
  int count = 0;
  /// With no items: the pitch of a voice that is above the range.
  std::optional<Candidate> above_range;
};

/// The moment in its signal that a detector describes.
enum class Focus {
  /// The end, from as little signal as will do: for a stream.
  newest,
  /// The middle, with time to be sure: for a whole take.
  centre,
};

/// Turns a run of the analysis signal (see AnalysisFeed) into candidates. A detector keeps nothing
/// from one call to the next: following the pitch through time is the tracker's job.
class Detector {
 public:
  virtual ~Detector() = default;

  /// The length of signal that analyse() takes: at most 130 ms, and the same for every range.
  virtual int span_samples() const noexcept = 0;
  /// Does not allocate.
  virtual Candidates analyse(std::span<const float> signal, PitchRange range) noexcept = 0;
};

}  // namespace pitchwell
