#pragma once

#include <atomic>

#include "dsp/control/atomic_values.h"
#include "dsp/music/choices.h"
#include "dsp/music/midi.h"
#include "dsp/signal/triple_buffer.h"

namespace pitchwell {

/// Takes choices to an audio thread, which neither waits nor allocates for them.
///
/// Numbers travel one by one, because GStreamer's controllers set them on the audio thread itself. So a
/// delivery that overlaps a publish() may hold some of its values, and the next one holds the rest.
class ChoicesHandover {
 public:
  struct ParsedTexts {
    NoteList notes;
    Tuning tuning;
    /// For a host that names keys in place of sending MIDI.
    MidiKeys held_keys;
  };

  // Any thread.
  void set(AnyParameter parameter, float value) noexcept;
  const AtomicValues<AnyParameter, all_parameter_count>& values() const noexcept { return values_; }
  Settings settings() const noexcept { return values_.read<Settings>(); }

  // One thread at a time, and not the audio thread. Both throw Error, and hand nothing over, if the notes or
  // the tuning do not parse.
  void publish(const Choices& choices);
  /// Leaves the numbers alone.
  void publish_texts(const Choices& choices, const MidiKeys& held_keys = {});

  /// Audio thread. Passes on the news, or with `everything`, all there is, as far as `core` has the setters
  /// of an AlignedCorrector. Tells whether there was any.
  bool deliver(auto& core, bool everything = false) noexcept {
    // Numbers first, so that Scale::scala never comes ahead of its tuning.
    const bool has_numbers = (has_news_ && has_news_.exchange(false)) || everything;
    const bool has_texts = texts_.advance() || everything;
    if (has_numbers) core.set(settings());
    if constexpr (requires { core.set(VoiceSettings()); }) {
      if (has_numbers) core.set(values_.read<VoiceSettings>());
    }
    if constexpr (requires { core.set_notes(texts().notes); }) {
      if (has_texts) core.set_notes(texts().notes);
      if (has_texts) core.set_tuning(texts().tuning);
    }
    if constexpr (requires { core.hold(texts().held_keys); }) {
      if (has_texts) core.hold(texts().held_keys);
    }
    return has_numbers || has_texts;
  }
  /// Audio thread. As they were last delivered.
  const ParsedTexts& texts() const noexcept { return texts_.current(); }

 private:
  AtomicValues<AnyParameter, all_parameter_count> values_;
  std::atomic<bool> has_news_ = false;
  TripleBuffer<ParsedTexts> texts_;
  /// What `texts_` was last made from.
  Choices published_;
};

}  // namespace pitchwell
