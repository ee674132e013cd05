#include "apps/editor/model/edit_maker.h"

#include <algorithm>
#include <cmath>

namespace pitchwell::editor {
namespace {

Edit make(const EditMaker& maker, EditKind kind, TimeRange time) {
  // Vibrato should be heard to fade in, and a repair does not fade.
  const bool exact = kind == EditKind::vibrato || kind == EditKind::join || kind == EditKind::erase;
  if (!exact && !maker.selection.is_span()) {
    time = maker.pitch.grown_into_silence(time, maker.values.gradient_ms / 1000);
  }
  Edit edit = Edit::of(kind, time.start_seconds, time.end_seconds);
  maker.values.copy_to(edit);
  return edit;
}

void add_move(const EditMaker& maker, TimeRange time, double semitones, std::vector<Edit>& edits) {
  constexpr double least_semitones = 0.001;
  Edit edit = make(maker, EditKind::move, time);
  const double mean = span_mean_note(maker.plan, edit);
  if (mean == 0 || std::abs(semitones) < least_semitones) return;
  edit.note = std::clamp(mean + semitones, 0.0, 127.0);
  edits.push_back(std::move(edit));
}

}  // namespace

void EditValues::copy_to(Edit& edit) const noexcept {
  edit.gradient_seconds = gradient_ms / 1000;
  if (edit.kind == EditKind::quantize)
    edit.median_centiseconds = static_cast<int>(std::lround(median_centiseconds));
  if (edit.kind == EditKind::compress) edit.ratio = compress_ratio;
  if (edit.kind == EditKind::expand) edit.ratio = expand_ratio;
  if (edit.kind == EditKind::vibrato) {
    edit.depth_cents = depth_cents;
    edit.rate_hz = rate_hz;
  }
}

std::vector<Edit> EditMaker::apply(EditKind kind) const {
  std::vector<TimeRange> spans = selection.parts();
  if (kind == EditKind::quantize || kind == EditKind::erase) spans = selection.runs();
  if (const auto bounds = selection.bounds(); bounds && kind == EditKind::join) spans = {*bounds};
  std::vector<Edit> edits;
  for (const TimeRange span : spans) {
    if (kind == EditKind::join || pitch.centre_note(span)) edits.push_back(make(*this, kind, span));
  }
  return edits;
}

std::vector<Edit> EditMaker::move_by(double semitones) const {
  std::vector<Edit> edits;
  for (const TimeRange run : selection.runs()) add_move(*this, run, semitones, edits);
  return edits;
}

std::vector<Edit> EditMaker::move_each(
    const std::function<std::optional<double>(double)>& destination) const {
  std::vector<Edit> edits;
  for (const TimeRange part : selection.parts()) {
    const auto centre = pitch.centre_note(part);
    if (!centre) continue;
    if (const auto note = destination(*centre)) add_move(*this, part, *note - *centre, edits);
  }
  return edits;
}

std::vector<Edit> EditMaker::follow(std::vector<DrawnPoint> points) const {
  if (points.size() < 2 || !pitch.centre_note({points.front().seconds, points.back().seconds})) return {};
  // The fades lie outside the line, so that all that was drawn is sung.
  const double gradient_seconds = values.gradient_ms / 1000;
  Edit edit = Edit::of(EditKind::draw, std::max(0.0, points.front().seconds - gradient_seconds),
                       points.back().seconds + gradient_seconds);
  values.copy_to(edit);
  edit.points = std::move(points);
  return {edit};
}

void remove_edits(std::vector<Edit>& edits, const Selection& selection) {
  const std::vector<TimeRange> runs = selection.runs();
  std::erase_if(edits, [&](const Edit& edit) {
    return std::any_of(runs.begin(), runs.end(), [&](TimeRange run) {
      const double shared =
          std::min(run.end_seconds, edit.end_seconds) - std::max(run.start_seconds, edit.start_seconds);
      return shared > std::min(run.seconds(), edit.end_seconds - edit.start_seconds) / 2;
    });
  });
}

}  // namespace pitchwell::editor
