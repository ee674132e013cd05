#pragma once

#include <span>
#include <vector>

#include "take/edit/take_scale.h"

namespace pitchwell {

/// For each point of one voiced run, the allowed note to pull it to. Seeing the whole run, it changes note
/// seldom and at the right moment: a scoop or a wobble that turns back stays with its note, and a quick slide
/// does not rest on every note that it passes. `scale` allows at least one note.
std::vector<float> choose_targets(std::span<const float> notes, const TakeScale& scale, double hop_seconds);

}  // namespace pitchwell
