#pragma once

#include <chrono>
#include <string>
#include <vector>

#include "apps/editor/model/backing.h"
#include "apps/editor/sound/player.h"
#include "take/edit/document.h"

namespace pitchwell::editor {

/// Plays a backing track to sing over for as long as it lives, and works out where the song lies in the
/// recording that is made meanwhile.
class Overdub {
 public:
  /// `document` is for the new take, but for the times of its song, which are those of another: playing
  /// starts at `from_seconds` of these. Its song has a backing track, which is `track`. Throws Error.
  Overdub(EditDocument document, const std::shared_ptr<const BackingAudio>& track, double from_seconds,
          const std::string& device);

  /// Throws Error if playing has failed.
  void poll();
  /// For a recording whose first sample was caught at `start`.
  EditDocument document_for(std::chrono::steady_clock::time_point start) const;

 private:
  EditDocument document_;
  std::chrono::steady_clock::time_point origin_ = std::chrono::steady_clock::now();
  double from_seconds_;
  /// Readings of how long after `origin_` the place `from_seconds_` was heard.
  std::vector<float> lateness_seconds_;
  Player player_;
};

}  // namespace pitchwell::editor
