#pragma once

#include <cmath>
#include <optional>

#include "dsp/detect/detector.h"
#include "dsp/signal/time_grid.h"

namespace pitchwell {

/// Tells the singer from what else a microphone hears: hum, rumble, the room's ringing, the spill of
/// headphones. Those can have as clear a pitch as a voice, but lie far below it. So the further a sound is
/// below the singing so far, the clearer it has to be, and in the end nothing is clear enough.
///
/// Powers are mean squares of the analysis signal.
class Room {
 public:
  /// For each detection. `pitch` is given if the sound was taken for a voice.
  void listen(float power, std::optional<Hertz> pitch, Seconds elapsed) noexcept;

  /// Too faint to be the singer, however clear: 35 dB down, or 20 dB and as loud as the room always is.
  bool is_background(float power) const noexcept {
    return power < faintest_share * singer_power_ ||
           (power < 0.01F * singer_power_ && power < 3 * floor_power_ && 2 * power > floor_power_);
  }
  /// Lowers the chances of a faint sound's candidates.
  void weigh(Candidates& candidates, float power) const noexcept;
  /// How often a voice has come in that showed all before it to have been the room.
  unsigned arrivals() const noexcept { return arrivals_; }

 private:
  static constexpr float faintest_share = 3e-4F;

  bool is_still(float power, std::optional<Hertz> pitch, float seconds) noexcept;

  float singer_power_ = 0;
  /// The same, but rising only slowly; and for how long that voice has been heard.
  float known_singer_power_ = 0;
  float voiced_seconds_ = 0;
  unsigned arrivals_ = 0;
  /// The least of late, of the sound that was still: what is always there. And its pitch, or 0.
  float floor_power_ = HUGE_VALF;
  double floor_hz_ = 0;
  /// The pitch that has been held, or 0 for none, and for how long.
  double held_hz_ = 0;
  float held_seconds_ = 0;
  float heard_seconds_ = 0;
};

}  // namespace pitchwell
