#pragma once

#include <optional>
#include <span>
#include <vector>

#include "dsp/music/pitch.h"
#include "dsp/shift/vocoder/envelope.h"
#include "dsp/spectral/region_move.h"
#include "dsp/spectral/regions.h"

namespace pitchwell {

/// The requests of several steps, as they bear on one frame.
struct FrameRequest {
  /// Around the frame's centre; as in ShiftRequest.
  std::optional<Hertz> sung;
  double pitch_ratio = 1;
  double formant_ratio = 1;
  /// The mean over the hop that ends at the centre, which is what the phases have to follow.
  double hop_pitch_ratio = 1;
};

/// Decides, frame by frame, where each part of the spectrum goes and how far its phase has turned.
///
/// Every partial moves by its own measured frequency, so chords need no pitch. Where the frame is one voice
/// at the sung pitch, the regions are its harmonics, and the turn of each is drawn toward its number times
/// the fundamental's. That keeps the shape of the wave, whose loss is what makes a vocoder sound distant.
/// Only the constructor allocates.
class VocoderPlanner {
 public:
  VocoderPlanner(const RegionFinder& finder, double hop_seconds);

  /// The next frame starts from the input's own phases.
  void reset() noexcept;
  /// Whether a frame with no shift would still differ from the input.
  bool has_turned() const noexcept { return !before_.empty(); }

  /// Divides the frame that `finder` has surveyed. False if it is noise, which is better left as it is.
  bool divide(RegionFinder& finder, const FrameRequest& request) noexcept;
  /// One move for each of the regions that divide() made.
  std::span<const RegionMove> plan(std::span<const Region> regions, const FrameRequest& request) noexcept;

 private:
  struct Track {
    int end_bin;
    float centre_bin;
    /// Output phase less input phase, from -1/2 to 1/2.
    float turns;
  };

  void follow(std::span<const Region> partials, float slip_turns_per_bin) noexcept;
  void keep_wave_shape(std::span<const Region> partials, float slip_turns_per_bin) noexcept;
  bool voice_continues() const noexcept;

  /// How far a frequency of one bin turns in a hop.
  float turns_per_bin_;
  Envelope envelope_;
  /// In bins, where the regions are harmonics.
  std::optional<float> fundamental_;
  std::optional<float> fundamental_before_;
  float fundamental_turns_ = 0;
  /// One for each region but the first and the last, which stay as they are.
  std::vector<Track> now_;
  std::vector<Track> before_;
  std::vector<float> gains_;
  std::vector<RegionMove> moves_;
};

}  // namespace pitchwell
