#include "apps/editor/editor.h"

#include <algorithm>
#include <cerrno>
#include <cstdio>
#include <cstdlib>
#include <utility>

#include "apps/io/audio/export_take.h"
#include "apps/io/files/paths.h"
#include "apps/io/files/text_files.h"
#include "dsp/error.h"

namespace pitchwell::editor {
namespace {

/// Links in the last part are not followed: the edit file lies beside the name that the user knows.
std::string absolute_take_path(std::string path) {
  const std::string edit_ending = io::edit_file_path("");
  if (path.ends_with(edit_ending)) path.resize(path.size() - edit_ending.size());
  require_regular_file(path);
  const std::unique_ptr<char, void (*)(void*)> folder(realpath(io::folder_of(path).c_str(), nullptr),
                                                      std::free);
  if (!folder) throw Error(io::input_name(path) + ": " + io::describe_errno(errno));
  return folder.get() + ("/" + io::file_name(path));
}

std::string opening_message(const Session& session) {
  std::vector<std::string> lines = session.warnings();
  if (session.was_recovered()) {
    lines.emplace_back("Unsaved edits were recovered. Undo goes back to what was saved.");
  } else if (session.pitch().notes().empty()) {
    lines.emplace_back("No pitch was heard in this take. Other settings under Detect may find some.");
  }
  std::string text;
  for (const std::string& line : lines) text += (text.empty() ? "" : "\n") + line;
  return text;
}

}  // namespace

bool Editor::attempt(const std::function<void()>& action) noexcept {
  try {
    action();
    return true;
  } catch (const Cancelled&) {
    return false;
  } catch (const std::exception& error) {
    tell(error.what(), true);
    return false;
  }
}

void Editor::tell(std::string text, bool is_error) {
  std::fprintf(stderr, "pitchwell-editor: %s\n", text.c_str());
  message_ = {std::move(text), is_error};
}

bool Editor::has_unsaved_work() const {
  return workspace_ && workspace_->session().history().modified();
}

void Editor::open(const std::string& path, int sound_track) {
  const std::string take_path = absolute_take_path(path);
  std::optional<Recovery> abandoned = Recovery::claim(setup_.recovery_folder, take_path);
  open(abandoned ? std::move(*abandoned) : Recovery(setup_.recovery_folder, take_path), sound_track);
}

void Editor::recover() {
  if (auto abandoned = Recovery::claim(setup_.recovery_folder)) open(std::move(*abandoned), 0);
}

void Editor::open(Recovery recovery, int sound_track) {
  const std::string title = "Analysing " + io::file_name(recovery.take_path());
  stop();
  start(Task::opening, title,
        [this, sound_track, entry = std::make_shared<Recovery>(std::move(recovery))](Job::Control& control) {
          return [this, opened = std::make_shared<Workspace>(std::move(*entry), control, sound_track)] {
            close();
            workspace_ = opened;
            if (std::string text = opening_message(opened->session()); !text.empty()) tell(std::move(text));
          };
        });
}

void Editor::close() noexcept {
  stop();
  job_.reset();
  pointer.cancel();
  if (workspace_) workspace_->session().discard_backup();
  workspace_.reset();
}

void Editor::quit() noexcept {
  close();
  recorder_.reset();
  overdub_.reset();
  if (recording_recovery_) recording_recovery_->discard();
}

void Editor::save() {
  if (const auto aside = workspace_->session().save()) {
    tell("Another program had changed the edit file. Its version is kept as " + io::file_name(*aside) + ".");
  }
}

void Editor::save_elsewhere(const std::string& path) {
  for (std::string& warning : workspace_->session().save_elsewhere(path)) tell(std::move(warning));
}

void Editor::export_to(const std::string& path) {
  const Session& session = workspace_->session();
  start(Task::exporting, "Exporting " + io::file_name(path),
        [this, path, &session, plan = session.plan()](Job::Control& control) {
          std::string text = "Exported " + io::file_name(path);
          const Progress progress = control.stage(0, 1, plan->timeline.frames);
          for (const std::string& warning : io::export_take(session.file(), *plan, path, progress))
            text += "; " + warning;
          return [this, text] { tell(text); };
        });
}

void Editor::analyse(const AnalysisSettings& settings) {
  if (settings.min_pitch_hz >= settings.max_pitch_hz)
    throw Error("the lowest pitch must be below the highest");
  if (workspace_->session().has_contour(settings)) return workspace_->use_analysis(settings);
  const AudioStore& audio = workspace_->session().audio();
  start(Task::analysing, "Analysing again", [this, settings, &audio](Job::Control& control) {
    StoreSource source(audio);
    return [this, settings, contour = analyse_take(source, settings, control.stage(0, 1, audio.frames()))] {
      workspace_->session().add_contour(settings, contour);
      workspace_->use_analysis(settings);
    };
  });
}

void Editor::bring(Job::Work (*work)(Workspace&, const std::string&, const ShowMessage&),
                   const std::string& path) {
  start(Task::analysing, "Reading " + io::file_name(path),
        work(*workspace_, path, [this](const std::string& text) { tell(text); }));
}

void Editor::start(Task task, std::string title, Job::Work work) {
  if (job_) throw Error("wait for the work that is under way, or cancel it");
  message_.reset();
  job_ = std::make_unique<Job>(std::move(work));
  task_ = task;
  job_title_ = std::move(title);
}

void Editor::play() {
  const auto selected = workspace_->heard_selection();
  play_from(looping && selected ? selected->start_seconds : workspace_->cursor_seconds);
}

void Editor::play_selection() {
  constexpr double margin_seconds = 0.3;
  const auto selected = workspace_->heard_selection();
  if (!selected) return;
  play_from(std::max(0.0, selected->start_seconds - margin_seconds));
  stop_seconds_ = selected->end_seconds + margin_seconds;
}

void Editor::play_from(double seconds) {
  stop();
  settle();
  audition_.reset();
  stop_seconds_.reset();
  playhead_seconds_ = seconds < workspace_->session().seconds() ? seconds : 0;
  workspace_->playback().cue(workspace_->frame_at(playhead_seconds_));
  player_ = make_player();
  workspace_->view.reveal_time(playhead_seconds_);
}

std::unique_ptr<Player> Editor::make_player() {
  Playback& playback = workspace_->playback();
  return std::make_unique<Player>(
      playback.format(), [&playback](std::span<float> samples) { return playback.read(samples); },
      setup_.output_device);
}

void Editor::stop() noexcept {
  audition_.reset();
  if (std::exchange(player_, nullptr))
    workspace_->playback().cue(workspace_->frame_at(workspace_->cursor_seconds));
}

void Editor::seek(double seconds) {
  workspace_->cursor_seconds = seconds;
  workspace_->playback().seek(workspace_->frame_at(seconds));
  workspace_->view.reveal_time(seconds);
}

double Editor::playhead_seconds() const noexcept {
  return player_ || !workspace_ ? playhead_seconds_ : workspace_->cursor_seconds;
}

void Editor::record() {
  stop();
  const Song* const song = workspace_ ? &workspace_->session().document().song : nullptr;
  const auto track = song != nullptr ? workspace_->session().song_files().backing(*song) : nullptr;
  if (!track) return record(nullptr);
  EditDocument document;
  static_cast<Choices&>(document) = workspace_->session().document();
  document.song = workspace_->session().song_files().with_whole_paths(*song);
  record(std::make_unique<Overdub>(document, track, workspace_->cursor_seconds, setup_.output_device));
}

void Editor::record_over(const std::string& path) {
  require_regular_file(path);
  EditDocument document = new_document();
  document.song.backing = {SongFiles(setup_.recordings_folder).name_of(path)};
  stop();
  start(Task::opening, "Reading " + io::file_name(path), [this, path, document](Job::Control& control) {
    return [this, document, track = std::make_shared<const BackingAudio>(path, Recorder::rate_hz, control)] {
      record(std::make_unique<Overdub>(document, track, 0, setup_.output_device));
    };
  });
}

void Editor::record(std::unique_ptr<Overdub> overdub) {
  message_.reset();
  recorder_ = std::make_unique<Recorder>(setup_.recordings_folder, setup_.input_device);
  overdub_ = std::move(overdub);
  recording_recovery_.emplace(setup_.recovery_folder, absolute_take_path(recorder_->path()));
  recording_recovery_->keep(overdub_ ? overdub_->document_for(recorder_->start()) : new_document());
}

void Editor::stop_recording() {
  const std::string path = recorder_->path();
  std::optional<EditDocument> document;
  if (overdub_) document = overdub_->document_for(recorder_->start());
  recorder_.reset();
  overdub_.reset();
  if (recording_recovery_) recording_recovery_->discard();
  if (!io::exists(path)) throw Error("cannot record: no sound came from the microphone");
  const bool is_saved =
      !document || attempt([&] { io::save_edit_document(io::edit_file_path(path), *document); });
  const std::optional<Message> failure = message_;
  open(path);
  tell("Recorded to " + path);
  if (!is_saved) message_ = failure;
}

void Editor::sound_drag() {
  constexpr double shortest_loop_seconds = 0.3;
  const std::optional<ShownNote> note = pointer.note_in_hand(workspace_->session().pitch());
  Playback& playback = workspace_->playback();
  if (!note || player_) {
    has_tried_audition_ = false;
    if (std::exchange(audition_, nullptr)) playback.cue(workspace_->frame_at(workspace_->cursor_seconds));
    return playback.set_accompaniment(workspace_->accompaniment());
  }
  const double margin = std::max(shortest_loop_seconds - note->heard.seconds(), 0.0) / 2;
  const FrameRange loop{workspace_->frame_at(note->heard.start_seconds - margin),
                        workspace_->frame_at(note->heard.end_seconds + margin)};
  playback.set_tuned(true);
  playback.set_accompaniment({});
  playback.set_loop(loop);
  if (std::exchange(has_tried_audition_, true)) return;
  playback.cue(loop.begin);
  try {
    audition_ = make_player();
  } catch (const Error&) {
    // Notes can be dragged without a sound device, and playing tells what is wrong with it.
  }
}

void Editor::settle() {
  if (!workspace_) return;
  workspace_->try_out(pointer.preview().proposal.edits);
  const auto selected = workspace_->heard_selection();
  const TimeRange loop = selected.value_or(TimeRange{0, workspace_->session().seconds()});
  Playback& playback = workspace_->playback();
  sound_drag();
  // A selection that is still growing would loop as a buzz.
  if (pointer.dragging()) return;
  playback.set_tuned(!hear_original);
  playback.set_loop(looping ? std::optional(FrameRange{workspace_->frame_at(loop.start_seconds),
                                                       workspace_->frame_at(loop.end_seconds)})
                            : std::nullopt);
  if (panel == Panel::none) return;
  workspace_->spectra().request(workspace_->session().plan(),
                                panel == Panel::spectrum && selected ? *selected : workspace_->view.time());
}

bool Editor::active() const noexcept {
  return job_ || player_ || recorder_ ||
         (workspace_ && (workspace_->session().needs_backup() || workspace_->spectra().working()));
}

bool Editor::tick() {
  bool changed = false;
  if (job_ && job_->done()) {
    changed = true;
    attempt([this] { std::exchange(job_, nullptr)->finish(); });
  }
  if (bool ended = false; recorder_ && (!attempt([&] { ended = recorder_->poll(); }) || ended)) {
    changed = true;
    // What was sung before a failure is opened all the same, and the failure is what to tell.
    const std::optional<Message> failure = ended ? std::nullopt : message_;
    attempt([this] { stop_recording(); });
    if (failure) message_ = failure;
  }
  if (overdub_) changed = !attempt([this] { overdub_->poll(); }) || changed;
  if (!workspace_) return changed;
  if (player_) changed = tick_player() || changed;
  changed = !attempt([&] { changed = workspace_->spectra().poll() || changed; }) || changed;
  return tick_backup() || changed;
}

bool Editor::tick_player() {
  bool ended = false;
  if (!attempt([&] { ended = player_->poll(); }) || ended ||
      (stop_seconds_ && playhead_seconds_ >= *stop_seconds_)) {
    stop();
    return true;
  }
  const Viewport before = workspace_->view;
  const double last =
      std::exchange(playhead_seconds_, player_->position_seconds().value_or(playhead_seconds_));
  // The view follows only a playhead that it was showing, so that one can work elsewhere while listening.
  const bool followed = last >= before.time().start_seconds && last <= before.time().end_seconds;
  if (followed && !pointer.dragging()) workspace_->view.reveal_time(playhead_seconds_);
  return workspace_->view != before;
}

bool Editor::tick_backup() {
  // A slider makes many changes a second, and each backup waits for the disk.
  constexpr std::chrono::milliseconds least_interval(500);
  const auto now = std::chrono::steady_clock::now();
  if (!workspace_->session().needs_backup() || now - last_backup_ < least_interval) return false;
  last_backup_ = now;
  try {
    workspace_->session().back_up();
    backup_failed_ = false;
    return false;
  } catch (const Error& error) {
    if (std::exchange(backup_failed_, true)) return false;
    tell(std::string("unsaved edits would not survive a crash: ") + error.what(), true);
    return true;
  }
}

}  // namespace pitchwell::editor
