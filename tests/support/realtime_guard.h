#pragma once

namespace pitchwell::test {

/// Counts what an audio thread must not do, on this thread, from construction on. It sits below malloc and
/// pthread_mutex_lock, so it also sees what C libraries do. Read it before asserting, which may allocate.
class RealtimeGuard {
 public:
  RealtimeGuard() noexcept;

  /// Calls that take or give back memory.
  long allocations() const noexcept;
  /// Always 0 under ThreadSanitizer, which needs the mutex functions for itself.
  long locks() const noexcept;
  long violations() const noexcept { return allocations() + locks(); }

  static bool counts_locks() noexcept;

 private:
  long allocations_before_;
  long locks_before_;
};

}  // namespace pitchwell::test
