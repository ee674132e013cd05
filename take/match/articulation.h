#pragma once

#include <array>
#include <span>
#include <vector>

#include "take/analyse/contour.h"

namespace pitchwell {

/// How a take is sung from moment to moment, in terms that another singer on other notes shares: the loudness
/// and the broad shape of the spectrum, how both change, and how the pitch moves about its mean of the
/// moment.
struct Articulation {
  static constexpr double hop_seconds = 0.005;
  /// Scaled so that their plain distance says how unlike two moments are.
  using Moment = std::array<float, 18>;

  std::vector<Moment> moments;
};

/// `notes` are the take's pitch at the points of `timeline`, and 0 where unvoiced. Throws Cancelled.
Articulation hear_articulation(const AudioStore& take, const Timeline& timeline, std::span<const float> notes,
                               const Progress& progress = {});

}  // namespace pitchwell
