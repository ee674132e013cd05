#pragma once

#include <functional>
#include <span>
#include <vector>

#include "take/edit/plan.h"
#include "take/edit/tempo.h"

namespace pitchwell {

/// Where a part of the take is to be heard. What lies between its ends goes with them.
struct Placement {
  Anchor start;
  Anchor end;
  /// If not, the end is only a wish, which gives way as a neighbour does.
  bool holds_end = true;
};

/// The `warp` edits that put parts of a take in their places, or as near as there is room. The parts are in
/// order and do not overlap.
///
/// What lies beside them gives way, the nearest first: pauses as far as they last, and vowels to half or
/// twice their sung length. Consonants and breaths only move.
///
/// `tell_shortfall` gets each end that could not go all the way, with where it went.
std::vector<Edit> retime(const Plan& plan, std::span<const Placement> placements,
                         const std::function<void(const Anchor&)>& tell_shortfall = {});

/// Moves the start of each note that starts within `points` toward its nearest line of a grid, by `strength`
/// from 0 to 1. Of several notes at one line, the nearest moves; blips do not.
std::vector<Placement> place_on_grid(const Plan& plan, std::span<const PointRange> points, const Bars& bars,
                                     int division, double strength);

/// Appends `warps`, and takes out the earlier ones that they leave no trace of.
void add_warps(std::vector<Edit>& edits, std::span<const Edit> warps);

}  // namespace pitchwell
