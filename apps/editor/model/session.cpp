#include "apps/editor/model/session.h"

#include <algorithm>

#include "apps/io/files/kept_files.h"
#include "apps/io/files/output_file.h"
#include "apps/io/files/paths.h"
#include "apps/io/files/text_files.h"
#include "dsp/error.h"
#include "take/formats/edit_file.h"
#include "take/match/stray_edits.h"

namespace pitchwell::editor {
namespace {

std::optional<EditDocument> read_edit_file(const std::string& path) {
  if (!io::exists(path)) return std::nullopt;
  return io::load_edit_document(path);
}

bool holds(const std::string& path, const std::optional<EditDocument>& document) {
  try {
    return document && format_edit_document(io::load_edit_document(path)) == format_edit_document(*document);
  } catch (const Error&) {
    return false;
  }
}

}  // namespace

EditDocument new_document() {
  EditDocument document;
  document.settings.set(Parameter::scale, static_cast<float>(Scale::automatic));
  return document;
}

Session::Session(Recovery recovery, Job::Control& control, int sound_track)
    : recovery_(std::move(recovery)),
      file_(io::AudioReader(path(), sound_track, [&control] { control.check(); })),
      audio_(file_.format()),
      peaks_(file_.format().sample_rate_hz, file_.format().channels),
      on_disk_(read_edit_file(io::edit_file_path(path()))),
      history_(on_disk_.value_or(new_document())),
      song_files_(io::folder_of(path())) {
  constexpr double decoding_share = 0.15;
  const Progress decoding = control.stage(0, decoding_share, file_.frames());
  io::for_each_block(file_, [&](std::span<float> block) {
    audio_.write(block);
    peaks_.add(block);
    report(decoding, audio_.frames());
  });
  if (audio_.frames() == 0) throw Error(io::input_name(path()) + ": holds no audio");

  const EditDocument latest = recovery_.read().value_or(document());
  for (const AnalysisSettings& settings : {document().analysis, latest.analysis}) {
    if (has_contour(settings)) continue;
    StoreSource source(audio_);
    add_contour(settings, analyse_take(source, settings, control.stage(decoding_share, 1, audio_.frames())));
  }
  song_files_.read(document().song, audio_.format().sample_rate_hz, control);
  song_failures_ = song_files_.read(latest.song, audio_.format().sample_rate_hz, control);
  follow(document());
  recovered_ = latest != document();
  change(latest, "Recovery");
}

std::vector<std::string> Session::warnings() const {
  std::vector<std::string> lines = file_.file().warnings();
  lines.insert(lines.end(), song_failures_.begin(), song_failures_.end());
  for (const std::string& line : describe_stray_edits(document().edits, *plan_))
    lines.push_back(io::input_name(io::edit_file_path(path())) + ": " + line);
  return lines;
}

bool Session::has_contour(const AnalysisSettings& settings) const noexcept {
  return std::any_of(analyses_.begin(), analyses_.end(),
                     [&](const Analysis& analysis) { return analysis.settings == settings; });
}

void Session::add_contour(const AnalysisSettings& settings, Contour contour) {
  analyses_.emplace_back(settings, std::move(contour));
}

void Session::change(EditDocument next, std::string label, Merge merge) {
  if (next == document()) return try_out(nullptr);
  follow(next);
  history_.commit(std::move(next), std::move(label), merge);
}

void Session::try_out(const EditDocument* trial) {
  shown_plan_ =
      trial == nullptr ? plan_ : std::make_shared<const Plan>(analysis_for(*trial).planner.plan(*trial));
  pitch_.update(shown_plan_);
}

void Session::undo() {
  history_.undo();
  follow(document());
}

void Session::redo() {
  history_.redo();
  follow(document());
}

std::optional<std::string> Session::save() {
  const std::string target = io::edit_file_path(path());
  std::optional<std::string> aside;
  if (io::exists(target) && !holds(target, on_disk_)) aside = io::move_aside(target);
  save_elsewhere(target);
  return aside;
}

std::vector<std::string> Session::save_elsewhere(const std::string& target) {
  io::refuse_to_overwrite(path(), target);
  std::vector<std::string> lines = io::save_edit_document(target, document());
  if (target == io::edit_file_path(path())) on_disk_ = document();
  history_.mark_saved();
  discard_backup();
  return lines;
}

void Session::back_up() {
  needs_backup_ = false;
  if (history_.modified()) {
    recovery_.keep(document());
  } else {
    recovery_.discard();
  }
}

void Session::discard_backup() noexcept {
  needs_backup_ = false;
  recovery_.discard();
}

Session::Analysis& Session::analysis_for(const EditDocument& document) {
  const auto analysis = std::find_if(analyses_.begin(), analyses_.end(), [&](const Analysis& each) {
    return each.settings == document.analysis;
  });
  if (analysis == analyses_.end()) throw Error("the take has not been analysed with these settings");
  return *analysis;
}

void Session::follow(const EditDocument& document) {
  check_tempo(document.song.tempo);
  Analysis& analysis = analysis_for(document);
  auto plan = std::make_shared<const Plan>(analysis.planner.plan(document));

  EditDocument source = document;
  source.edits.clear();
  source.song = {};
  if (!key_ || key_->source != source) {
    const Settings settings = resolved_settings(analysis.contour, source);
    key_ =
        std::make_unique<KeyInUse>(KeyInUse{source, settings, TakeScale(source, settings),
                                            draw::lanes_for(settings, source.note_list(), source.tuning())});
  }
  plan_ = std::move(plan);
  try_out(nullptr);
  bars_ = document.song.tempo.empty() ? std::nullopt : std::optional(Bars(document.song.tempo));
  needs_backup_ = true;
}

}  // namespace pitchwell::editor
