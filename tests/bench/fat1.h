#pragma once

#include <lilv/lilv.h>
#include <lv2/atom/atom.h>

#include <cstddef>
#include <memory>
#include <vector>

namespace pitchwell::test {

/// The peer that costs are compared with: x42 Autotune, tuning hard to the chromatic scale.
class Fat1 {
 public:
  /// Null if the plugin is not installed.
  static std::unique_ptr<Fat1> load(double rate_hz);

  Fat1(const LilvPlugin* plugin, LilvInstance* instance);
  ~Fat1();
  Fat1(const Fat1&) = delete;
  Fat1& operator=(const Fat1&) = delete;

  /// Takes the first channel only.
  void process(const float* const* input, float* const* output, std::size_t frames) noexcept;

 private:
  LilvInstance* instance_;
  std::vector<float> controls_;
  LV2_Atom_Sequence no_midi_{};
  std::uint32_t input_port_ = 0;
  std::uint32_t output_port_ = 0;
};

}  // namespace pitchwell::test
