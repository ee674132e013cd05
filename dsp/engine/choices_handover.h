#pragma once

#include <utility>

#include "dsp/music/choices.h"
#include "dsp/signal/triple_buffer.h"

namespace pitchwell {

/// Takes Choices from one thread at a time to an audio thread, which neither waits nor allocates for them.
class ChoicesHandover {
 public:
  /// Throws Error, and hands nothing over, if the notes or the tuning do not parse.
  void publish(const Choices& choices) {
    if (choices.notes != given_.notes || choices.scala != given_.scala || choices.keymap != given_.keymap)
      newest_ = {{}, choices.note_list(), choices.tuning(), newest_.texts_version + 1};
    newest_.settings = choices.settings;
    given_ = choices;
    handed_.publish(newest_);
  }

  /// Audio thread only. Passes the news to something with the setters of a Corrector, or with `everything`,
  /// all there is.
  template <typename Core>
  void deliver(Core& core, bool everything = false) noexcept {
    if (!handed_.advance() && !everything) return;
    const Parsed& parsed = handed_.current();
    core.set(parsed.settings);
    if (std::exchange(delivered_version_, parsed.texts_version) == parsed.texts_version && !everything)
      return;
    core.set_notes(parsed.notes);
    core.set_tuning(parsed.tuning);
  }

 private:
  struct Parsed {
    Settings settings;
    NoteList notes;
    Tuning tuning;
    unsigned texts_version = 0;
  };

  Choices given_;
  Parsed newest_;
  TripleBuffer<Parsed> handed_;
  unsigned delivered_version_ = 0;
};

}  // namespace pitchwell
