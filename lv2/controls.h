#pragma once

#include <array>

#include "dsp/corrector.h"
#include "lv2/control_inputs.h"

namespace pitchwell::lv2 {

/// The control ports of a corrector.
class Controls : public ControlInputs<Parameter, parameter_count> {
 public:
  using ControlInputs::connect;
  void connect(Meter meter, float* port) noexcept { meters_[static_cast<std::size_t>(meter)] = port; }

  void write_meters(const Corrector& corrector) const noexcept {
    for (std::size_t index = 0; index < meter_count; ++index) {
      if (meters_[index] != nullptr) *meters_[index] = corrector.meter(static_cast<Meter>(index));
    }
  }

 private:
  std::array<float*, meter_count> meters_{};
};

}  // namespace pitchwell::lv2
