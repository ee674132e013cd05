#pragma once

#include <lv2/atom/forge.h>

#include <optional>
#include <string_view>

#include "dsp/music/tuning.h"
#include "lv2/uris.h"

// The atoms that pass between host, plugin and window. Nothing here allocates.
//
// patch:Set changes a text setting, and the plugin answers with the value that holds and the error, if any.
// patch:Get asks for them all. A `watch` object makes the plugin send TracePoints for watch_seconds, so a
// window repeats it while it is open, and one that dies costs nothing.

namespace pitchwell::lv2 {

inline constexpr double watch_seconds = 3;

/// The meters at one moment. Control ports are polled too seldom, and too unevenly, to draw a voice from.
struct TracePoint {
  float elapsed_seconds = 0;
  float pitch_hz = 0;
  float note = 0;
  float correction_cents = 0;
  float latency_ms = 0;
  /// The root and the Scale of the key that was heard; the root is -1 while there is none.
  float heard_root = -1;
  float heard_scale = 0;
  /// An Activity.
  float hearing = 0;
};

struct TextMessage {
  LV2_URID property;
  /// Points into the atom.
  std::string_view text;
};

/// The type of the object that `atom` is, or 0.
LV2_URID object_type(const LV2_Atom& atom, const Urids& urids) noexcept;

// Each is empty if `atom` is some other message, or is cut short.
std::optional<TextMessage> read_text(const LV2_Atom& atom, const Urids& urids) noexcept;
std::optional<TracePoint> read_trace(const LV2_Atom& atom, const Urids& urids) noexcept;
std::optional<Tuning> read_tuning(const LV2_Atom& atom, const Urids& urids) noexcept;

/// The most that a message takes, with its time stamp, beyond its text or its structure.
inline constexpr std::size_t message_overhead_bytes = 96;

/// An object with no properties.
void write_signal(LV2_Atom_Forge& forge, LV2_URID type) noexcept;
void write_text(LV2_Atom_Forge& forge, const Urids& urids, TextMessage message) noexcept;
void write_trace(LV2_Atom_Forge& forge, const Urids& urids, const TracePoint& point) noexcept;
void write_tuning(LV2_Atom_Forge& forge, const Urids& urids, const Tuning& tuning) noexcept;

}  // namespace pitchwell::lv2
