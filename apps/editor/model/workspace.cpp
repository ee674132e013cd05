#include "apps/editor/model/workspace.h"

#include <algorithm>
#include <array>
#include <cmath>
#include <utility>

#include "apps/io/files/paths.h"
#include "draw/axes.h"
#include "dsp/error.h"

namespace pitchwell::editor {
namespace {

/// Indexed by EditKind, as far as apply() goes.
constexpr std::array<std::string_view, static_cast<std::size_t>(EditKind::erase) + 1> edit_labels{
    "Quantize", "Compress", "Expand", "Snap up", "Snap down", "Move", "Draw", "Vibrato", "Join", "Delete"};

/// The note of `melody` that lasts longest within `time`, if any.
std::optional<double> longest_target(const Melody& melody, TimeRange time) {
  auto change = std::ranges::upper_bound(melody, time.start_seconds, {}, &MelodyChange::seconds);
  if (change != melody.begin()) --change;
  std::optional<double> note;
  double longest = 0;
  for (; change != melody.end() && change->seconds < time.end_seconds; ++change) {
    const double end =
        change + 1 == melody.end() ? time.end_seconds : std::min(change[1].seconds, time.end_seconds);
    const double length = end - std::max(change->seconds, time.start_seconds);
    if (change->note <= 0 || length <= longest) continue;
    longest = length;
    note = change->note;
  }
  return note;
}

}  // namespace

Workspace::Workspace(Recovery recovery, Job::Control& control, int sound_track)
    : view(1, {}),
      session_(std::move(recovery), control, sound_track),
      playback_(session_.audio(), session_.plan()),
      spectra_(session_.audio()) {
  view = Viewport(session_.seconds(), draw::fit_notes({session_.pitch().sung(), session_.pitch().wanted()}));
  publish();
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
  preset.apply_to(next);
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

void Workspace::change_song(std::string label, const std::function<void(Song&)>& alter, Merge merge) {
  EditDocument next = session_.document();
  alter(next.song);
  change(std::move(next), std::move(label), merge);
}

void Workspace::use_backing_key() {
  EditDocument next = session_.document();
  const auto backing = session_.song_files().backing(next.song);
  const std::optional<TakeKey> found = backing ? backing->key() : std::nullopt;
  if (!found) return;
  next.choose_key(found->key);
  next.choose(Parameter::reference, static_cast<float>(std::round(10 * found->reference_hz) / 10));
  change(std::move(next), "Key");
}

Accompaniment Workspace::accompaniment() const {
  const Song& song = session_.document().song;
  return {session_.song_files().backing(song), song.backing.value_or(BackingTrack())};
}

void Workspace::apply(EditKind kind) {
  const auto bounds = selection.bounds();
  add(maker().apply(kind), std::string(edit_labels[static_cast<std::size_t>(kind)]));
  // The notes that were selected are no longer the same.
  if (kind == EditKind::erase) selection.clear();
  if (bounds && kind == EditKind::join && !selection.is_span())
    selection.select(session_.pitch().notes(*bounds));
}

void Workspace::move_by(double semitones) {
  add(maker().move_by(semitones), "Move");
}

void Workspace::move_to(double note) {
  add(maker().move_each([note](TimeRange, double) { return note; }), "Move");
}

void Workspace::centre_on_scale() {
  add(maker().move_each([this](TimeRange, double centre) { return session_.scale().nearest(centre); }),
      "Centre");
}

void Workspace::step(int direction) {
  const TakeScale& scale = session_.scale();
  const auto next_note = [&](TimeRange, double centre) {
    const double from = scale.nearest(centre).value_or(centre);
    // A note that is far short of the nearest one has that one as its next.
    if ((from - centre) * direction > 0.5) return std::optional(from);
    return direction > 0 ? scale.above(from) : scale.below(from);
  };
  add(maker().move_each(next_note), "Move");
  if (selection.empty()) return;
  if (const auto centre = session_.pitch().centre_note(selection.parts().front())) view.reveal_note(*centre);
}

void Workspace::move_to_melody() {
  const Song& song = session_.document().song;
  const TargetMelody placed = song.melody.value_or(TargetMelody());
  const auto target = [&](TimeRange time, double) {
    const TimeRange heard = session_.pitch().heard_time(time);
    const auto note = longest_target(
        session_.song_files().melody(song),
        {heard.start_seconds - placed.offset_seconds, heard.end_seconds - placed.offset_seconds});
    return note ? std::optional(*note + placed.semitones + session_.lanes().offset) : std::nullopt;
  };
  add(maker().move_each(target), "Move");
}

void Workspace::set_centre(double cents) {
  const draw::Lanes& lanes = session_.lanes();
  set_notes("Centre", [&](Edit& edit, double centre) {
    edit.centre = std::clamp(lanes.key_at(centre) + lanes.offset + cents / 100, 0.0, 127.0);
  });
}

void Workspace::set_property(std::size_t row, double value) {
  // A slider's steps are not exact in binary, and the file should read as the slider does.
  set_notes(note_properties[row].label,
            [&](Edit& edit, double) { edit.properties[row] = std::round(1000 * value) / 1000; });
}

void Workspace::set_notes(std::string_view label, const std::function<void(Edit&, double)>& fill) {
  // With the place in the label, the moves of one slider make one step for each note.
  const std::string place = draw::format_time(selection.bounds().value_or(TimeRange()).start_seconds, 2);
  add(maker().set_notes(fill), std::string(label) + " at " + place, Merge::with_same_label);
}

void Workspace::merge() {
  const auto bounds = selection.bounds();
  add(maker().merge(), "Merge");
  if (bounds) selection.select(session_.pitch().notes(*bounds));
}

std::optional<ShownNote> Workspace::first_selected() const {
  const std::vector<TimeRange> pieces = maker().pieces();
  const auto notes = session_.pitch().notes(pieces.empty() ? TimeRange() : pieces.front());
  if (pieces.empty() || notes.empty()) return std::nullopt;
  ShownNote note = notes.front();
  note.centre_note = session_.pitch().centre_note(pieces.front()).value_or(note.centre_note);
  return note;
}

std::optional<TimeRange> Workspace::heard_selection() const {
  const auto bounds = selection.bounds();
  return bounds ? std::optional(session_.pitch().heard_time(*bounds)) : std::nullopt;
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
  const TimeRange from =
      selection.bounds().value_or(session_.pitch().sung_time({cursor_seconds, cursor_seconds}));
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
  view.reveal_time(chosen.front().heard.start_seconds);
  view.reveal_note(chosen.front().centre_note);
}

void Workspace::zoom_to(TimeRange time) {
  const double margin = time.seconds() * 0.1;
  view.show(TimeRange{time.start_seconds - margin, time.end_seconds + margin});
  const TakePitch& pitch = session_.pitch();
  if (!pitch.notes_heard(view.time()).empty())
    view.show(draw::fit_notes({pitch.part_of(pitch.wanted(), view.time())}));
}

EditDocument Workspace::with(const std::vector<Edit>& edits) const {
  EditDocument next = session_.document();
  append_edits(next.edits, edits);
  if (next.edits.size() > most_edits)
    throw Error("an edit file holds at most " + std::to_string(most_edits) + " edits");
  return next;
}

void Workspace::add(const std::vector<Edit>& edits, std::string label, Merge merge) {
  if (edits.empty()) return;
  const std::size_t first = session_.document().edits.size();
  change(with(edits), label, merge);
  if (has_member(edits.front().kind, "gradient")) last_edits_ = {first, std::move(label), selection};
}

void Workspace::try_out(const std::vector<Edit>& edits) {
  if (edits == trial_) return;
  trial_ = edits;
  const EditDocument next = with(edits);
  session_.try_out(edits.empty() ? nullptr : &next);
  playback_.set_plan(session_.shown_plan());
}

void Workspace::change(EditDocument next, std::string label, Merge merge) {
  session_.change(std::move(next), std::move(label), merge);
  publish();
}

void Workspace::publish() {
  last_edits_.reset();
  trial_.clear();
  selection.follow(session_.pitch().notes());
  playback_.set_plan(session_.shown_plan());
  playback_.set_accompaniment(accompaniment());
}

}  // namespace pitchwell::editor
