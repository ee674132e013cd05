#pragma once

#include <functional>
#include <memory>
#include <optional>
#include <string>
#include <vector>

#include "apps/editor/model/edit_maker.h"
#include "apps/editor/model/playback.h"
#include "apps/editor/model/session.h"
#include "apps/editor/model/spectra.h"
#include "apps/editor/model/viewport.h"
#include "presets/preset.h"

namespace pitchwell::editor {

/// A session at work: what is selected, in view and heard, and every command that changes the document.
/// Each command is one step of the history, and reaches the playback at once. Those that fail throw Error.
class Workspace {
 public:
  /// Takes the arguments of Session, and belongs in a Job likewise.
  Workspace(Recovery recovery, Job::Control& control, int sound_track = 0);

  Session& session() noexcept { return session_; }
  const Session& session() const noexcept { return session_; }
  Playback& playback() noexcept { return playback_; }
  Spectra& spectra() noexcept { return spectra_; }
  const Spectra& spectra() const noexcept { return spectra_; }
  std::int64_t frame_at(double seconds) const noexcept;

  void undo();
  void redo();

  /// Tunes the whole take.
  void tune(const Preset& preset);
  void set_tuning(bool on);
  /// A root that is chosen while the key is automatic keeps the scale that was found.
  void set(Parameter parameter, float value);
  void load_scala(const std::string& path);
  /// The session must have the contour.
  void use_analysis(const AnalysisSettings& settings);

  void change_song(std::string label, const std::function<void(Song&)>& alter, Merge merge = Merge::never);
  /// Takes the key and the reference pitch of the backing track, if it has one.
  void use_backing_key();
  /// Silent if the song has no backing track.
  Accompaniment accompaniment() const;

  /// Makes edits for the selection, and for the document as it is without a trial.
  EditMaker maker() const noexcept { return {*session_.plan(), selection, values_}; }
  void add(const std::vector<Edit>& edits, std::string label, Merge merge = Merge::never);
  /// Shows and plays what `edits` would do, but leaves the document. None ends the trial.
  void try_out(const std::vector<Edit>& edits);

  // These act on the selection.
  /// Any kind that has a gradient, but move and draw.
  void apply(EditKind kind);
  void move_by(double semitones);
  void move_to(double note);
  /// Moves each note's centre to the nearest note of the scale.
  void centre_on_scale();
  /// Moves each note's centre to the next note of the scale: up for 1, down for -1.
  void step(int direction);
  /// Moves each note's centre to the melody's note that lasts longest while it is heard.
  void move_to_melody();
  /// Puts each note's centre so far from its nearest semitone.
  void set_centre(double cents);
  /// `row` is one of note_properties.
  void set_property(std::size_t row, double value);
  void merge();
  void remove_edits();
  /// The first selected note, or what a span covers of it.
  std::optional<ShownNote> first_selected() const;
  /// From its start to its end.
  std::optional<TimeRange> heard_selection() const;

  void draw(std::vector<DrawnPoint> points);

  const EditValues& values() const noexcept { return values_; }
  /// For the edits to come, and for those just made while they are still selected.
  void set_values(const EditValues& values);

  /// Selects the note after the selection (1) or before it (-1), or else the nearest to the cursor.
  void select_neighbour(int direction);
  /// Brings a heard time and the pitch within it into view.
  void zoom_to(TimeRange time);

  Selection selection;
  Viewport view;
  /// Where playing starts.
  double cursor_seconds = 0;

 private:
  /// The edits at the end of the document that the last command made.
  struct LastEdits {
    std::size_t first = 0;
    std::string label;
    Selection selection;
  };

  EditDocument with(const std::vector<Edit>& edits) const;
  void set_notes(std::string_view label, const std::function<void(Edit&, double)>& fill);
  void change(EditDocument next, std::string label, Merge merge = Merge::never);
  void publish();

  Session session_;
  Playback playback_;
  Spectra spectra_;
  EditValues values_;
  std::optional<LastEdits> last_edits_;
  std::vector<Edit> trial_;
};

}  // namespace pitchwell::editor
