#pragma once

#include <span>
#include <vector>

#include "take/analyse/contour.h"

namespace pitchwell {

/// What a part of a take is, as far as a change of its length goes. Breaths and the first and last periods of
/// a phrase count as consonants: none of them sounds right at another length.
enum class Sound { vowel, consonant, pause };

struct SoundRun {
  FrameRange range;
  Sound sound = Sound::pause;
};

/// Divides the whole take, in order. `hz` is the contour's own, or a Plan's sung_hz.
std::vector<SoundRun> find_sounds(const Contour& contour, const std::vector<float>& hz);

/// The runs that overlap `range`, cut to it.
std::vector<SoundRun> sounds_within(std::span<const SoundRun> sounds, FrameRange range);

/// How much of each sound some runs hold.
struct SoundFrames {
  explicit SoundFrames(std::span<const SoundRun> runs) noexcept;

  double vowel = 0;
  double consonant = 0;
  double pause = 0;
};

}  // namespace pitchwell
