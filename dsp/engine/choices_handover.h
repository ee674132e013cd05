#pragma once

#include <utility>

#include "dsp/harmonizer.h"
#include "dsp/music/choices.h"
#include "dsp/signal/triple_buffer.h"

namespace pitchwell {

/// Choices, where there are harmony voices too.
struct HarmonyChoices : Choices {
  bool operator==(const HarmonyChoices&) const = default;

  VoiceSettings voices;
};

/// Takes choices from one thread at a time to an audio thread, which neither waits nor allocates for them.
class ChoicesHandover {
 public:
  /// Throws Error, and hands nothing over, if the notes or the tuning do not parse.
  void publish(const HarmonyChoices& choices) {
    if (choices.notes != given_.notes || choices.scala != given_.scala || choices.keymap != given_.keymap)
      newest_ = {{}, {}, choices.note_list(), choices.tuning(), newest_.texts_version + 1};
    newest_.settings = choices.settings;
    newest_.voices = choices.voices;
    given_ = choices;
    handed_.publish(newest_);
  }

  /// Audio thread only. Passes on the news, or with `everything`, all there is.
  void deliver(Harmonizer& core, bool everything = false) noexcept {
    if (!handed_.advance() && !everything) return;
    const Parsed& parsed = handed_.current();
    core.set(parsed.settings);
    core.set(parsed.voices);
    if (std::exchange(delivered_version_, parsed.texts_version) == parsed.texts_version && !everything)
      return;
    core.set_notes(parsed.notes);
    core.set_tuning(parsed.tuning);
  }

 private:
  struct Parsed {
    Settings settings;
    VoiceSettings voices;
    NoteList notes;
    Tuning tuning;
    unsigned texts_version = 0;
  };

  HarmonyChoices given_;
  Parsed newest_;
  TripleBuffer<Parsed> handed_;
  unsigned delivered_version_ = 0;
};

}  // namespace pitchwell
