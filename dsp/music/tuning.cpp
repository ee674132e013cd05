#include "dsp/music/tuning.h"

#include <type_traits>

namespace pitchwell {

// Some LV2 hosts give a worker's messages only 4096 bytes.
static_assert(std::is_trivially_copyable_v<Tuning> && sizeof(Tuning) < 4000);

std::optional<double> Tuning::note_of_key(int key) const noexcept {
  if (key < first_key || key > last_key) return std::nullopt;
  const int place = ((key - middle_key) % key_count + key_count) % key_count;
  if (semitones[place] == unmapped) return std::nullopt;
  const int repeats = (key - middle_key - place) / key_count;
  return middle_note + semitones[place] + repeats * period_semitones;
}

}  // namespace pitchwell
