#pragma once

#include <span>
#include <vector>

namespace pitchwell {

/// The pitch of one voiced run, in notes, with each vibrato replaced by the line that it swings around.
/// Unlike a low-pass filter, this leaves slides and short notes as they are.
std::vector<float> without_vibrato(std::span<const float> notes, double hop_seconds);

}  // namespace pitchwell
