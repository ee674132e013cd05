#pragma once

#include <cstdint>
#include <deque>
#include <vector>

namespace pitchwell {

/// Where in the input each moment of a stretched stream comes from. That is the plain proportion, but for
/// the time around an attack: the attack comes out at its due place and at its own speed, and what lies to
/// either side makes up for it.
class TimeMap {
 public:
  TimeMap(double sample_rate_hz, double factor);

  /// Takes the next input frame's squared change from the one before, summed over the channels.
  void listen(double squared_change);

  /// How much input must have been heard before input_frame() is asked about `output_frame`.
  std::int64_t input_needed_for(std::int64_t output_frame) const noexcept;
  /// Neither the argument nor the result ever goes back.
  std::int64_t input_frame(std::int64_t output_frame) noexcept;
  /// Whether the place that input_frame() was last asked about leads up to an attack, or is in one.
  bool is_near_attack() const noexcept { return is_near_attack_; }

 private:
  double factor_;
  int cell_frames_;
  /// To each side of an attack, in output frames: how far its own speed holds, and how far it has any effect.
  double held_frames_;
  double reach_frames_;

  std::int64_t heard_frames_ = 0;
  double cell_energy_ = 0;
  /// Of the last cells, oldest first.
  std::vector<double> energies_;
  /// Input frames, and the earliest place for another.
  std::deque<double> attacks_;
  double free_from_frame_ = 0;
  bool is_near_attack_ = false;
};

}  // namespace pitchwell
