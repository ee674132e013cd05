#pragma once

#include "apps/editor/commands.h"
#include "apps/editor/window/canvas.h"
#include "apps/editor/window/dialogs.h"
#include "apps/editor/window/value_widgets.h"

namespace pitchwell::editor {

/// The editor's window, laid out in window.ui. It holds no state of the work: after everything that the
/// user does, each widget is set from the Editor.
class Window final : public Gui {
 public:
  explicit Window(Editor& editor);
  ~Window() override;
  Window(const Window&) = delete;
  Window& operator=(const Window&) = delete;

  /// See WindowContext::run.
  void run(const std::function<void()>& action);
  bool closed() const noexcept { return closed_; }

  void ask(Question question) override;
  void guard_unsaved_work(const std::function<void()>& then) override { dialogs_.guard_unsaved_work(then); }
  const Preset& chosen_preset() const override { return value_widgets_.chosen_preset(); }
  void request_quit() override;

 private:
  void add_commands();
  void add_tooltips(GtkWidget* widget);
  void accept_drops();
  void refresh();
  void refresh_commands();
  void refresh_clocks();
  /// Tells whether to go on ticking.
  bool tick();
  void set_text(const char* id, std::string_view text) const;

  Editor& editor_;
  Owned<GtkBuilder> builder_;
  WindowContext context_;
  Canvas canvas_;
  ValueWidgets value_widgets_;
  Dialogs dialogs_;
  Owned<GSimpleActionGroup> actions_;
  guint ticker_ = 0;
  bool refreshing_ = false;
  bool closed_ = false;
};

}  // namespace pitchwell::editor
