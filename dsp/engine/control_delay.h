#pragma once

#include <array>
#include <cstdint>
#include <span>

#include "dsp/settings.h"

namespace pitchwell {

/// The settings at each of the latest steps. They are given with the input, but must act when that input is
/// played, or a melody would run ahead of the voice by the latency.
class SettingsDelay {
 public:
  /// More steps than the longest latency has.
  static constexpr int length = 64;

  struct Entry {
    Settings settings;
    /// Differs whenever the settings do, so that a reader can skip the work of a change.
    std::uint32_t version = 0;
  };

  void fill(const Entry& entry) noexcept { entries_.fill(entry); }
  void record(std::int64_t step, const Entry& entry) noexcept {
    Entry& slot = entries_[step & (length - 1)];
    if (slot.version != entry.version) slot = entry;
  }
  const Entry& at(std::int64_t step) const noexcept { return entries_[step & (length - 1)]; }

 private:
  std::array<Entry, length> entries_{};
};

/// MIDI messages that wait for the input at which they were given to be played.
class MidiDelay {
 public:
  void reset() noexcept { count_ = 0; }
  bool full() const noexcept { return count_ == capacity; }
  bool has_due(double frame) const noexcept {
    return count_ > 0 && static_cast<double>(events_[first_].frame) <= frame;
  }

  /// There must be room, and the message must be 1 to 3 bytes long.
  void push(std::int64_t frame, std::span<const std::uint8_t> message) noexcept {
    Event& event = events_[(first_ + count_++) % capacity];
    event.frame = frame;
    event.size = static_cast<std::uint8_t>(message.size());
    for (std::size_t index = 0; index < message.size(); ++index) event.bytes[index] = message[index];
  }

  /// The oldest message, which lasts until the next push().
  std::span<const std::uint8_t> pop() noexcept {
    const Event& event = events_[first_];
    first_ = (first_ + 1) % capacity;
    --count_;
    return {event.bytes.data(), event.size};
  }

 private:
  static constexpr int capacity = 512;

  struct Event {
    std::int64_t frame;
    std::array<std::uint8_t, 3> bytes;
    std::uint8_t size;
  };

  std::array<Event, capacity> events_{};
  int first_ = 0;
  int count_ = 0;
};

}  // namespace pitchwell
