#pragma once

#include <optional>
#include <vector>

#include "take/analyse/notes.h"
#include "take/formats/melody_parts.h"

namespace pitchwell {

/// No search moves a melody further in time.
inline constexpr double widest_offset_seconds = 600;

/// How to lay a melody over a take. What is left empty is found from the singing.
struct FitOptions {
  /// Added to the melody's times.
  std::optional<double> offset_seconds = 0;
  /// Both are added to its notes.
  std::optional<double> semitones = 0;
  std::optional<int> octaves = 0;
};

struct MelodyFit {
  double offset_seconds = 0;
  /// With the octaves.
  double semitones = 0;
  /// The share of the sung time in which the voice is on the moved melody's note, in any octave.
  double agreement = 0;
  /// The share of the sung time in which the moved melody has a note at all.
  double coverage = 0;
  /// How far the moved melody lies above the voice: the median, in semitones.
  double height_semitones = 0;
};

/// Where the melody agrees best with the singing; of places that are as good, the one that moves it least.
MelodyFit fit_melody(const std::vector<SungNote>& sung, const Melody& melody, const FitOptions& options);

/// A note that would leave the MIDI range becomes a rest.
Melody moved(Melody melody, const MelodyFit& fit);

struct ChosenPart {
  std::size_t index = 0;
  MelodyFit fit;
};

/// The part that the take is most likely a performance of. Readings are passed over only for a clear reason.
ChosenPart choose_part(const std::vector<SungNote>& sung, const MelodyParts& file, const FitOptions& options);

inline constexpr double poor_agreement = 0.4;
/// Fewer match or miss by chance.
inline constexpr std::size_t fewest_telling_notes = 8;

/// Where a melody that matches poorly, as in `fit`, would match well, if anywhere.
std::optional<ChosenPart> find_better_fit(const std::vector<SungNote>& sung, const MelodyParts& file,
                                          const MelodyFit& fit);

}  // namespace pitchwell
