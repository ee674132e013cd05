#pragma once

#include <span>
#include <string>
#include <string_view>

#include "apps/editor/editor.h"

namespace pitchwell::editor {

/// What a command needs from the window.
class Gui {
 public:
  enum class Question {
    take_to_open,
    export_path,
    edits_path,
    scala_file,
    backing_track,
    song_to_record_over,
    tempo_file,
    melody_file,
    lead,
    shortcuts
  };

  virtual ~Gui() = default;

  virtual void ask(Question question) = 0;
  /// Runs `then`, perhaps later, unless that would lose unsaved work and the user says no.
  virtual void guard_unsaved_work(const std::function<void()>& then) = 0;
  virtual const Preset& chosen_preset() const = 0;
  virtual void request_quit() = 0;
};

/// One row of the table from which the window's actions, shortcuts, tooltips and help are made.
struct Action {
  std::string_view name;
  /// As GTK writes shortcuts, with | between alternatives; empty for none.
  std::string_view keys;
  std::string_view meaning;
  bool (*available)(Editor&);
  void (*run)(Editor&, Gui&);
  /// Null unless the command shows as on or off.
  bool (*is_on)(Editor&) = nullptr;
};

std::span<const Action> commands();

/// The first shortcut of a command, as a keyboard shows it.
std::string keys_label(const Action& command);

struct MouseHelp {
  std::string_view gesture;
  std::string_view meaning;
};

std::span<const MouseHelp> mouse_help();

/// A line for the foot of the window: what is selected, or else what to do next.
std::string status_line(Editor& editor);

}  // namespace pitchwell::editor
