#pragma once

#include <cstdint>

#if defined(__x86_64__)
#include <xmmintrin.h>
#endif

namespace pitchwell {

/// While one lives, this thread treats denormal numbers as zero. They are up to a hundred times slower, a
/// decaying filter ends in them, and few hosts switch them off.
class FlushDenormals {
 public:
  FlushDenormals() noexcept : saved_(read()) {
    if ((saved_ & flush_bits) != flush_bits) write(saved_ | flush_bits);
  }
  ~FlushDenormals() {
    if ((saved_ & flush_bits) != flush_bits) write(saved_);
  }
  FlushDenormals(const FlushDenormals&) = delete;
  FlushDenormals& operator=(const FlushDenormals&) = delete;

 private:
#if defined(__x86_64__)
  static constexpr std::uint64_t flush_bits = 0x8040;
  static std::uint64_t read() noexcept {
    return _mm_getcsr();
  }
  static void write(std::uint64_t bits) noexcept {
    _mm_setcsr(static_cast<unsigned>(bits));
  }
#elif defined(__aarch64__)
  static constexpr std::uint64_t flush_bits = 1U << 24;
  static std::uint64_t read() noexcept {
    std::uint64_t bits = 0;
    asm volatile("mrs %0, fpcr" : "=r"(bits));
    return bits;
  }
  static void write(std::uint64_t bits) noexcept {
    asm volatile("msr fpcr, %0" : : "r"(bits) : "memory");
  }
#else
  static constexpr std::uint64_t flush_bits = 0;
  static std::uint64_t read() noexcept {
    return 0;
  }
  static void write(std::uint64_t /*bits*/) noexcept {}
#endif

  std::uint64_t saved_;
};

}  // namespace pitchwell
