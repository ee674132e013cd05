#include "take/edit/plan.h"

#include <algorithm>
#include <cmath>
#include <map>
#include <string>

#include "dsp/error.h"
#include "take/edit/apply_edit.h"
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

std::vector<FrameRange> open_ranges(const Timeline& timeline, const EditDocument& document) {
  if (is_tuned(document) && timeline.frames > 0) return {{0, timeline.frames}};
  const double rate_hz = timeline.format.sample_rate_hz;
  std::vector<FrameRange> ranges;
  for (const Edit& edit : document.edits) {
    const FrameRange range{static_cast<std::int64_t>(std::ceil(edit.start_seconds * rate_hz)),
                           std::min(static_cast<std::int64_t>(edit.end_seconds * rate_hz), timeline.frames)};
    if (!mends_contour(edit.kind) && range.frames() > 0) ranges.push_back(range);
  }
  // Rounding leaves a frame between spans that meet.
  return united(std::move(ranges), 1);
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

}  // namespace

float Plan::wanted_hz(std::size_t point) const noexcept {
  return sung_hz[point] * std::exp2(shift_semitones[point] / 12);
}

Planner::Basis Planner::make_basis(EditDocument document) const {
  const Timeline& timeline = contour_.timeline;
  const bool transposes = is_tuned(document) && document.settings[Parameter::transpose] != 0;
  Plan plan{timeline,
            contour_.hz,
            transposes ? contour_.period_hz : contour_.hz,
            std::vector<float>(contour_.hz.size()),
            {},
            {},
            {},
            render_settings_of(document)};
  for (const Edit& edit : document.edits) {
    mend_contour(edit, timeline, plan.sung_hz);
    mend_contour(edit, timeline, plan.period_hz);
  }
  std::ranges::transform(plan.sung_hz, plan.period_hz, plan.period_hz.begin(),
                         [](float sung, float period) { return sung > 0 ? sung : period; });
  TakeNotes notes = hear_notes(contour_, plan.sung_hz);
  Settings settings = document.settings;
  if (settings.scale() == Scale::automatic) {
    plan.keys = find_key_sections(notes.notes, settings[Parameter::reference]);
    set_key(settings, plan.keys.empty() ? Key() : main_key(plan.keys, timeline.seconds()).key);
  }
  if (is_tuned(document)) tune_take(contour_, notes, document, melody_, plan);
  plan.notes = std::move(notes.notes);
  TakeScale scale(document, settings);
  std::vector<float> sung_notes = notes_from_hz(plan.sung_hz);
  return {std::move(document), settings, std::move(scale), std::move(sung_notes), std::move(plan)};
}

Plan Planner::plan(const EditDocument& document) {
  check_edits(document.edits);
  EditDocument before_edits = document;
  std::erase_if(before_edits.edits, [](const Edit& edit) { return !mends_contour(edit.kind); });
  if (!basis_ || basis_->document != before_edits) basis_ = make_basis(std::move(before_edits));
  const Basis& basis = *basis_;

  Plan plan = basis.plan;
  plan.open_ranges = open_ranges(plan.timeline, document);
  std::map<std::string, TakeScale> scales{{"", basis.scale}};
  for (const Edit& edit : document.edits) {
    if (mends_contour(edit.kind)) continue;
    const std::string key = needs_scale(edit.kind) ? key_text_for(edit, document, plan) : "";
    if (!scales.contains(key)) scales.emplace(key, scale_in_key(contour_, basis.document, key));
    apply_edit(edit, plan.timeline, scales.at(key), basis.sung_notes, plan.shift_semitones);
  }
  return plan;
}

Plan make_plan(const Contour& contour, const EditDocument& document, const Melody& melody) {
  return Planner(contour, melody).plan(document);
}

}  // namespace pitchwell
