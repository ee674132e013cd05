#pragma once

#include <algorithm>
#include <string>
#include <string_view>

namespace pitchwell {

/// A control's name where only an identifier will do, as for an LV2 port: "min-pitch" gives "min_pitch".
inline std::string symbol_of(std::string_view name) {
  std::string symbol(name);
  std::replace(symbol.begin(), symbol.end(), '-', '_');
  return symbol;
}

}  // namespace pitchwell
