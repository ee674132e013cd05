#pragma once

// Users' settings in other programs hold these, so they are permanent.

namespace pitchwell::mic {

/// The virtual microphone, as programs record it.
inline constexpr const char* microphone_node = "pitchwell";
/// The node that listens to the real microphone.
inline constexpr const char* listening_node = "pitchwell-input";
/// The rate at which a buffer's length is given, and at which a filter-chain runs.
inline constexpr int usual_rate_hz = 48000;

}  // namespace pitchwell::mic
