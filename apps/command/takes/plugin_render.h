#pragma once

#include <vector>

#include "apps/io/melody/midi_events.h"
#include "take/analyse/take_key.h"
#include "take/audio.h"
#include "take/edit/document.h"
#include "take/edit/melody.h"

namespace pitchwell::command {

struct PluginResult {
  bool heard_pitch = false;
  /// The document's, with the key that was heard last in place of `auto`.
  Settings settings;
};

/// What is played along with the document's voices.
struct Harmony {
  /// In order of time. Only their keys and the sustain pedal count.
  std::vector<io::MidiEvent> midi;
  /// If any, they take the place of the document's key.
  std::vector<KeySection> keys;
};

/// The channels that a take of so many has once it is harmonized.
constexpr int harmony_channels(int channels) noexcept {
  return channels == 1 ? 2 : channels;
}

/// Runs a take through Corrector as a host would, or with a `harmony` through Harmonizer, with the latency
/// taken off, so that the result has the take's length and timing. The melody plays the `target` parameter.
PluginResult render_like_plugin(AudioSource& source, const EditDocument& document, const Melody& melody,
                                AudioSink& sink, const Progress& progress, const Harmony* harmony = nullptr);

}  // namespace pitchwell::command
