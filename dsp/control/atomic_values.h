#pragma once

#include <array>
#include <atomic>

#include "dsp/parameter_values.h"

namespace pitchwell {

/// A value for every row of a table, which any thread may set or read without waiting. Starts at the
/// defaults, and keeps what it is given, legal or not.
template <typename Row, std::size_t count>
class AtomicValues {
 public:
  AtomicValues() noexcept { reset(); }

  void reset() noexcept {
    for (const Row row : rows_of<Row, count>) set(row, info(row).initial);
  }
  void set(Row row, float value) noexcept {
    values_[static_cast<std::size_t>(row)].store(value, std::memory_order_relaxed);
  }
  float operator[](Row row) const noexcept {
    return values_[static_cast<std::size_t>(row)].load(std::memory_order_relaxed);
  }

  /// The rows of `Values`, a ParameterValues, made legal.
  template <typename Values>
  Values read() const noexcept {
    Values values;
    for (const auto row : Values::rows) values.set(row, (*this)[row]);
    return values;
  }

 private:
  std::array<std::atomic<float>, count> values_;
};

/// The meters on their way back from an audio thread.
struct AtomicMeters : AtomicValues<Meter, meter_count> {
  void take_from(const auto& corrector) noexcept {
    for (const Meter meter : all_meters) set(meter, corrector.meter(meter));
  }
};

}  // namespace pitchwell
