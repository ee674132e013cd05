#include <algorithm>

#include "dsp/music/pitch.h"
#include "dsp/music/scala.h"

namespace pitchwell {
namespace {

double semitones_of_degree(const ScalaScale& scale, int degree) {
  const auto count = static_cast<int>(scale.semitones.size());
  const int place = (degree % count + count) % count;
  const int repeats = (degree - place) / count;
  return repeats * scale.semitones.back() + (place == 0 ? 0 : scale.semitones[place - 1]);
}

/// An unmapped key counts as lying evenly between its mapped neighbours, so that it can be the reference.
double note_at_or_around(const Tuning& tuning, int key) {
  int lower_key = key;
  int upper_key = key;
  while (!tuning.note_of_key(lower_key) && key - lower_key < tuning.key_count) --lower_key;
  while (!tuning.note_of_key(upper_key) && upper_key - key < tuning.key_count) ++upper_key;
  const double lower = tuning.note_of_key(lower_key).value_or(0);
  const double upper = tuning.note_of_key(upper_key).value_or(0);
  return lower + (upper - lower) * (key - lower_key) / std::max(upper_key - lower_key, 1);
}

}  // namespace

Tuning make_tuning(const ScalaScale& scale, const std::optional<Keymap>& keymap) {
  Tuning tuning;
  tuning.semitones = {};
  const bool is_linear = !keymap || keymap->degrees.empty();
  tuning.key_count = static_cast<int>(is_linear ? scale.semitones.size() : keymap->degrees.size());
  for (int place = 0; place < tuning.key_count; ++place) {
    const std::optional<int> degree = is_linear ? place : keymap->degrees[place];
    tuning.semitones.at(place) =
        degree ? static_cast<float>(semitones_of_degree(scale, *degree)) : Tuning::unmapped;
  }
  const bool has_own_period = !is_linear && keymap->period_degree > 0;
  tuning.period_semitones =
      has_own_period ? semitones_of_degree(scale, keymap->period_degree) : scale.semitones.back();
  if (!keymap) return tuning;

  tuning.follows_root = false;
  tuning.middle_key = keymap->middle_key;
  tuning.middle_note += note_from_hz(keymap->reference_hz) - note_at_or_around(tuning, keymap->reference_key);
  // A voice does not stop where MIDI does: 128 keys of a fine scale span only two or three octaves.
  if (keymap->first_key > 0) tuning.first_key = keymap->first_key;
  if (keymap->last_key < 127) tuning.last_key = keymap->last_key;
  return tuning;
}

}  // namespace pitchwell
