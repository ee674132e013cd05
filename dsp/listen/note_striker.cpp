#include "dsp/listen/note_striker.h"

#include <algorithm>
#include <cmath>

namespace pitchwell {
namespace {

// These were chosen on the takes that `scripts/listener-benchmark voice` does not score.

/// A shorter gap is a slip of the detector, or a consonant, and the key stays down through it.
constexpr double ending_pause_seconds = 0.05;

/// A key that turns out to be this far from its note is mended. A singer between two keys keeps one.
constexpr double wrong_key_semitones = 0.8;
/// Centres this near are one note sung again, though their keys may differ.
constexpr double same_note_semitones = 0.5;
/// About 1 dB.
constexpr float risen_ratio = 1.3F;

/// The spread of a centre that is struck once the wait is over. A less certain one has to wait on, and for
/// each further wait this much more will do.
constexpr double settled_semitones = 0.22;
constexpr double yielding_semitones = 0.2;

}  // namespace

bool NoteStriker::push(const std::optional<NoteEstimate>& note, float power, Seconds wait) noexcept {
  pause_seconds_ = note ? 0 : pause_seconds_ + spacing_seconds_;
  if (pause_seconds_ > ending_pause_seconds) key_.reset();
  if (!note) return false;
  if (note->onset != onset_) {
    onset_ = note->onset;
    is_struck_ = false;
    trough_power_ = power;
  }
  const auto& [centre, spread] = note->centre;
  const bool is_wrong =
      key_ && spread.semitones < settled_semitones && std::abs(centre.note - *key_) > wrong_key_semitones;
  if (is_struck_ && !is_wrong) return false;
  trough_power_ = std::min(trough_power_, power);
  risen_seconds_ = power > risen_ratio * trough_power_ ? risen_seconds_ + spacing_seconds_ : 0;
  const auto key = static_cast<int>(std::lround(centre.note));
  // The same key is struck again for a new syllable, and so with its vowel.
  const bool is_same = key_ && !is_wrong && std::abs(centre.note - struck_note_) < same_note_semitones;
  const double waits = (is_same || key == key_ ? risen_seconds_ : note->known.value) / wait.value;
  if (waits < 1 || spread.semitones > settled_semitones + yielding_semitones * (waits - 1)) return false;
  is_struck_ = true;
  struck_note_ = centre.note;
  key_ = key;
  return true;
}

}  // namespace pitchwell
