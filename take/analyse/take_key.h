#pragma once

#include <optional>
#include <span>
#include <vector>

#include "dsp/music/key.h"
#include "take/analyse/contour.h"
#include "take/analyse/notes.h"
#include "take/audio.h"

namespace pitchwell {

struct TakeKey {
  Key key;
  Key runner_up;
  /// From 0 to 1.
  double confidence = 0;
  /// The A4 that the take is tuned to.
  double reference_hz = 440;
};

/// A part of a take in one key. It lasts until the next begins.
struct KeySection {
  double start_seconds = 0;
  TakeKey key;
};

/// The keys of a solo voice, in order and from time 0; none if no note is held. Notes are named as they are
/// with A4 at `usual_reference_hz`.
std::vector<KeySection> find_key_sections(std::span<const SungNote> notes, double usual_reference_hz);
/// That of the longest section, of which there is at least one.
TakeKey main_key(std::span<const KeySection> sections, double take_seconds);

/// The main key of a solo voice, from its notes; empty if nothing is sung. Notes are named as they are with
/// A4 at `usual_reference_hz`, and the reference that is found lies within a quarter tone of that.
std::optional<TakeKey> find_take_key(const Contour& contour, double usual_reference_hz = 440);

/// The key of a voice or a backing track, in one pass: from the notes if it is one voice, and otherwise from
/// chroma. Empty if it holds no pitch. Throws as analyse_take() does.
std::optional<TakeKey> find_take_key(AudioSource& source, const Progress& progress = {});

}  // namespace pitchwell
