#pragma once

#include <cstdint>
#include <optional>

#include "dsp/music/pitch.h"
#include "dsp/signal/history.h"

namespace pitchwell {

/// A shifter's History holds at least this much input from before its latency, and gives runs this long.
inline constexpr double shifter_history_seconds = 0.16;
/// The widest shift, in either direction: two octaves.
inline constexpr double widest_pitch_ratio = 4;

/// What to do with the input around Shifter::source_frame().
struct ShiftRequest {
  /// Empty when no single pitch is heard.
  std::optional<Hertz> sung;
  /// Output pitch over input pitch. Without a sung pitch it holds the transposition alone, which only a
  /// shifter that needs no period applies.
  double pitch_ratio = 1;
  /// Output formants over input formants: 1 keeps the vowel, pitch_ratio lets it move with the pitch.
  double formant_ratio = 1;
};

/// Changes the pitch of a stream and keeps its length. While every ratio has been exactly 1, the output is
/// the input, latency_frames() later. Only constructors allocate.
///
/// At the start of each step of the TimeGrid, call steer(). Then, in as many parts as suits, append input
/// to the History and render() as many frames.
class Shifter {
 public:
  virtual ~Shifter() = default;

  /// Starts afresh at the step that begins at `frame`, the History's end. The History may hold audio; the
  /// output is whole after latency_frames() at the latest. Cheap enough for an audio thread.
  virtual void start(std::int64_t frame) noexcept = 0;
  virtual int latency_frames() const noexcept = 0;

  /// The place in the input that the next steer() should describe. It stays near the audio being played,
  /// and may step back a little.
  virtual double source_frame() const noexcept = 0;
  virtual void steer(const ShiftRequest& request) noexcept = 0;
  /// Writes the output for the newest `frames` of `input`, which lie within one step.
  virtual void render(const History& input, float* const* output, int frames) noexcept = 0;
};

}  // namespace pitchwell
