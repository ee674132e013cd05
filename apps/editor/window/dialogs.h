#pragma once

#include <functional>
#include <string>

#include "apps/editor/commands.h"
#include "apps/editor/window/glue.h"

namespace pitchwell::editor {

/// The questions that the editor asks. Each returns at once; an answer goes through WindowContext::run.
class Dialogs {
 public:
  explicit Dialogs(const WindowContext& context) : context_(context) {}

  void open_take();
  void export_take();
  void save_edits_as();
  void load_scala();
  void load_backing();
  void record_over();
  void load_tempo();
  void load_melody();
  void align();
  /// Runs `then` unless that would lose unsaved work and the user says no.
  void guard_unsaved_work(const std::function<void()>& then);
  void show_shortcuts();

 private:
  GtkWindow* parent() const { return GTK_WINDOW(context_.widget("window")); }
  /// Starts in the folder of the open take.
  GtkFileChooser* choose(const char* title, GtkFileChooserAction action, const char* verb,
                         const std::function<void(const std::string&)>& chosen);
  void choose_sound(const char* title, const char* verb,
                    const std::function<void(const std::string&)>& chosen);
  void show_chooser() { gtk_native_dialog_show(GTK_NATIVE_DIALOG(chooser_.get())); }

  const WindowContext& context_;
  Owned<GtkFileChooserNative> chooser_;
};

/// Throws Error for a file that is not on a local or mounted disk.
std::string local_path(GFile* file);

}  // namespace pitchwell::editor
