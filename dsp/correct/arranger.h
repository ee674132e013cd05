#pragma once

#include <array>
#include <optional>

#include "dsp/correct/intonation.h"
#include "dsp/correct/voice_allocator.h"
#include "dsp/voice_settings.h"

namespace pitchwell {

/// What a harmony voice sings during one step.
struct Part {
  Pitch pitch{60};
  /// From 0, silent, to 1.
  float level = 0;
};
using Parts = std::array<Part, voice_count>;

/// Turns the corrected lead into the parts of the voices, one step at a time. Nothing allocates.
///
/// A voice sings the lead's line at a distance, and so has its expression. The distance goes by the note that
/// the lead is tuned to. When that changes, the distance changes in step with the lead's own way to the new
/// note: at once in the hard effect, as a slide in a slide, and hardly at all if the lead turns back.
class Arranger {
 public:
  explicit Arranger(Seconds step) noexcept;

  /// Forgets all but the settings.
  void reset() noexcept;
  void set(const VoiceSettings& voices) noexcept;
  bool takes_keys() const noexcept { return takers_.any(); }

  /// `wanted` and `targets` are Intonation's, for `sung`. While that has no pitch, the voices hold theirs.
  const Parts& step(const Sung& sung, const Wanted& wanted, const Targets& targets,
                    Interval transpose) noexcept;

 private:
  struct Line {
    VoiceInterval interval = VoiceInterval::off;
    /// From the lead's note to the voice's, and what is left of the change from the last such distance.
    double distance_semitones = 0;
    double left_semitones = 0;
    /// For a voice that takes keys: its key's note, if it has one, and where it is on its way there.
    std::optional<double> key_note;
    double gliding_note = 0;
  };

  void deal_keys(const Targets& targets) noexcept;
  void measure_distances(const Targets& targets) noexcept;
  void follow_expression(double away_semitones) noexcept;
  /// Returns the share of each Line::left_semitones that stays.
  double follow_lead(const Sung& sung, const Wanted& wanted, const Targets& targets) noexcept;
  Pitch pitch_on_key(Line& line, bool is_fresh, const Targets& targets) const noexcept;

  Seconds step_;
  double glide_kept_;
  VoiceAllocator allocator_;
  VoiceAllocator::Voices takers_;
  std::array<Line, voice_count> lines_{};
  Parts parts_{};
  bool is_stale_ = true;
  unsigned targets_version_ = 0;

  bool was_voiced_ = false;
  /// The lead as corrected, and the note that it is tuned to, without any bend.
  double lead_note_ = 60;
  std::optional<Pitch> target_;
  /// The nearest that the lead has been to that note since it changed.
  double nearest_semitones_ = 0;
  /// For voices on keys: the lead's movement around its note, without the slides from one to the next, and
  /// its mean square.
  double expression_semitones_ = 0;
  double swing_ = 0;
};

}  // namespace pitchwell
