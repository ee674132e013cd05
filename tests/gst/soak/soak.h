#pragma once

#include <stdexcept>
#include <string>

namespace pitchwell::test {

// Each prints what it measured, and throws at the first thing that is wrong.

/// One unbroken stream: memory stays flat, timestamps exact, and the last note as accurate as the first.
void soak_long_stream(double hours);
/// A whole pipeline through seeks, state changes and caps changes, with its output checked after each.
void soak_upheavals(int count);

inline void require(bool holds, const std::string& otherwise) {
  if (!holds) throw std::runtime_error(otherwise);
}

/// What the heap has handed out, and what the process holds in memory.
struct MemoryUse {
  static MemoryUse now();
  /// Prints the growth since `earlier`, and requires the heap's to be within `limit_kilobytes`.
  void require_flat_since(const MemoryUse& earlier, long limit_kilobytes) const;

  long heap_kilobytes = 0;
  long resident_kilobytes = 0;
};

}  // namespace pitchwell::test
