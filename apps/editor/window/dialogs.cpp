#include "apps/editor/window/dialogs.h"

#include <algorithm>
#include <array>

#include "apps/io/audio/output_encoding.h"
#include "apps/io/files/paths.h"
#include "apps/io/melody/melody_file.h"
#include "dsp/error.h"
#include "dsp/text/text.h"

namespace pitchwell::editor {
namespace {

constexpr std::array writable_endings{"wav", "flac", "aiff", "aif", "ogg", "opus", "mp3"};

GtkFileFilter* add_filter(GtkFileChooser* chooser, const char* name, std::span<const char* const> endings) {
  const Owned<GtkFileFilter> filter(gtk_file_filter_new());
  gtk_file_filter_set_name(filter.get(), name);
  for (const char* ending : endings) gtk_file_filter_add_suffix(filter.get(), ending);
  if (endings.empty()) gtk_file_filter_add_pattern(filter.get(), "*");
  gtk_file_chooser_add_filter(chooser, filter.get());
  return filter.get();
}

void add_sound_filters(GtkFileChooser* chooser) {
  GtkFileFilter* sound = add_filter(chooser, "Sound and video", writable_endings);
  gtk_file_filter_add_mime_type(sound, "audio/*");
  gtk_file_filter_add_mime_type(sound, "video/*");
  add_filter(chooser, "All files", {});
}

void add_help_row(GtkGrid* grid, int column, int row, const std::string& keys, std::string_view meaning) {
  GtkWidget* left = gtk_label_new(keys.c_str());
  gtk_label_set_xalign(GTK_LABEL(left), 1);
  gtk_widget_add_css_class(left, "keys");
  gtk_grid_attach(grid, left, 2 * column, row, 1, 1);
  GtkWidget* right = gtk_label_new(std::string(meaning).c_str());
  gtk_label_set_xalign(GTK_LABEL(right), 0);
  gtk_grid_attach(grid, right, 2 * column + 1, row, 1, 1);
}

}  // namespace

std::string local_path(GFile* file) {
  std::string path = adopt(g_file_get_path(file));
  if (path.empty())
    throw Error(io::input_name(adopt(g_file_get_uri(file))) + ": is not a file on this computer");
  return path;
}

void Dialogs::open_take() {
  GtkFileChooser* chooser =
      choose("Open a take", GTK_FILE_CHOOSER_ACTION_OPEN, "_Open", [this](const std::string& path) {
        const char* choice = gtk_file_chooser_get_choice(GTK_FILE_CHOOSER(chooser_.get()), "sound-track");
        const auto track = static_cast<int>(parse_integer(choice != nullptr ? choice : "").value_or(0));
        guard_unsaved_work([this, path, track] { context_.editor.open(path, track); });
      });
  // As many as OBS records.
  std::array<const char*, 7> tracks{"First", "2", "3", "4", "5", "6", nullptr};
  gtk_file_chooser_add_choice(chooser, "sound-track", "Sound track", tracks.data(), tracks.data());
  gtk_file_chooser_set_choice(chooser, "sound-track", tracks.front());
  add_sound_filters(chooser);
  show_chooser();
}

void Dialogs::export_take() {
  const std::string take = io::file_name(context_.editor.workspace()->session().path());
  const std::string ending = io::extension_of(take);
  const bool writable =
      io::is_video_type(ending) ||
      std::find(writable_endings.begin(), writable_endings.end(), ending) != writable_endings.end();
  GtkFileChooser* chooser = choose("Export the tuned take", GTK_FILE_CHOOSER_ACTION_SAVE, "_Export",
                                   [this](const std::string& path) { context_.editor.export_to(path); });
  const std::string name = io::without_extension(take) + "-tuned." + (writable ? ending : "wav");
  gtk_file_chooser_set_current_name(chooser, displayable(name).c_str());
  show_chooser();
}

void Dialogs::save_edits_as() {
  const std::string name = io::file_name(io::edit_file_path(context_.editor.workspace()->session().path()));
  GtkFileChooser* chooser = choose("Save the edits", GTK_FILE_CHOOSER_ACTION_SAVE, "_Save",
                                   [this](const std::string& path) { context_.editor.save_elsewhere(path); });
  gtk_file_chooser_set_current_name(chooser, displayable(name).c_str());
  show_chooser();
}

void Dialogs::load_scala() {
  GtkFileChooser* chooser =
      choose("Load a Scala scale or keyboard map", GTK_FILE_CHOOSER_ACTION_OPEN, "_Load",
             [this](const std::string& path) { context_.editor.workspace()->load_scala(path); });
  add_filter(chooser, "Scala files", std::array{"scl", "kbm"});
  add_filter(chooser, "All files", {});
  show_chooser();
}

void Dialogs::load_backing() {
  choose_sound("Load a backing track", "_Load",
               [this](const std::string& path) { context_.editor.bring(editor::load_backing, path); });
}

void Dialogs::record_over() {
  choose_sound("Record over a backing track", "_Record", [this](const std::string& path) {
    guard_unsaved_work([this, path] { context_.editor.record_over(path); });
  });
}

void Dialogs::align() {
  choose_sound("Align to a lead", "_Align",
               [this](const std::string& path) { context_.editor.bring(align_to, path); });
}

void Dialogs::load_tempo() {
  GtkFileChooser* chooser = choose("Read the tempo of a MIDI file", GTK_FILE_CHOOSER_ACTION_OPEN, "_Read",
                                   [this](const std::string& path) {
                                     require_regular_file(path);
                                     context_.editor.workspace()->change_song("Tempo", [&](Song& song) {
                                       const double first_bar_seconds =
                                           song.tempo.empty() ? 0 : song.tempo.front().seconds;
                                       song.tempo = io::load_tempo(path);
                                       delay_tempo(song.tempo, first_bar_seconds);
                                     });
                                   });
  add_filter(chooser, "MIDI files", std::array{"mid", "midi", "kar", "rmi"});
  add_filter(chooser, "All files", {});
  show_chooser();
}

void Dialogs::load_melody() {
  choose("Load a melody", GTK_FILE_CHOOSER_ACTION_OPEN, "_Load",
         [this](const std::string& path) { context_.editor.bring(editor::load_melody, path); });
  show_chooser();
}

void Dialogs::choose_sound(const char* title, const char* verb,
                           const std::function<void(const std::string&)>& chosen) {
  add_sound_filters(choose(title, GTK_FILE_CHOOSER_ACTION_OPEN, verb, chosen));
  show_chooser();
}

void Dialogs::guard_unsaved_work(const std::function<void()>& then) {
  if (!context_.editor.has_unsaved_work()) return then();
  const std::string take = displayable(io::file_name(context_.editor.workspace()->session().path()));
  GtkWidget* dialog =
      gtk_message_dialog_new(parent(), GtkDialogFlags(GTK_DIALOG_MODAL | GTK_DIALOG_DESTROY_WITH_PARENT),
                             GTK_MESSAGE_QUESTION, GTK_BUTTONS_NONE, "Save the edits to %s?", take.c_str());
  gtk_window_set_title(GTK_WINDOW(dialog), "Unsaved edits");
  gtk_widget_add_css_class(dialog, "pitchwell");
  gtk_message_dialog_format_secondary_text(
      GTK_MESSAGE_DIALOG(dialog), "%s",
      "They go into a file beside the take. The take itself is never changed.");
  gtk_dialog_add_buttons(GTK_DIALOG(dialog), "_Discard", GTK_RESPONSE_REJECT, "_Cancel", GTK_RESPONSE_CANCEL,
                         "_Save", GTK_RESPONSE_ACCEPT, nullptr);
  gtk_dialog_set_default_response(GTK_DIALOG(dialog), GTK_RESPONSE_ACCEPT);
  connect<void(int)>(dialog, "response", [this, dialog, then](int answer) {
    gtk_window_destroy(GTK_WINDOW(dialog));
    if (answer != GTK_RESPONSE_ACCEPT && answer != GTK_RESPONSE_REJECT) return;
    context_.run([&] {
      if (answer == GTK_RESPONSE_ACCEPT) context_.editor.save();
      then();
    });
  });
  gtk_window_present(GTK_WINDOW(dialog));
}

void Dialogs::show_shortcuts() {
  const auto rows_a_column =
      static_cast<int>(
          mouse_help().size() +
          std::ranges::count_if(commands(), [](const Action& command) { return !command.keys.empty(); }) +
          1) /
      2;
  GtkGrid* grid = GTK_GRID(context_.widget("shortcut-rows"));
  if (gtk_grid_get_child_at(grid, 0, 0) == nullptr) {
    int count = 0;
    const auto add = [&](const std::string& keys, std::string_view meaning) {
      add_help_row(grid, count / rows_a_column, count % rows_a_column, keys, meaning);
      ++count;
    };
    for (const MouseHelp& help : mouse_help()) add(std::string(help.gesture), help.meaning);
    for (const Action& command : commands()) {
      if (!command.keys.empty()) add(keys_label(command), command.meaning);
    }
  }
  gtk_window_present(GTK_WINDOW(context_.widget("shortcuts")));
}

GtkFileChooser* Dialogs::choose(const char* title, GtkFileChooserAction action, const char* verb,
                                const std::function<void(const std::string&)>& chosen) {
  chooser_.reset(gtk_file_chooser_native_new(title, parent(), action, verb, "_Cancel"));
  GtkFileChooser* chooser = GTK_FILE_CHOOSER(chooser_.get());
  gtk_native_dialog_set_modal(GTK_NATIVE_DIALOG(chooser), TRUE);
  if (const Workspace* workspace = context_.editor.workspace()) {
    const Owned<GFile> folder(g_file_new_for_path(io::folder_of(workspace->session().path()).c_str()));
    gtk_file_chooser_set_current_folder(chooser, folder.get(), nullptr);
  }
  connect<void(int)>(chooser, "response", [this, chooser, chosen](int answer) {
    if (answer != GTK_RESPONSE_ACCEPT) return;
    const Owned<GFile> file(gtk_file_chooser_get_file(chooser));
    if (file) context_.run([&] { chosen(local_path(file.get())); });
  });
  return chooser;
}

}  // namespace pitchwell::editor
