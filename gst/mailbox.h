#pragma once

#include <array>
#include <atomic>

namespace pitchwell::gst {

/// Hands the newest value from one thread to another, and neither ever waits. Each side owns one of three
/// slots and trades it for the one in the middle.
template <typename Value>
class Mailbox {
 public:
  /// One sender at a time.
  void send(const Value& value) noexcept {
    slots_[sending_] = value;
    sending_ = middle_.exchange(sending_ | unread) & ~unread;
  }

  /// Tells whether received() has changed. One receiver at a time.
  bool receive() noexcept {
    if ((middle_.load() & unread) == 0) return false;
    receiving_ = middle_.exchange(receiving_) & ~unread;
    return true;
  }
  const Value& received() const noexcept { return slots_[receiving_]; }

 private:
  static constexpr unsigned unread = 4;

  std::array<Value, 3> slots_{};
  unsigned sending_ = 0;
  std::atomic<unsigned> middle_ = 1;
  unsigned receiving_ = 2;
};

}  // namespace pitchwell::gst
