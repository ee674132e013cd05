#pragma once

#include <array>
#include <cstdint>

namespace pitchwell {

/// The settings at each of the latest steps. They are given with the input, but must act when that input is
/// played, or a melody would run ahead of the voice by the latency.
template <typename Values>
class SettingsDelay {
 public:
  /// More steps than the longest latency has.
  static constexpr int length = 512;

  struct Entry {
    Values settings;
    /// Differs whenever the settings do, so that a reader can skip the work of a change.
    std::uint32_t version = 0;
  };

  void set(const Values& settings) noexcept {
    if (settings != newest_.settings) newest_ = {settings, newest_.version + 1};
  }
  const Entry& newest() const noexcept { return newest_; }

  /// At the start of each step. What is recorded for step 0 also holds before it.
  void record(std::int64_t step) noexcept {
    if (step == 0) entries_.fill(newest_);
    Entry& slot = entries_[step & (length - 1)];
    if (slot.version != newest_.version) slot = newest_;
  }
  const Entry& at(std::int64_t step) const noexcept { return entries_[step & (length - 1)]; }

 private:
  Entry newest_;
  std::array<Entry, length> entries_{};
};

/// Values that wait for the input at which they were given to be played.
template <typename Value, int capacity>
class EventDelay {
 public:
  /// `act` takes a value. In a flood the oldest acts early, since dropping one could leave a key held for
  /// good.
  template <typename Act>
  void push(std::int64_t frame, const Value& value, const Act& act) noexcept {
    if (count_ == capacity) release_one(act);
    Event& event = events_[(first_ + count_++) % capacity];
    event.frame = frame;
    event.value = value;
  }

  /// Acts on all that was given up to `frame`.
  template <typename Act>
  void release(double frame, const Act& act) noexcept {
    while (count_ > 0 && static_cast<double>(events_[first_].frame) <= frame) release_one(act);
  }

 private:
  struct Event {
    std::int64_t frame;
    Value value;
  };

  template <typename Act>
  void release_one(const Act& act) noexcept {
    act(events_[first_].value);
    first_ = (first_ + 1) % capacity;
    --count_;
  }

  std::array<Event, capacity> events_{};
  int first_ = 0;
  int count_ = 0;
};

}  // namespace pitchwell
