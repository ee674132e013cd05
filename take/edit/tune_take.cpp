#include "take/edit/tune_take.h"

#include <algorithm>
#include <memory>

#include "dsp/correct/intonation.h"
#include "take/analyse/median.h"
#include "take/edit/apply_edit.h"

namespace pitchwell {
namespace {

/// Replaces the voiced values by their running median.
std::vector<float> steadied(std::vector<float> notes, const Timeline& timeline, int centiseconds) {
  for (const PointRange run : voiced_runs(notes))
    median_filter(std::span(notes).subspan(run.begin, run.size()), centiseconds, timeline);
  return notes;
}

/// What is sung at each point, without the blips that the document's median removes.
class Singing {
 public:
  Singing(const Contour& contour, const TakeNotes& notes, const Plan& plan, int median_centiseconds)
      : contour_(contour), notes_(notes), sung_(*plan.sung_notes) {
    if (median_centiseconds < 2) return;
    centres_ = sung_;
    for (std::size_t point = 0; point < sung_.size(); ++point) {
      const std::optional<Centre>& centre = notes.centre_at(point);
      if (sung_[point] > 0 && centre) centres_[point] = static_cast<float>(centre->pitch.note);
    }
    centres_ = steadied(std::move(centres_), plan.timeline, median_centiseconds);
    pitches_ = steadied(sung_, plan.timeline, median_centiseconds);
  }

  Sung at(std::size_t point) const {
    if (sung_[point] <= 0) return {};
    Sung sung{Pitch(sung_[point]), notes_.centre_at(point), contour_.power[point]};
    if (pitches_.empty()) return sung;
    sung.steadied = Pitch(pitches_[point]);
    if (sung.centre) sung.centre->pitch = Pitch(centres_[point]);
    return sung;
  }

 private:
  const Contour& contour_;
  const TakeNotes& notes_;
  const std::vector<float>& sung_;
  std::vector<float> pitches_;
  std::vector<float> centres_;
};

}  // namespace

void tune_take(const Contour& contour, const TakeNotes& notes, const EditDocument& document,
               const Melody& melody, Plan& plan) {
  const Timeline& timeline = plan.timeline;
  const Singing singing(contour, notes, plan, document.median_centiseconds);
  std::vector<HeldNote> held;
  for (const SungNote& note : notes.notes) held.push_back(note.held);

  Settings settings = document.settings;
  if (settings.scale() == Scale::automatic) set_key(settings, {});
  const auto intonation = std::make_unique<Intonation>(Seconds(timeline.hop_seconds()));
  intonation->set(settings);
  intonation->set_notes(document.note_list());
  intonation->set_tuning(document.tuning());
  auto change = melody.begin();
  auto section = plan.keys.begin();
  std::size_t next_note = 0;
  for (std::size_t point = 0; point < plan.sung_hz.size(); ++point) {
    const double seconds = timeline.seconds_at(point) + timeline.hop_seconds() / 2;
    for (; change != melody.end() && change->seconds <= seconds; ++change) {
      settings.set(Parameter::target, change->note > 0 ? static_cast<float>(change->note)
                                                       : document.settings[Parameter::target]);
      intonation->set(settings);
    }
    for (; section != plan.keys.end() && section->start_seconds <= seconds; ++section) {
      set_key(settings, section->key.key);
      intonation->set(settings);
    }
    if (next_note < held.size() && notes.notes[next_note].points.begin == point) {
      // Notes in another key say nothing of the lean in this one.
      const auto end =
          section == plan.keys.end()
              ? notes.notes.end()
              : std::ranges::lower_bound(notes.notes, section->start_seconds, {}, &SungNote::start_seconds);
      const auto in_key =
          std::span(held).first(std::max<std::size_t>(end - notes.notes.begin(), next_note + 1));
      intonation->hear_note(held[next_note], in_key.subspan(next_note + 1));
      ++next_note;
    }
    const Wanted wanted = intonation->step(singing.at(point));
    if (plan.sung_hz[point] <= 0 && plan.period_hz[point] <= 0) continue;
    const double shift = wanted.shift.semitones + settings[Parameter::transpose];
    plan.shift_semitones[point] =
        static_cast<float>(std::clamp(shift, -widest_shift_semitones, widest_shift_semitones));
  }
}

}  // namespace pitchwell
