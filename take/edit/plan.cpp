#include "take/edit/plan.h"

#include <algorithm>
#include <cmath>
#include <map>
#include <string>

#include "dsp/error.h"
#include "take/edit/apply_edit.h"
#include "take/edit/note_edits.h"
#include "take/edit/tune_take.h"

namespace pitchwell {
namespace {

bool is_tuned(const EditDocument& document) {
  return document.tune && document.settings.is_on(Parameter::enabled);
}

RenderSettings render_settings_of(const EditDocument& document) {
  const Settings& settings = document.settings;
  if (!is_tuned(document)) return {.formant_keep = settings[Parameter::formant_keep]};
  return {settings[Parameter::formant_keep], settings[Parameter::formant_shift], settings[Parameter::mix],
          settings[Parameter::gain]};
}

bool cuts_notes(EditKind kind) {
  return kind == EditKind::split || kind == EditKind::merge || kind == EditKind::boundary;
}

/// The document without what a Basis does not depend on.
EditDocument before_edits(EditDocument document, bool has_melody) {
  std::erase_if(document.edits, [has_melody, tunes = is_tuned(document)](const Edit& edit) {
    return !mends_contour(edit.kind) && !(tunes && cuts_notes(edit.kind)) &&
           !(has_melody && edit.kind == EditKind::warp);
  });
  document.song = {};
  return document;
}

void check_edits(const std::vector<Edit>& edits) {
  for (std::size_t index = 0; index < edits.size(); ++index) {
    try {
      check_edit(edits[index]);
    } catch (const Error& error) {
      throw Error("edit " + std::to_string(index + 1) + ": " + error.what());
    }
  }
}

/// The edit's own key, or in a take that changes key, the one in which it starts; otherwise empty.
std::string key_text_for(const Edit& edit, const EditDocument& document, const Plan& plan) {
  if (!edit.key.empty() || plan.keys.size() < 2 || !document.notes.empty()) return edit.key;
  const auto next = std::ranges::upper_bound(plan.keys, edit.start_seconds, {}, &KeySection::start_seconds);
  return key_name(std::prev(next)->key.key);
}

/// The scale of an edit that names its own key.
TakeScale scale_in_key(const Contour& contour, EditDocument document, std::string_view key_text) {
  set_key(document.settings, parse_key(key_text));
  document.notes.clear();
  return {document, resolved_settings(contour, document)};
}

std::vector<float> mended(std::vector<float> hz, std::span<const Edit> mends, const Timeline& timeline) {
  for (const Edit& edit : mends) mend_contour(edit, timeline, hz);
  return hz;
}

}  // namespace

float Plan::wanted_hz(std::size_t point) const noexcept {
  return sung_hz[point] * std::exp2(shift_semitones[point] / 12);
}

std::vector<float> Plan::wanted_notes(PointRange points) const {
  std::vector<float> wanted(sung_notes->data() + points.begin, sung_notes->data() + points.end);
  for (std::size_t index = 0; index < wanted.size(); ++index) {
    if (wanted[index] > 0) wanted[index] += shift_semitones[points.begin + index];
  }
  return wanted;
}

const Planner::Hearing& Planner::hear(const EditDocument& document) {
  std::vector<Edit> mends = document.edits;
  std::erase_if(mends, [](const Edit& edit) { return !mends_contour(edit.kind); });
  if (hearing_ && hearing_->edits == mends) return *hearing_;
  auto sung_notes = std::make_shared<const std::vector<float>>(
      notes_from_hz(mended(contour_.hz, mends, contour_.timeline)));
  TakeNotes notes(contour_, *sung_notes);
  return hearing_.emplace(Hearing{std::move(mends), std::move(sung_notes), std::move(notes)});
}

Planner::Basis Planner::make_basis(EditDocument document) {
  const Timeline& timeline = contour_.timeline;
  const Hearing& hearing = hear(document);
  const bool transposes = is_tuned(document) && document.settings[Parameter::transpose] != 0;
  Plan plan;
  plan.timeline = timeline;
  plan.sung_hz = mended(contour_.hz, hearing.edits, timeline);
  plan.sung_notes = hearing.sung_notes;
  plan.period_hz = mended(transposes ? contour_.period_hz : contour_.hz, hearing.edits, timeline);
  std::ranges::transform(plan.sung_hz, plan.period_hz, plan.period_hz.begin(),
                         [](float sung, float period) { return sung > 0 ? sung : period; });
  plan.shift_semitones.resize(contour_.hz.size());
  plan.render_settings = render_settings_of(document);
  Settings settings = document.settings;
  if (settings.scale() == Scale::automatic) {
    plan.keys =
        find_key_sections(hearing.notes.notes_at(hearing.notes.ranges()), settings[Parameter::reference]);
    set_key(settings, plan.keys.empty() ? Key() : main_key(plan.keys, timeline.seconds()).key);
  }
  plan.sounds = find_sounds(contour_, plan.sung_hz);
  for (const PointRange points : hearing.notes.ranges()) plan.notes.push_back({points, {}});
  if (is_tuned(document)) {
    // A melody belongs to the song, and so goes by the times that are heard.
    const TimeWarp warp(timeline, plan.sounds, document.edits);
    Melody melody = melody_;
    for (MelodyChange& change : melody) change.seconds = warp.sung_seconds(change.seconds);
    tune_take(hearing.notes, document, melody, plan);
  }
  TakeScale scale(document, settings);
  return {std::move(document), std::move(scale), std::move(plan)};
}

Plan Planner::plan(const EditDocument& document) {
  check_edits(document.edits);
  EditDocument source = before_edits(document, !melody_.empty());
  if (!basis_ || basis_->document != source) basis_ = make_basis(std::move(source));
  const Basis& basis = *basis_;

  Plan plan = basis.plan;
  // A melody has borders of its own, whose steps go along when one is moved.
  NoteEdits notes(plan, document.edits,
                  melody_.empty() ? basis.plan.shift_semitones : std::span<const float>());
  std::map<std::string, TakeScale> scales{{"", basis.scale}};
  for (std::size_t index = 0; index < document.edits.size(); ++index) {
    const Edit& edit = document.edits[index];
    if (changes_span(edit.kind)) {
      const std::string key = needs_scale(edit.kind) ? key_text_for(edit, document, plan) : "";
      if (!scales.contains(key)) scales.emplace(key, scale_in_key(contour_, basis.document, key));
      apply_edit(edit, plan.timeline, scales.at(key), *plan.sung_notes, plan.shift_semitones);
      plan.open_ranges.push_back(plan.timeline.frames_between(edit.start_seconds, edit.end_seconds));
    }
    notes.follow(index);
  }
  notes.finish();
  std::erase_if(plan.open_ranges, [](FrameRange range) { return range.frames() == 0; });
  // Rounding leaves a frame between spans that meet.
  plan.open_ranges = united(std::move(plan.open_ranges), 1);
  plan.warp = TimeWarp(plan.timeline, plan.sounds, document.edits);
  return plan;
}

Plan make_plan(const Contour& contour, const EditDocument& document, const Melody& melody) {
  return Planner(contour, melody).plan(document);
}

}  // namespace pitchwell
