#pragma once

#include "apps/io/melody/melody_choice.h"
#include "apps/io/melody/midi_events.h"

namespace pitchwell::io {

/// Each channel of each track that has notes, in order. Throws Error for more than most_melody_parts.
std::vector<MelodyPart> list_midi_parts(const MidiEvents& file);

/// The lines of notes that may be the tune, within `choice`. Tracks or channels that take turns make one
/// line, as where each verse has a track or each note a channel. Drums count only if their channel is asked
/// for. A file or a track without notes gives one empty line.
std::vector<MelodyPart> find_midi_tunes(const MidiEvents& file, const MelodyChoice& choice);

}  // namespace pitchwell::io
