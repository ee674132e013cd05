#pragma once

#include <array>
#include <bit>
#include <cstddef>
#include <cstdint>

namespace pitchwell::lv2 {

/// The control ports of one table, whose rows are info(Row). It runs every block, so the usual case, no
/// change, is one pass with no branch.
template <typename Row, std::size_t count>
class ControlInputs {
 public:
  ControlInputs() noexcept {
    for (std::size_t index = 0; index < count; ++index) {
      connect(static_cast<Row>(index), nullptr);
      seen_[index] = bits(index);
    }
  }

  /// A row with no port has its default.
  void connect(Row row, const float* port) noexcept {
    ports_[static_cast<std::size_t>(row)] = port != nullptr ? port : &info(row).initial;
  }

  /// Calls `receive(row, value)` for each port that has changed. False if none has.
  bool read(const auto& receive) noexcept {
    std::uint32_t difference = 0;
#pragma GCC unroll 64
    for (std::size_t index = 0; index < count; ++index) difference |= bits(index) ^ seen_[index];
    if (difference == 0) return false;
    for (std::size_t index = 0; index < count; ++index) {
      if (bits(index) == seen_[index]) continue;
      seen_[index] = bits(index);
      receive(static_cast<Row>(index), std::bit_cast<float>(seen_[index]));
    }
    return true;
  }

 private:
  // As bits, so that a NaN equals itself.
  std::uint32_t bits(std::size_t index) const noexcept {
    return std::bit_cast<std::uint32_t>(*ports_[index]);
  }

  std::array<const float*, count> ports_{};
  std::array<std::uint32_t, count> seen_{};
};

}  // namespace pitchwell::lv2
