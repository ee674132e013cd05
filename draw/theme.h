#pragma once

#include <cstdint>

namespace pitchwell::draw {

/// Each part from 0 to 1, not premultiplied.
struct Colour {
  double red = 0;
  double green = 0;
  double blue = 0;
  double alpha = 1;

  constexpr Colour faded(double opacity) const noexcept { return {red, green, blue, alpha * opacity}; }
  /// `share` of the way to `other`.
  constexpr Colour toward(Colour other, double share) const noexcept {
    return {red + (other.red - red) * share, green + (other.green - green) * share,
            blue + (other.blue - blue) * share, alpha + (other.alpha - alpha) * share};
  }
};

/// From 0xRRGGBB.
constexpr Colour rgb(std::uint32_t code) noexcept {
  return {((code >> 16) & 255) / 255.0, ((code >> 8) & 255) / 255.0, (code & 255) / 255.0};
}

/// The one look of every picture and window.
namespace theme {

inline constexpr Colour background = rgb(0x12151a);
inline constexpr Colour panel = rgb(0x1b1f27);
inline constexpr Colour raised = rgb(0x2a303c);
inline constexpr Colour outline = rgb(0x39414f);
inline constexpr Colour text = rgb(0xe3e8ef);
inline constexpr Colour dim_text = rgb(0x8f9aab);

inline constexpr Colour lane_outside_scale = rgb(0x15181e);
inline constexpr Colour lane_in_scale = rgb(0x222832);
inline constexpr Colour lane_of_root = rgb(0x263441);
inline constexpr Colour grid = rgb(0xffffff).faded(0.06);
inline constexpr Colour white_key = rgb(0xd5dae2);
inline constexpr Colour black_key = rgb(0x1d2129);

inline constexpr Colour sung = rgb(0x98a1ae);
inline constexpr Colour corrected = rgb(0x3ddbc6);
inline constexpr Colour waveform = rgb(0x56647a);
/// Selections, held keys and whatever else is in hand.
inline constexpr Colour highlight = rgb(0xffb648);
/// Errors, and pitch that is far off.
inline constexpr Colour alarm = rgb(0xff6b6b);

inline constexpr const char* font_family = "sans-serif";
inline constexpr double label_size = 10;
inline constexpr double title_size = 13;

}  // namespace theme
}  // namespace pitchwell::draw
