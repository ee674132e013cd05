#pragma once

#include <span>
#include <string>

#include "take/formats/melody_parts.h"

namespace pitchwell::io {

/// Which of a file's parts the user wants. By default any may be the tune.
struct MelodyChoice {
  /// Empty or "auto"; "all" to merge the tracks; numbers with commas, to merge those; or a piece of a name.
  std::string tracks;
  /// Counts from 1; 0 is any.
  int channel = 0;

  /// Whether what is chosen makes one line of notes, and does not leave a choice to the take.
  bool merges() const;
};

/// Such as `track 2 "Lead" (channel 1)`.
std::string describe(const MelodyPart& part);
/// The first few of them, on one line.
std::string describe(std::span<const MelodyPart> parts);

/// The parts that `choice` allows. Throws Error, which lists the parts, if there is none.
std::vector<MelodyPart> filter_parts(std::span<const MelodyPart> parts, const MelodyChoice& choice);

}  // namespace pitchwell::io
