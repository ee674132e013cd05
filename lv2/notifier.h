#pragma once

#include <cstdint>

#include "lv2/messages.h"
#include "lv2/text_store.h"

namespace pitchwell::lv2 {

/// Fills the notify port, on the audio thread. What does not fit in one block waits for the next.
class Notifier {
 public:
  /// Sends nothing.
  Notifier() = default;
  Notifier(LV2_URID_Map& map, const Urids& urids) noexcept;

  /// Starts a block. `port` may be null, or hold something that is no buffer for atoms.
  void begin(LV2_Atom_Sequence* port) noexcept;

  /// Has flush() send every text setting, the error and the tuning.
  void announce() noexcept { due_ |= all_values; }
  void announce_unsaved() noexcept { due_ |= unsaved; }
  /// `cause` is a literal. It is sent once, in place of the snapshot's.
  void announce_error(const char* cause) noexcept;

  /// `frame` never goes back within a block. A point that does not fit is dropped.
  void send(std::uint32_t frame, const TracePoint& point) noexcept;
  void flush(std::uint32_t frame, const TextSnapshot& snapshot) noexcept {
    if (due_ != 0) send_due(frame, snapshot);
  }

 private:
  // The bits below these stand for the text settings.
  enum Due : unsigned { error = 8, tuning = 16, all_values = 31, unsaved = 32 };
  static_assert(1U << text_settings.size() == error);

  void send_due(std::uint32_t frame, const TextSnapshot& snapshot) noexcept;
  bool start_event(std::uint32_t frame, std::size_t bytes) noexcept;
  bool start_if_due(unsigned bit, std::uint32_t frame, std::size_t bytes) noexcept;

  Urids urids_;
  LV2_Atom_Forge forge_{};
  LV2_Atom_Forge_Frame sequence_{};
  bool is_open_ = false;
  unsigned due_ = 0;
  const char* own_error_ = nullptr;
};

}  // namespace pitchwell::lv2
