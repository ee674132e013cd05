#pragma once

#include <array>
#include <optional>

#include "dsp/notes/features.h"
#include "dsp/signal/kernels.h"

namespace pitchwell {

/// What the centre of a tick's note will turn out to be, and the likely error of that.
struct CentreForecast {
  float note = 0;
  float spread_semitones = 1;
};

/// The learned part of the note model: a small recurrent network that forecasts centres and finds onsets, and
/// a smaller one that tells talk from singing. scripts/note_model fits them, and holds their twin.
///
/// A forecast is a mix of running means of the pitch, and the network only chooses their weights. So a steady
/// note's centre is exact whatever it says.
class NoteNetworks {
 public:
  /// After so many unvoiced ticks a *passage* is over. The next is heard afresh, and so in the same way
  /// wherever it lies; only the memory of talk lasts.
  static constexpr int rest_ticks = 32;
  static constexpr int revised_age = 2;
  static constexpr int onset_age = 20;

  struct Output {
    CentreForecast newest;
    /// For the tick revised_age before.
    CentreForecast revised;
    /// That the newest tick is one of the first eight of its note.
    float new_note_logit = 0;
    float talk_logit = 0;
  };

  void reset() noexcept;
  /// Empty between passages, where nothing is worked out.
  std::optional<Output> push(std::optional<float> note, float level_db) noexcept;
  /// That a note began onset_age ticks before the newest, which must both lie in this passage.
  float onset_logit() const noexcept;

 private:
  static constexpr int units = 64;
  static constexpr int talk_units = 32;
  static constexpr int mean_count = 3;
  static constexpr int memory_ticks = 32;

  struct Mean {
    float note = 0;
    float weight = 0;
  };
  using Memory = std::array<float, units>;

  const Memory& memory(int age) const noexcept { return memories_[(ticks_ - age) % memory_ticks]; }
  void forecast(bool is_voiced, Output& output) noexcept;

  const Kernels& kernels_ = best_kernels();
  TickFeatures features_;
  unsigned ticks_ = 0;
  int unvoiced_ticks_ = rest_ticks;
  std::array<Memory, memory_ticks> memories_{};
  std::array<Mean, mean_count> means_{};
  std::array<float, talk_units> talk_memory_{};
};

}  // namespace pitchwell
