#pragma once

#include <array>
#include <atomic>
#include <utility>

namespace pitchwell {

/// Hands the newest value from one writer to one reader; neither ever waits for the other.
///
/// Each side owns one slot and trades it for the spare. Only the writer assigns to a slot, so the value may
/// own memory and the reader still never allocates or frees.
template <typename Value>
class TripleBuffer {
 public:
  /// Writer only.
  void publish(Value value) {
    slots_[writing_] = std::move(value);
    writing_ = spare_.exchange(writing_ | fresh, std::memory_order_acq_rel) & ~fresh;
  }

  /// Reader only. Moves on to the newest value, and says whether there was one.
  bool advance() noexcept {
    if ((spare_.load(std::memory_order_relaxed) & fresh) == 0) return false;
    reading_ = spare_.exchange(reading_, std::memory_order_acq_rel) & ~fresh;
    return true;
  }

  /// Reader only.
  const Value& current() const noexcept { return slots_[reading_]; }

 private:
  static constexpr unsigned fresh = 4;

  std::atomic<unsigned> spare_{0};
  unsigned reading_ = 1;
  unsigned writing_ = 2;
  std::array<Value, 3> slots_{};
};

}  // namespace pitchwell
