#pragma once

#include <array>
#include <cstddef>

#include "dsp/music/held_note.h"

namespace pitchwell {

/// How flat or sharp a singer is for the moment: a chance for each offset, which wanders from note to note.
/// Its numbers are those under which the notes of amateur sight-singers are likeliest.
class Lean {
 public:
  static constexpr std::size_t offset_count = 16;
  using Chances = std::array<float, offset_count>;

  /// From -0.75 to 0.75, in semitones.
  static constexpr double offset_at(std::size_t index) noexcept {
    return 0.1 * static_cast<double>(index) - 0.75;
  }
  /// At each offset, the density of notes that miss what was meant by this much.
  static Chances densities(double missed_semitones) noexcept;
  /// The share of notes that are meant for no note of the scale.
  static constexpr float stray_share = 0.1F;
  /// How far a note's likelihood is to be believed, from 0 for a blip to 1.
  static float trust(const HeldNote& note) noexcept;

  /// As for a singer of whom nothing is known.
  Lean() noexcept;

  /// Lets the time of one note pass.
  void wander() noexcept;
  /// Lets a rest pass. A breath changes nothing, and after a few seconds the singer starts afresh.
  void fade(Seconds rest) noexcept;
  /// Multiplies each chance by the likelihood of a note at that offset. Returns the sum, by which all are
  /// then divided.
  float weigh(const Chances& likelihoods) noexcept;
  /// Moves this share of the chance to where `other` has it.
  void mix(const Lean& other, float share) noexcept;
  /// Adds what was learnt from other notes, such as the later ones heard backward.
  void join(const Lean& other) noexcept;

  Interval mean() const noexcept;

 private:
  Chances chances_;
};

}  // namespace pitchwell
