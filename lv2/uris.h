#pragma once

#include <lv2/urid/urid.h>

#include <array>
#include <cstddef>
#include <optional>

namespace pitchwell::lv2 {

/// The settings that are text, and so are patch parameters rather than ports.
enum class TextSetting { scala_file, keymap_file, notes };
inline constexpr std::array text_settings{TextSetting::scala_file, TextSetting::keymap_file,
                                          TextSetting::notes};

/// A value for each TextSetting.
template <typename Value>
struct PerText {
  std::array<Value, text_settings.size()> values{};

  constexpr Value& operator[](TextSetting setting) { return values[static_cast<std::size_t>(setting)]; }
  constexpr const Value& operator[](TextSetting setting) const {
    return values[static_cast<std::size_t>(setting)];
  }
  bool operator==(const PerText&) const = default;
};

constexpr bool is_file(TextSetting setting) {
  return setting != TextSetting::notes;
}

// Every URI here is permanent.
inline constexpr PerText<const char*> text_uris{
    {"urn:pitchwell:scala-file", "urn:pitchwell:keymap-file", "urn:pitchwell:notes"}};
/// A readable parameter: why the last text setting was refused, or empty.
inline constexpr const char* error_uri = "urn:pitchwell:error";
inline constexpr const char* ui_uri = "urn:pitchwell:ui";

/// The host's numbers for the URIs that the plugin and its window use.
struct Urids {
  Urids() = default;
  explicit Urids(const LV2_URID_Map& map);

  std::optional<TextSetting> text_setting(LV2_URID property) const noexcept;

  LV2_URID atom_chunk = 0;
  LV2_URID atom_event_transfer = 0;
  LV2_URID atom_int = 0;
  LV2_URID atom_object = 0;
  LV2_URID atom_path = 0;
  LV2_URID atom_sequence = 0;
  LV2_URID atom_string = 0;
  LV2_URID atom_urid = 0;
  LV2_URID midi_event = 0;
  LV2_URID patch_get = 0;
  LV2_URID patch_set = 0;
  LV2_URID patch_property = 0;
  LV2_URID patch_value = 0;
  LV2_URID state_changed = 0;
  LV2_URID error = 0;
  // Between the plugin and its window; see messages.h.
  LV2_URID watch = 0;
  LV2_URID trace = 0;
  LV2_URID tuning = 0;
  // In saved state only; see state.h.
  LV2_URID state_version = 0;
  LV2_URID scala_contents = 0;
  LV2_URID keymap_contents = 0;
  PerText<LV2_URID> text;
};

}  // namespace pitchwell::lv2
