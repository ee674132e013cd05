#pragma once

#include <algorithm>
#include <array>
#include <cmath>
#include <cstddef>

#include "dsp/parameters.h"

namespace pitchwell {

/// Clamps to the range and rounds a choice. A toggle is on above zero. NaN gives the default.
inline float legal_value(const ControlInfo& control, float value) noexcept {
  if (std::isnan(value)) return control.initial;
  if (control.kind == ValueKind::toggle) return value > 0 ? 1 : 0;
  const float clamped = std::clamp(value, control.minimum, control.maximum);
  return control.kind == ValueKind::choice ? std::round(clamped) : clamped;
}

/// The first `count` values of an enumeration, to loop over.
template <typename Row, std::size_t count>
inline constexpr std::array<Row, count> rows_of = [] {
  std::array<Row, count> all{};
  for (std::size_t index = 0; index < count; ++index) all[index] = static_cast<Row>(index);
  return all;
}();

inline constexpr auto all_meters = rows_of<Meter, meter_count>;

/// A legal value for every row of a table, which info(Row) describes. Starts at the defaults; copying does
/// not allocate.
template <typename Row, std::size_t count>
class ParameterValues {
 public:
  static constexpr auto rows = rows_of<Row, count>;

  ParameterValues() noexcept {
    for (const Row row : rows) values_[static_cast<std::size_t>(row)] = info(row).initial;
  }

  void set(Row row, float value) noexcept {
    values_[static_cast<std::size_t>(row)] = legal_value(info(row), value);
  }

  float operator[](Row row) const noexcept { return values_[static_cast<std::size_t>(row)]; }
  bool is_on(Row row) const noexcept { return (*this)[row] != 0; }
  /// A choice, as its enumeration.
  template <typename Choice>
  Choice as(Row row) const noexcept {
    return static_cast<Choice>(static_cast<int>((*this)[row]));
  }

  bool operator==(const ParameterValues&) const = default;

 private:
  std::array<float, count> values_{};
};

}  // namespace pitchwell
