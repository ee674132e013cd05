#pragma once

#include <memory>
#include <optional>
#include <utility>
#include <vector>

#include "take/analyse/contour.h"
#include "take/analyse/sounds.h"
#include "take/analyse/take_key.h"
#include "take/edit/document.h"
#include "take/edit/edited_notes.h"
#include "take/edit/melody.h"
#include "take/edit/swell.h"
#include "take/edit/take_scale.h"
#include "take/edit/time_warp.h"

namespace pitchwell {

/// What applies to the whole of a rendering.
struct RenderSettings {
  float formant_keep = 1;
  float formant_shift_semitones = 0;
  float mix = 1;
  float gain_db = 0;

  bool operator==(const RenderSettings&) const = default;
};

/// The wanted pitch over time: all that rendering needs besides the audio. It owns its data. Its times are
/// those at which the take was sung, and `warp` alone says when they are heard.
struct Plan {
  /// The pitch that comes out at a point; 0 where unvoiced.
  float wanted_hz(std::size_t point) const noexcept;
  /// The same as notes.
  std::vector<float> wanted_notes(PointRange points) const;

  Timeline timeline;
  /// The contour after `join` and `delete`; 0 where unvoiced.
  std::vector<float> sung_hz;
  /// The same as notes. Plans share it for as long as it stays the same.
  std::shared_ptr<const std::vector<float>> sung_notes;
  /// The period by which each point is shifted: sung_hz, and in a transposed take the contour's period_hz
  /// wherever no edit has deleted it.
  std::vector<float> period_hz;
  /// From the sung to the wanted pitch; exactly 0 where there is no period, or it is left alone.
  std::vector<float> shift_semitones;
  /// The notes of sung_hz, as the tuning and the edits have cut and joined them.
  std::vector<EditedNote> notes;
  /// What single notes add to the formant shift in semitones, and to a gain of 1.
  std::vector<Swell> formants;
  std::vector<Swell> gains;
  std::vector<SoundRun> sounds;
  TimeWarp warp;
  /// With Scale::automatic, the keys that they are in.
  std::vector<KeySection> keys;
  /// Where the pitch and the formants may change: in order and apart. The whole take if it is tuned, or else
  /// the edited spans.
  std::vector<FrameRange> open_ranges;
  RenderSettings render_settings;
};

/// Takes time in proportion to the take's length. The melody counts only if the document tunes the take.
/// Throws Error for an edit, notes, a key or a Scala text that is not valid.
Plan make_plan(const Contour& contour, const EditDocument& document, const Melody& melody = {});

/// Makes the same plans as make_plan(), one after another. It keeps the notes, the key and the tuning of the
/// last, so that a change to the edits alone costs little.
class Planner {
 public:
  /// The contour must outlive it unchanged.
  explicit Planner(const Contour& contour, Melody melody = {})
      : contour_(contour), melody_(std::move(melody)) {}

  Plan plan(const EditDocument& document);

 private:
  /// The pitch and the notes of the contour, as these edits have mended it.
  struct Hearing {
    std::vector<Edit> edits;
    std::shared_ptr<const std::vector<float>> sung_notes;
    TakeNotes notes;
  };
  /// A plan before the edits that change the pitch, and what it was made from.
  struct Basis {
    EditDocument document;
    TakeScale scale;
    Plan plan;
  };

  const Hearing& hear(const EditDocument& document);
  Basis make_basis(EditDocument document);

  const Contour& contour_;
  Melody melody_;
  std::optional<Hearing> hearing_;
  std::optional<Basis> basis_;
};

/// The mean of an edit's span, as the edit would find it if it came next: so `move` to this note changes
/// nothing. 0 if nothing is sung there.
double span_mean_note(const Plan& plan, const Edit& edit);

}  // namespace pitchwell
