#pragma once

#include "dsp/detect/detector.h"

namespace pitchwell {

/// Tells the singer from what else a microphone hears: hum, rumble, the room's ringing, the spill of
/// headphones. Those can have as clear a pitch as a voice, but lie far below it. So the further a sound is
/// below the singing so far, the clearer it has to be, and in the end nothing is clear enough.
///
/// Powers are mean squares of the analysis signal.
class Room {
 public:
  /// Every `seconds`, whatever the sound.
  void listen(float power, float seconds) noexcept;
  /// For a sound that was taken for the voice.
  void hear_singer(float power) noexcept;

  /// Too faint to be the singer, however clear: 35 dB down, or 20 dB and no louder than the room always is.
  bool is_background(float power) const noexcept {
    return power < faintest_share * singer_power_ ||
           (power < 0.01F * singer_power_ && power < 3 * floor_power_);
  }
  /// Lowers the chances of a faint sound's candidates.
  void weigh(Candidates& candidates, float power) const noexcept;

 private:
  static constexpr float faintest_share = 3e-4F;

  float singer_power_ = 0;
  /// The least of late: what is always there.
  float floor_power_ = 0;
  float heard_seconds_ = 0;
};

}  // namespace pitchwell
