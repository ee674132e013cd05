#pragma once

#include <list>
#include <memory>
#include <optional>
#include <string>
#include <vector>

#include "apps/editor/model/job.h"
#include "apps/editor/model/recovery.h"
#include "apps/editor/model/song_files.h"
#include "apps/editor/model/take_pitch.h"
#include "apps/editor/model/undo_history.h"
#include "apps/io/audio/scratch_audio.h"
#include "apps/io/audio/take_file.h"
#include "draw/lanes.h"
#include "draw/waveform.h"
#include "take/edit/plan.h"

namespace pitchwell::editor {

/// What a take without an edit file starts from: nothing changed, and the key to be found.
EditDocument new_document();

/// One open take: its audio, its document with the history, and the plan that always matches the document.
class Session {
 public:
  /// Reads and analyses the take that `recovery` names, so it belongs in a Job. It starts from the edit file
  /// beside the take, if any; what `recovery` holds comes on top, as a step that can be undone.
  /// `sound_track` is as for AudioReader. Throws Error, naming the file, and Cancelled.
  Session(Recovery recovery, Job::Control& control, int sound_track = 0);

  const std::string& path() const noexcept { return recovery_.take_path(); }
  bool was_recovered() const noexcept { return recovered_; }
  /// What is wrong with the take's and the song's files, and which edits do not suit the take: one line each,
  /// for the user.
  std::vector<std::string> warnings() const;
  /// A decoded copy on disk, so that any thread can read any place exactly and a long take costs no memory.
  const AudioStore& audio() const noexcept { return audio_; }
  /// For exporting, by one thread at a time.
  const io::TakeFile& file() const noexcept { return file_; }
  const draw::WaveformPeaks& peaks() const noexcept { return peaks_; }
  double seconds() const noexcept { return plan_->timeline.seconds(); }

  const UndoHistory& history() const noexcept { return history_; }
  const EditDocument& document() const noexcept { return history_.document(); }
  const std::shared_ptr<const Plan>& plan() const noexcept { return plan_; }
  /// The same, or that of the document on trial.
  const std::shared_ptr<const Plan>& shown_plan() const noexcept { return shown_plan_; }
  /// Of shown_plan().
  const TakePitch& pitch() const noexcept { return pitch_; }
  /// It lasts as long as the session, and any thread may read it.
  const Contour& contour() { return analysis_for(document()).contour; }
  SongFiles& song_files() noexcept { return song_files_; }
  const SongFiles& song_files() const noexcept { return song_files_; }
  /// Empty if the song has no tempo.
  const std::optional<Bars>& bars() const noexcept { return bars_; }
  /// The document's settings, with the key that was found in place of Scale::automatic.
  const Settings& settings() const noexcept { return key_->settings; }
  const TakeScale& scale() const noexcept { return key_->scale; }
  const draw::Lanes& lanes() const noexcept { return key_->lanes; }

  /// Every contour is kept, so that undo never has to wait for an analysis.
  bool has_contour(const AnalysisSettings& settings) const noexcept;
  void add_contour(const AnalysisSettings& settings, Contour contour);

  /// Throws Error, and changes nothing, if `next` is not valid or its analysis has no contour yet.
  void change(EditDocument next, std::string label, Merge merge = Merge::never);
  /// Shows what a document with other edits would do, until the next change. Null ends the trial.
  void try_out(const EditDocument* trial);
  void undo();
  void redo();

  /// Writes the edit file beside the take. If another program has changed that since it was read, its version
  /// is first moved aside, and the result is where to. Throws Error.
  std::optional<std::string> save();
  /// Returns warnings.
  std::vector<std::string> save_elsewhere(const std::string& target);

  /// Whether the recovery entry lags behind the document.
  bool needs_backup() const noexcept { return needs_backup_; }
  /// Throws Error.
  void back_up();
  void discard_backup() noexcept;

 private:
  struct Analysis {
    Analysis(const AnalysisSettings& used, Contour heard)
        : settings(used), contour(std::move(heard)), planner(contour) {}

    AnalysisSettings settings;
    Contour contour;
    Planner planner;
  };

  struct KeyInUse {
    /// The document that this was made for, without its edits and its song.
    EditDocument source;
    Settings settings;
    TakeScale scale;
    draw::Lanes lanes;
  };

  Analysis& analysis_for(const EditDocument& document);
  void follow(const EditDocument& document);

  Recovery recovery_;
  bool recovered_ = false;
  bool needs_backup_ = false;
  io::TakeFile file_;
  io::ScratchAudio audio_;
  draw::WaveformPeaks peaks_;
  /// The edit file as it was last read or written.
  std::optional<EditDocument> on_disk_;
  UndoHistory history_;
  /// A list, because a planner points at its contour.
  std::list<Analysis> analyses_;
  std::shared_ptr<const Plan> plan_;
  std::shared_ptr<const Plan> shown_plan_;
  TakePitch pitch_;
  SongFiles song_files_;
  std::vector<std::string> song_failures_;
  std::optional<Bars> bars_;
  std::unique_ptr<KeyInUse> key_;
};

}  // namespace pitchwell::editor
