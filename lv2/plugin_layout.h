#pragma once

#include <cstdint>

namespace pitchwell::lv2 {

/// What every plugin has: its names, and audio ports from index 0 on. All are permanent.
struct PluginLayout {
  const char* uri;
  const char* name;
  /// Of the input, and of the output: 1 or 2.
  std::uint32_t channels;
  std::uint32_t output_channels = channels;

  static constexpr std::uint32_t input(std::uint32_t channel) { return channel; }
  constexpr std::uint32_t output(std::uint32_t channel) const { return channels + channel; }
  constexpr std::uint32_t after_audio() const { return channels + output_channels; }
};

}  // namespace pitchwell::lv2
