#pragma once

#include <span>

#include "dsp/correct/targets.h"
#include "dsp/music/lean.h"

namespace pitchwell {

/// Follows how flat or sharp the singer is against the targets.
class LeanTracker {
 public:
  /// Learns from a note, and from those after it where they are known.
  void hear(const Targets& targets, const HeldNote& note, std::span<const HeldNote> coming) noexcept;
  void rest(Seconds length) noexcept;
  void set(const Lean& lean) noexcept;

  Interval lean() const noexcept { return mean_; }

 private:
  Lean lean_;
  Interval mean_;
};

}  // namespace pitchwell
