#pragma once

#include <cstdint>
#include <optional>
#include <span>

#include "dsp/correct/held_keys.h"
#include "dsp/music/allowed_notes.h"

namespace pitchwell {

/// The notes on offer at this moment, from the first of these that has any: `target`, the held MIDI keys,
/// the note list, the scale. Changes are only noted as they come, so that a flood of them costs little.
class Targets {
 public:
  /// Forgets all MIDI.
  void reset() noexcept;
  void set(const Settings& settings) noexcept;
  void set_notes(const NoteList& notes) noexcept;
  void set_tuning(const Tuning& tuning) noexcept;
  void set_heard_classes(PitchClasses classes) noexcept;
  void receive_midi(MidiMessage message) noexcept;

  /// Brings the look-ups below up to date, and tells whether their answers may have changed.
  bool refresh() noexcept { return stale_ && rebuild(); }
  /// Whether a key that counts was struck since the last call.
  bool take_strike() noexcept { return keys_.take_strike() && source_ == Source::held_notes; }

  // As in AllowedNotes. A look-up can take a microsecond, so keep the answer until refresh() says otherwise.
  std::optional<double> nearest(double note) const noexcept;
  std::optional<double> above(double note) const noexcept;
  std::optional<double> below(double note) const noexcept;

  /// The notes are a melody to sing, and not a scale to stay in.
  bool is_melody() const noexcept { return source_ == Source::target || source_ == Source::held_notes; }
  /// To add to the chosen note. It plays no part in the choice, or the wheel would only pick other notes.
  double bend_semitones() const noexcept {
    return source_ == Source::held_notes || source_ == Source::held_scale ? wheel_semitones() : 0;
  }
  double reference_semitones() const noexcept { return allowed_.reference_semitones(); }

  // For harmony voices.

  /// Changes whenever the answers of the look-ups may have.
  unsigned version() const noexcept { return version_; }
  /// above() for `direction` 1 and below() for -1, but in the scale that lies behind a melody.
  std::optional<double> next_in_scale(double note, int direction) const noexcept;
  /// Whatever `midi` is.
  const MidiKeys& held_keys() const noexcept { return keys_.sounding(); }
  double wheel_semitones() const noexcept { return keys_.bend() * bend_range_; }
  std::optional<double> note_of_key(int key) const noexcept { return allowed_.note_of_key(key); }

 private:
  enum class Source { target, held_notes, held_scale, allowed };

  bool rebuild() noexcept;
  MidiKeys keys_in_use() const noexcept;

  AllowedNotes allowed_;
  HeldKeys keys_;
  float target_ = 0;
  float bend_range_ = 2;
  MidiUse midi_ = MidiUse::notes;
  bool uses_tuning_ = false;
  int tuning_key_count_ = 12;

  unsigned version_ = 0;
  bool stale_ = true;
  Source source_ = Source::allowed;
  /// The notes of every source but Source::allowed, in any order.
  std::array<double, 128> played_{};
  std::size_t played_count_ = 0;
};

}  // namespace pitchwell
