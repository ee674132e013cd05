#pragma once

#include "take/audio.h"
#include "take/edit/document.h"
#include "take/edit/melody.h"

namespace pitchwell::command {

struct PluginResult {
  bool heard_pitch = false;
  /// The document's, with the key that was heard last in place of `auto`.
  Settings settings;
};

/// Runs a take through Corrector as a host would, with the latency taken off, so that the result has the
/// take's length and timing. The melody plays the `target` parameter.
PluginResult render_like_plugin(AudioSource& source, const EditDocument& document, const Melody& melody,
                                AudioSink& sink, const Progress& progress);

}  // namespace pitchwell::command
