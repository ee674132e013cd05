#pragma once

#include <chrono>
#include <functional>
#include <memory>
#include <optional>
#include <string>

#include "apps/editor/model/workspace.h"
#include "apps/editor/song_work.h"
#include "apps/editor/sound/overdub.h"
#include "apps/editor/sound/recorder.h"
#include "apps/editor/view/pointer.h"

namespace pitchwell::editor {

/// What the editor takes from its surroundings.
struct EditorSetup {
  std::string recovery_folder;
  std::string recordings_folder;
  /// As for Pipeline.
  std::string output_device;
  std::string input_device;
};

struct Message {
  std::string text;
  bool is_error = false;
};

/// The whole program but its widgets: the open take, the long work, the sound, and what to tell the user.
/// All of it runs on one thread. Members throw Error, so the window calls them through attempt().
class Editor {
 public:
  explicit Editor(EditorSetup setup) : setup_(std::move(setup)) {}

  /// Whatever `action` throws becomes the message.
  bool attempt(const std::function<void()>& action) noexcept;
  /// Each also goes to standard error.
  const std::optional<Message>& message() const noexcept { return message_; }
  void dismiss_message() noexcept { message_.reset(); }

  /// Null while no take is open.
  Workspace* workspace() noexcept { return workspace_.get(); }
  bool has_unsaved_work() const;

  /// An edit file stands for its take. The take that is open stays, with its unsaved work, unless the new one
  /// opens; so ask about that work first. `sound_track` counts from 1, and 0 is the first.
  void open(const std::string& path, int sound_track = 0);
  /// Opens the take that an editor left with unsaved work, if there is one.
  void recover();
  /// Drops unsaved work for good.
  void close() noexcept;
  /// The same, and ends a recording, whose file stays.
  void quit() noexcept;
  void save();
  void save_elsewhere(const std::string& path);
  void export_to(const std::string& path);
  void analyse(const AnalysisSettings& settings);
  /// Starts one of the jobs of song_work.h.
  void bring(Job::Work (*work)(Workspace&, const std::string&, const ShowMessage&), const std::string& path);

  /// The long work, which runs in the background, one at a time.
  enum class Task { none, opening, analysing, exporting };
  Task task() const noexcept { return job_ ? task_ : Task::none; }
  Job* job() noexcept { return job_.get(); }
  /// Whether a take is open and is not about to be replaced.
  bool can_edit() const noexcept { return workspace_ && !recorder_ && task() != Task::opening; }
  const std::string& job_title() const noexcept { return job_title_; }

  bool playing() const noexcept { return player_ != nullptr; }
  /// From the cursor, or from the start of the selection while looping.
  void play();
  /// Plays the selection once, with a little of what surrounds it.
  void play_selection();
  void stop() noexcept;
  void seek(double seconds);
  double playhead_seconds() const noexcept;

  /// Null unless recording.
  const Recorder* recorder() const noexcept { return recorder_.get(); }
  /// Over the backing track of the open take if it has one, from the cursor on. The new take gets its song
  /// and key.
  void record();
  /// Reads a backing track, and then records over it.
  void record_over(const std::string& path);
  /// Opens what was recorded.
  void stop_recording();

  /// Passes changes of the selection, the view, a drag and the switches below on to the sound and the
  /// spectra.
  void settle();
  /// Whether tick() has anything to do.
  bool active() const noexcept;
  /// Moves all that runs by itself on. Tells whether more has changed than the playhead and the progress.
  bool tick();

  Pointer pointer;
  Tool tool = Tool::notes;
  Panel panel = Panel::none;
  bool hear_original = false;
  /// Loops the selection, or with none the whole take.
  bool looping = false;

 private:
  void open(Recovery recovery, int sound_track);
  void start(Task task, std::string title, Job::Work work);
  void tell(std::string text, bool is_error = false);
  void play_from(double seconds);
  std::unique_ptr<Player> make_player();
  void record(std::unique_ptr<Overdub> overdub);
  void sound_drag();
  bool tick_player();
  bool tick_backup();

  EditorSetup setup_;
  std::optional<Message> message_;
  // The job and the player use the workspace, so they come after it and end before it.
  std::shared_ptr<Workspace> workspace_;
  std::unique_ptr<Job> job_;
  Task task_ = Task::none;
  std::string job_title_;
  std::unique_ptr<Player> player_;
  /// Loops a note while it is dragged, unless the take is playing anyway.
  std::unique_ptr<Player> audition_;
  bool has_tried_audition_ = false;
  double playhead_seconds_ = 0;
  std::optional<double> stop_seconds_;
  std::unique_ptr<Recorder> recorder_;
  std::unique_ptr<Overdub> overdub_;
  std::optional<Recovery> recording_recovery_;
  std::chrono::steady_clock::time_point last_backup_;
  bool backup_failed_ = false;
};

}  // namespace pitchwell::editor
