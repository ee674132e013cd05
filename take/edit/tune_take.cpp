#include "take/edit/tune_take.h"

#include <algorithm>
#include <memory>

#include "dsp/correct/intonation.h"
#include "take/analyse/median.h"
#include "take/analyse/vibrato.h"
#include "take/edit/apply_edit.h"
#include "take/edit/target_path.h"

namespace pitchwell {
namespace {

/// At each voiced point, the pitch whose nearest allowed note is the target.
std::vector<float> find_centres(const TuningTask& task) {
  std::vector<float> centres = task.sung_notes;
  const double hop_seconds = task.timeline.hop_seconds();
  // Where movement is kept, only a note's own centre will do. Where it is not, the pitch is a staircase, and
  // the best steps depend on the scale.
  const bool is_staircase = task.settings[Parameter::expression] == 0 && !task.scale.notes().empty();
  // The hard effect turns a wide vibrato into a trill. Any gentler retune keeps it on the note it swings
  // around.
  const bool is_hard = task.settings[Parameter::retune] == 0;
  if (!is_staircase) {
    for (const SungNote& note : task.notes) {
      std::fill_n(centres.data() + note.points.begin, note.points.size(),
                  static_cast<float>(note.centre_note));
    }
  }
  for (const PointRange run : voiced_runs(task.sung_notes)) {
    const auto values = std::span(centres).subspan(run.begin, run.size());
    if (is_staircase) {
      if (!is_hard) std::ranges::copy(without_vibrato(values, hop_seconds), values.begin());
      std::ranges::copy(choose_targets(values, task.scale, hop_seconds), values.begin());
    }
    median_filter(values, task.document.median_centiseconds, task.timeline);
  }
  return centres;
}

}  // namespace

void tune_take(const TuningTask& task, std::span<float> shift_semitones) {
  const std::vector<float> centres = find_centres(task);
  Settings settings = task.settings;
  const auto intonation = std::make_unique<Intonation>(Seconds(task.timeline.hop_seconds()));
  intonation->set(settings);
  intonation->set_notes(task.document.note_list());
  intonation->set_tuning(task.document.tuning());
  auto change = task.melody.begin();
  for (std::size_t point = 0; point < centres.size(); ++point) {
    const double seconds = task.timeline.seconds_at(point) + task.timeline.hop_seconds() / 2;
    for (; change != task.melody.end() && change->seconds <= seconds; ++change) {
      const auto note = static_cast<float>(change->note);
      settings.set(Parameter::target, note > 0 ? note : task.settings[Parameter::target]);
      intonation->set(settings);
    }
    const bool voiced = task.sung_notes[point] > 0;
    const Wanted wanted = intonation->step({voiced, task.sung_notes[point], {}, centres[point]});
    if (!voiced) continue;
    const double shift = wanted.shift_semitones + settings[Parameter::transpose];
    shift_semitones[point] =
        static_cast<float>(std::clamp(shift, -widest_shift_semitones, widest_shift_semitones));
  }
}

}  // namespace pitchwell
