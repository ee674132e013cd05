#include "apps/editor/commands.h"

#include <algorithm>
#include <array>
#include <utility>

#include "apps/editor/view/note_painter.h"
#include "draw/axes.h"
#include "dsp/error.h"

namespace pitchwell::editor {
namespace {

bool always(Editor& /*editor*/) {
  return true;
}

bool idle(Editor& editor) {
  return editor.job() == nullptr && editor.recorder() == nullptr;
}

bool with_take(Editor& editor) {
  return editor.can_edit();
}

/// A drag goes by the notes as they were when it began.
bool editable(Editor& editor) {
  return editor.can_edit() && !editor.pointer.dragging();
}

bool with_selection(Editor& editor) {
  return editable(editor) && !editor.workspace()->selection.empty();
}

bool idle_with_take(Editor& editor) {
  return editable(editor) && idle(editor);
}

const Song& song(Editor& editor) {
  return editor.workspace()->session().document().song;
}

template <Gui::Question question>
void ask(Editor& /*editor*/, Gui& gui) {
  gui.ask(question);
}

template <auto member, auto... arguments>
void call(Editor& editor, Gui& /*gui*/) {
  (editor.workspace()->*member)(arguments...);
}

template <EditKind kind>
constexpr Action edit(std::string_view keys, std::string_view meaning) {
  return {edit_names[static_cast<std::size_t>(kind)], keys, meaning, with_selection,
          call<&Workspace::apply, kind>};
}

template <auto member, auto value>
constexpr Action choice(std::string_view name, std::string_view keys, std::string_view meaning) {
  return {name,
          keys,
          meaning,
          with_take,
          [](Editor& editor, Gui&) { editor.*member = value; },
          [](Editor& editor) { return editor.*member == value; }};
}

template <Panel panel>
constexpr Action panel_switch(std::string_view name, std::string_view keys, std::string_view meaning) {
  return {name,
          keys,
          meaning,
          with_take,
          [](Editor& editor, Gui&) { editor.panel = editor.panel == panel ? Panel::none : panel; },
          [](Editor& editor) { return editor.panel == panel; }};
}

template <int cents>
void nudge(Editor& editor, Gui& /*gui*/) {
  editor.workspace()->move_by(cents / 100.0);
}

template <int milliseconds>
void delay(Editor& editor, Gui& /*gui*/) {
  editor.workspace()->add(editor.workspace()->maker().delay_by(milliseconds / 1000.0), "Move in time");
}

std::vector<Edit> split_at_cursor(Editor& editor) {
  const Workspace& workspace = *editor.workspace();
  return workspace.maker().split(workspace.session().plan()->warp.sung_seconds(workspace.cursor_seconds));
}

void move_to_grid(Editor& editor, Gui& /*gui*/) {
  Workspace& workspace = *editor.workspace();
  const std::optional<Bars>& bars = workspace.session().bars();
  if (!bars) throw Error("the grid needs a tempo: give one on the Song page");
  workspace.add(workspace.maker().move_to_grid(*bars), "Starts to the grid");
}

template <int percent>
void zoom(Editor& editor, Gui& /*gui*/) {
  Workspace& workspace = *editor.workspace();
  const TimeRange shown = workspace.view.time();
  const TimeRange selected = workspace.heard_selection().value_or(shown);
  const double middle = (selected.start_seconds + selected.end_seconds) / 2;
  workspace.view.zoom_time(percent / 100.0, std::clamp(middle, shown.start_seconds, shown.end_seconds));
}

void toggle_recording(Editor& editor, Gui& gui) {
  if (editor.recorder() != nullptr) return editor.stop_recording();
  gui.guard_unsaved_work([&editor] { editor.record(); });
}

void toggle_playing(Editor& editor, Gui& /*gui*/) {
  if (editor.recorder() != nullptr) return editor.stop_recording();
  editor.playing() ? editor.stop() : editor.play();
}

/// Ends the most pressing thing that is under way.
void back_out(Editor& editor, Gui& /*gui*/) {
  if (editor.pointer.cancel()) return;
  if (editor.job() != nullptr) return editor.job()->cancel();
  if (editor.message()) return editor.dismiss_message();
  if (editor.can_edit()) editor.workspace()->selection.clear();
}

const UndoHistory& history(Editor& editor) {
  return editor.workspace()->session().history();
}

using enum Gui::Question;

constexpr auto table = std::to_array<Action>({
    {"open", "<Control>o", "Open a take", idle, ask<take_to_open>},
    {"record", "<Control>r", "Record from the microphone, or stop",
     [](Editor& editor) { return editor.job() == nullptr; }, toggle_recording,
     [](Editor& editor) { return editor.recorder() != nullptr; }},
    {"record-over", "", "Choose a backing track, and record over it", idle, ask<song_to_record_over>},
    {"save", "<Control>s", "Save the edits beside the take", with_take,
     [](Editor& editor, Gui&) { editor.save(); }},
    {"save-as", "<Control><Shift>s", "Save the edits elsewhere", with_take, ask<edits_path>},
    {"export", "<Control>e", "Export the tuned take", idle_with_take, ask<export_path>},
    {"quit", "<Control>q|<Control>w", "Quit", always, [](Editor&, Gui& gui) { gui.request_quit(); }},
    {"shortcuts", "F1|<Control>question", "Show the shortcuts", always, ask<shortcuts>},
    {"undo", "<Control>z", "Undo",
     [](Editor& editor) { return editable(editor) && !history(editor).undo_label().empty(); },
     call<&Workspace::undo>},
    {"redo", "<Control><Shift>z|<Control>y", "Redo",
     [](Editor& editor) { return editable(editor) && !history(editor).redo_label().empty(); },
     call<&Workspace::redo>},
    {"back-out", "Escape", "Cancel, dismiss or select nothing", always, back_out},
    {"cancel", "", "Cancel the work", [](Editor& editor) { return editor.job() != nullptr; },
     [](Editor& editor, Gui&) { editor.job()->cancel(); }},
    {"dismiss", "", "Dismiss", always, [](Editor& editor, Gui&) { editor.dismiss_message(); }},

    {"tune", "<Control>t", "Tune the whole take with the preset", editable,
     [](Editor& editor, Gui& gui) { editor.workspace()->tune(gui.chosen_preset()); }},
    {"scala", "", "Tune to a .scl file, or map its keys with a .kbm file", editable, ask<scala_file>},

    {"backing", "<Control>b", "Load a backing track to play and record over", idle_with_take,
     ask<backing_track>},
    {"backing-key", "", "Take the key from the backing track",
     [](Editor& editor) {
       const auto track =
           editable(editor) ? editor.workspace()->session().song_files().backing(song(editor)) : nullptr;
       return track && track->key();
     },
     call<&Workspace::use_backing_key>},
    {"no-backing", "", "Go on without the backing track",
     [](Editor& editor) { return editable(editor) && song(editor).backing; },
     [](Editor& editor, Gui&) {
       editor.workspace()->change_song("Backing track", [](Song& next) { next.backing.reset(); });
     }},
    {"tempo", "", "Read the tempo and the time signatures from a MIDI file", editable, ask<tempo_file>},
    {"melody", "<Control>m", "Show a melody file as target notes", idle_with_take, ask<melody_file>},
    {"no-melody", "", "Go on without the melody",
     [](Editor& editor) { return editable(editor) && song(editor).melody; },
     [](Editor& editor, Gui&) {
       editor.workspace()->change_song("Melody", [](Song& next) { next.melody.reset(); });
     }},
    {"align", "<Control>l", "Give the take the timing of a lead", idle_with_take, ask<lead>},

    {"play", "space", "Play or stop",
     [](Editor& editor) { return with_take(editor) || editor.recorder() != nullptr; }, toggle_playing},
    {"play-selection", "p", "Play the selection", with_selection,
     [](Editor& editor, Gui&) { editor.play_selection(); }},
    {"rewind", "Home", "Go to the start", with_take, [](Editor& editor, Gui&) { editor.seek(0); }},
    {"loop", "l", "Loop the selection, or the whole take", with_take,
     [](Editor& editor, Gui&) { editor.looping = !editor.looping; },
     [](Editor& editor) { return editor.looping; }},
    {"compare", "b", "Switch between original and tuned", with_take,
     [](Editor& editor, Gui&) { editor.hear_original = !editor.hear_original; }},
    choice<&Editor::hear_original, true>("hear-original", "", "Hear the take as it was sung; B switches"),
    choice<&Editor::hear_original, false>("hear-tuned", "",
                                          "Hear the take as it will be exported; B switches"),

    choice<&Editor::tool, Tool::notes>("notes-tool", "1", "Select and drag notes"),
    choice<&Editor::tool, Tool::span>("span-tool", "2", "Select a span of time"),
    choice<&Editor::tool, Tool::draw>("draw-tool", "3", "Draw the pitch"),
    choice<&Editor::tool, Tool::split>("split-tool", "4", "Split notes, and drag their boundaries"),
    {"select-all", "<Control>a", "Select every note", editable,
     [](Editor& editor,
        Gui&) { editor.workspace()->selection.select(editor.workspace()->session().pitch().notes()); }},
    {"previous", "Left", "Select the previous note", editable, call<&Workspace::select_neighbour, -1>},
    {"next", "Right", "Select the next note", editable, call<&Workspace::select_neighbour, 1>},

    {"step-up", "Up", "Move a step up the scale", with_selection, call<&Workspace::step, 1>},
    {"step-down", "Down", "Move a step down the scale", with_selection, call<&Workspace::step, -1>},
    {"nudge-up", "<Shift>Up", "Move up 5 cents", with_selection, nudge<5>},
    {"nudge-down", "<Shift>Down", "Move down 5 cents", with_selection, nudge<-5>},
    {"centre", "c", "Centre each note on the scale", with_selection, call<&Workspace::centre_on_scale>},
    {"to-melody", "n", "Move each note to the melody's",
     [](Editor& editor) { return with_selection(editor) && song(editor).melody; },
     call<&Workspace::move_to_melody>},
    {"split", "x", "Split the note at the cursor",
     [](Editor& editor) { return editable(editor) && !split_at_cursor(editor).empty(); },
     [](Editor& editor, Gui&) { editor.workspace()->add(split_at_cursor(editor), "Split"); }},
    {"merge", "m", "Make one note of the selected ones",
     [](Editor& editor) { return editable(editor) && !editor.workspace()->maker().merge().empty(); },
     call<&Workspace::merge>},
    {"earlier", "<Shift>Left", "Move 10 ms earlier", with_selection, delay<-10>},
    {"later", "<Shift>Right", "Move 10 ms later", with_selection, delay<10>},
    {"to-grid", "t", "Move each note's start toward the grid", with_selection, move_to_grid},
    {"restore-times", "<Shift>t", "Put the notes back when they were sung", with_selection,
     [](Editor& editor, Gui&) {
       editor.workspace()->add(editor.workspace()->maker().restore_times(), "Time as sung");
     }},
    edit<EditKind::quantize>("q", "Quantize every moment to the scale"),
    edit<EditKind::snap_up>("Page_Up", "Snap the mean up to the scale"),
    edit<EditKind::snap_down>("Page_Down", "Snap the mean down to the scale"),
    edit<EditKind::compress>("f", "Compress the movement of the pitch"),
    edit<EditKind::expand>("e", "Expand the movement of the pitch"),
    edit<EditKind::vibrato>("v", "Add vibrato"),
    edit<EditKind::join>("j", "Join gaps in the detected pitch"),
    edit<EditKind::erase>("Delete", "Delete wrongly detected pitch"),
    {"remove-edits", "BackSpace", "Remove the edits in the selection", with_selection,
     call<&Workspace::remove_edits>},

    {"zoom-in", "plus|equal|KP_Add|<Control>plus|<Control>equal", "Zoom in", with_take, zoom<160>},
    {"zoom-out", "minus|KP_Subtract|<Control>minus", "Zoom out", with_take, zoom<62>},
    {"zoom-all", "0|<Control>0", "Show the whole take", with_take,
     [](Editor& editor, Gui&) { editor.workspace()->zoom_to({0, editor.workspace()->session().seconds()}); }},
    {"zoom-selection", "z", "Zoom to the selection", with_selection,
     [](Editor& editor,
        Gui&) { editor.workspace()->zoom_to(editor.workspace()->heard_selection().value_or(TimeRange())); }},
    panel_switch<Panel::spectrum>("spectrum", "s", "Show the spectrum, before and after"),
    panel_switch<Panel::spectrograms>("spectrogram", "g", "Show spectrograms, before and after"),
});

constexpr auto mouse_table = std::to_array<MouseHelp>({
    {"Drag up or down", "Move a note along the scale; freely with Shift"},
    {"Drag sideways", "Move it in time; off the grid with Shift"},
    {"Drag an end", "Stretch it; with Split, move its boundary"},
    {"Right-click", "Show the note's values and commands"},
    {"Double-click", "Centre the note on the scale"},
    {"Double-click a boundary", "With Split, merge the two notes"},
    {"Ctrl+click", "Add a note to the selection"},
    {"Shift+click", "Select up to this note"},
    {"Drag in the waveform", "Select a span"},
    {"Wheel", "Scroll the pitch; the time with Shift"},
    {"Ctrl+wheel", "Zoom the time; the pitch with Shift"},
    {"Middle drag", "Scroll both ways"},
});

}  // namespace

std::span<const Action> commands() {
  return table;
}

std::string keys_label(const Action& command) {
  std::string label(command.keys.substr(0, command.keys.find('|')));
  for (const auto& [name, shown] : {std::pair<std::string_view, const char*>("<Control>", "Ctrl+"),
                                    {"<Shift>", "Shift+"},
                                    {"_", " "},
                                    {"BackSpace", "Backspace"},
                                    {"plus", "+"},
                                    {"minus", "-"}}) {
    if (const std::size_t place = label.find(name); place != std::string::npos)
      label.replace(place, name.size(), shown);
  }
  if (label.empty()) return label;
  char& first = label[label.size() > 1 ? label.rfind('+') + 1 : 0];
  if (first >= 'a' && first <= 'z') first = static_cast<char>(first - 'a' + 'A');
  return label;
}

std::span<const MouseHelp> mouse_help() {
  return mouse_table;
}

std::string status_line(Editor& editor) {
  if (editor.recorder() != nullptr) return "Recording. Press Space to stop.";
  if (!editor.can_edit()) return "";
  const Session& session = editor.workspace()->session();
  const Selection& selection = editor.workspace()->selection;
  const auto bounds = editor.workspace()->heard_selection();
  if (editor.tool == Tool::split)
    return "Click a note to split it. Drag a boundary to move it, or double-click it to merge the notes.";
  if (editor.tool == Tool::draw) return "Drag to draw the pitch. With Shift the line is straight.";
  if (!bounds && editor.tool == Tool::span)
    return "Drag to select a span, then drag its pitch or choose an edit.";
  if (!bounds)
    return "Drag a note, double-click to centre it, or right-click. Violet notes are out of tune, red ones "
           "off the scale.";

  std::string line = selection.is_span() ? "Span" : std::to_string(selection.parts().size()) + " notes";
  if (const auto centre = selection.parts().size() == 1
                              ? session.pitch().centre_note(selection.parts().front())
                              : std::nullopt) {
    line = (selection.is_span() ? "Span around " : "") + describe_note(*centre, session.lanes());
  }
  return line + ", " + draw::format_time(bounds->start_seconds, 2) + " to " +
         draw::format_time(bounds->end_seconds, 2);
}

}  // namespace pitchwell::editor
