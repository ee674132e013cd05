#pragma once

#include <lv2/state/state.h>

#include <optional>
#include <string>

#include "lv2/uris.h"

namespace pitchwell::lv2 {

/// A text setting. A file is kept whole, so that a session sounds the same when it has changed or gone.
struct TextValue {
  /// The notes, or the file's path; empty when unset.
  std::string text;
  /// The file's bytes; empty if they have yet to be read.
  std::string contents;

  bool operator==(const TextValue&) const = default;
};

/// What a state asks for. A setting with no value is to stay as it is.
using TextChanges = PerText<std::optional<TextValue>>;

/// A later version only adds keys, so every version reads every state.
inline constexpr int state_version = 1;
inline constexpr std::size_t longest_text_bytes = 8192;

LV2_State_Status write_state(const PerText<TextValue>& values, const Urids& urids,
                             LV2_State_Store_Function store, LV2_State_Handle handle);

/// A state that write_state() made, which has a version, gives every setting. Any other is a preset: it
/// gives only those that it names, so that choosing a sound keeps the song's tuning.
/// Touches no file. Throws Error for a value of the wrong type, text beyond the limit above, or a file beyond
/// most_scala_bytes.
TextChanges read_state(const Urids& urids, LV2_State_Retrieve_Function retrieve, LV2_State_Handle handle);

}  // namespace pitchwell::lv2
