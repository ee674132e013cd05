#pragma once

#include <span>
#include <string_view>

namespace pitchwell {

struct PresetSource {
  std::string_view name;
  std::string_view text;
};

/// The files under presets/. The build writes this function, with embed.py.
std::span<const PresetSource> preset_sources() noexcept;

}  // namespace pitchwell
