#pragma once

#include <lv2/core/lv2.h>

#include <string_view>

namespace pitchwell::lv2 {

/// The data of the host's feature `uri`, or null.
template <typename Data>
Data* find_feature(const LV2_Feature* const* features, std::string_view uri) noexcept {
  for (; features != nullptr && *features != nullptr; ++features) {
    if ((*features)->URI == uri) return static_cast<Data*>((*features)->data);
  }
  return nullptr;
}

}  // namespace pitchwell::lv2
