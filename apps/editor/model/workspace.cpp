#include "apps/editor/model/workspace.h"

#include <algorithm>
#include <array>
#include <cmath>
#include <utility>

#include "apps/io/files/paths.h"
#include "dsp/error.h"

namespace pitchwell::editor {
namespace {

/// Indexed by EditKind.
constexpr std::array<std::string_view, edit_names.size()> edit_labels{
    "Quantize", "Compress", "Expand", "Snap up", "Snap down", "Move", "Draw", "Vibrato", "Join", "Delete"};

}  // namespace

Workspace::Workspace(Recovery recovery, Job::Control& control, int sound_track)
    : view(1, {}),
      session_(std::move(recovery), control, sound_track),
      playback_(session_.audio(), session_.plan()),
      spectra_(session_.audio()) {
  view = Viewport(session_.seconds(), draw::fit_notes({session_.pitch().sung(), session_.pitch().wanted()}));
}

std::int64_t Workspace::frame_at(double seconds) const noexcept {
  return std::llround(seconds * session_.audio().format().sample_rate_hz);
}

void Workspace::undo() {
  session_.undo();
  publish();
}

void Workspace::redo() {
  session_.redo();
  publish();
}

void Workspace::tune(const Preset& preset) {
  EditDocument next = session_.document();
  preset.apply_to(next.settings);
  next.settings.set(Parameter::enabled, 1);
  next.tune = true;
  change(std::move(next), "Tune");
}

void Workspace::set_tuning(bool on) {
  EditDocument next = session_.document();
  next.tune = on;
  if (on) next.settings.set(Parameter::enabled, 1);
  change(std::move(next), on ? "Tune" : "Tuning off");
}

void Workspace::set(Parameter parameter, float value) {
  EditDocument next = session_.document();
  // With `auto`, the part of the key that is not being chosen stays as it was found.
  if (parameter == Parameter::root || parameter == Parameter::scale)
    set_key(next.settings, key_of(session_.settings()));
  next.choose(parameter, value);
  if (parameter == Parameter::scale && next.settings.scale() == Scale::scala && !next.has_tuning()) {
    throw Error("load a Scala file first");
  }
  const ControlInfo& control = info(parameter);
  change(std::move(next), std::string(control.label),
         control.kind == ValueKind::number ? Merge::with_same_label : Merge::never);
}

void Workspace::load_scala(const std::string& path) {
  EditDocument next = session_.document();
  const std::string name = io::input_name(path);
  next.choose_tuning_file(io::extension_of(path) == "kbm" ? TuningFile::keymap : TuningFile::scala, name,
                          read_tuning_file(path, name));
  change(std::move(next), "Scala file");
}

void Workspace::use_analysis(const AnalysisSettings& settings) {
  EditDocument next = session_.document();
  next.analysis = settings;
  selection.clear();
  change(std::move(next), "Detection");
}

void Workspace::apply(EditKind kind) {
  add(maker().apply(kind), std::string(edit_labels[static_cast<std::size_t>(kind)]));
  // The notes that were selected are no longer the same.
  if (const auto bounds = selection.bounds(); bounds && (kind == EditKind::join || kind == EditKind::erase)) {
    if (kind == EditKind::erase) selection.clear();
    if (kind == EditKind::join && !selection.is_span()) selection.select(session_.pitch().notes(*bounds));
  }
}

void Workspace::move_by(double semitones) {
  add(maker().move_by(semitones), "Move");
}

void Workspace::move_to(double note) {
  add(maker().move_each([note](double) { return note; }), "Move");
}

void Workspace::centre_on_scale() {
  add(maker().move_each([this](double centre) { return session_.scale().nearest(centre); }), "Centre");
}

void Workspace::step(int direction) {
  const TakeScale& scale = session_.scale();
  const auto next_note = [&](double centre) {
    const double from = scale.nearest(centre).value_or(centre);
    // A note that is far short of the nearest one has that one as its next.
    if ((from - centre) * direction > 0.5) return std::optional(from);
    return direction > 0 ? scale.above(from) : scale.below(from);
  };
  add(maker().move_each(next_note), "Move");
  if (selection.empty()) return;
  if (const auto centre = session_.pitch().centre_note(selection.parts().front())) view.reveal_note(*centre);
}

void Workspace::remove_edits() {
  EditDocument next = session_.document();
  editor::remove_edits(next.edits, selection);
  change(std::move(next), "Remove edits");
}

void Workspace::draw(std::vector<DrawnPoint> points) {
  add(maker().follow(std::move(points)), "Draw");
}

void Workspace::set_values(const EditValues& values) {
  const EditValues old_values = std::exchange(values_, values);
  if (!last_edits_ || last_edits_->selection != selection || old_values == values) return;
  LastEdits last = *last_edits_;
  EditDocument next = session_.document();
  for (Edit& edit : std::span(next.edits).subspan(last.first)) values.copy_to(edit);
  change(std::move(next), last.label + " values", Merge::with_same_label);
  last_edits_ = std::move(last);
}

void Workspace::select_neighbour(int direction) {
  const TimeRange from = selection.bounds().value_or(TimeRange{cursor_seconds, cursor_seconds});
  auto beyond = session_.pitch().notes(direction > 0 ? TimeRange{from.end_seconds, session_.seconds()}
                                                     : TimeRange{0, from.start_seconds});
  // A blip is too short to see, and would only throw the view about.
  const auto is_blip = [](const ShownNote& note) { return note.time.seconds() < 0.04; };
  while (!beyond.empty() && is_blip(direction > 0 ? beyond.front() : beyond.back())) {
    beyond = beyond.subspan(direction > 0 ? 1 : 0, beyond.size() - 1);
  }
  if (beyond.empty()) return;
  const auto chosen = direction > 0 ? beyond.first(1) : beyond.last(1);
  selection.select(chosen);
  view.reveal_time(chosen.front().time.start_seconds);
  view.reveal_note(chosen.front().centre_note);
}

void Workspace::zoom_to(TimeRange time) {
  const double margin = time.seconds() * 0.1;
  view.show(TimeRange{time.start_seconds - margin, time.end_seconds + margin});
  const TakePitch& pitch = session_.pitch();
  if (pitch.centre_note(view.time())) view.show(draw::fit_notes({pitch.wanted(view.time())}));
}

void Workspace::add(std::vector<Edit> edits, std::string label) {
  if (edits.empty()) return;
  EditDocument next = session_.document();
  const std::size_t first = next.edits.size();
  if (first + edits.size() > most_edits) {
    throw Error("an edit file holds at most " + std::to_string(most_edits) + " edits");
  }
  std::move(edits.begin(), edits.end(), std::back_inserter(next.edits));
  change(std::move(next), label);
  last_edits_ = {first, std::move(label), selection};
}

void Workspace::change(EditDocument next, std::string label, Merge merge) {
  session_.change(std::move(next), std::move(label), merge);
  publish();
}

void Workspace::publish() {
  last_edits_.reset();
  playback_.set_plan(session_.plan());
}

}  // namespace pitchwell::editor
