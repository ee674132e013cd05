#pragma once

#include <mutex>
#include <string>

#include "dsp/control/choices_handover.h"
#include "lv2/state.h"

namespace pitchwell::lv2 {

/// What the audio thread tells the host and the window of the text settings.
struct TextSnapshot {
  Tuning tuning;
  PerText<std::string> texts;
  /// Why the last change was refused; empty if it was not.
  std::string error;
  /// Counts the changes that leave a session unsaved.
  unsigned edits = 0;
};

/// Owns the text settings. The worker, saving and restoring share it under a lock, which the audio thread
/// never takes: it gets snapshots. So a host may save or restore while the plugin runs.
///
/// What is refused stays as it was. The functions that change something return the cause, or empty text.
class TextStore {
 public:
  /// Reads the file, if `text` names one. Empty text unsets.
  std::string edit(TextSetting setting, std::string_view text);
  /// Reads only those files that come without contents.
  std::string restore(const TextChanges& changes);
  /// Shows an error that arose elsewhere.
  void report(const std::string& error);
  PerText<TextValue> values() const;

  /// Audio thread only. Moves on to the newest snapshot, if there is one, and gives `core` its settings.
  bool deliver(auto& core) noexcept {
    if (!snapshots_.advance()) return false;
    handover_.deliver(core);
    return true;
  }
  /// Audio thread only.
  const TextSnapshot& snapshot() const noexcept { return snapshots_.current(); }

 private:
  std::string apply(const TextChanges& changes, bool is_edit);
  void change_notes(const TextChanges& changes);
  void change_tuning(const TextChanges& changes);

  ChoicesHandover handover_;
  TripleBuffer<TextSnapshot> snapshots_;
  mutable std::mutex mutex_;
  PerText<TextValue> values_;
  /// For its texts; the settings are on ports.
  Choices choices_;
  TextSnapshot newest_;
};

}  // namespace pitchwell::lv2
