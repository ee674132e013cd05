#include "apps/editor/window/window.h"

#include "apps/io/files/paths.h"
#include "draw/axes.h"
#include "dsp/error.h"

namespace pitchwell::editor {
namespace {

constexpr guint tick_milliseconds = 20;
constexpr std::string_view action_prefix = "win.";

}  // namespace

Window::Window(Editor& editor)
    : editor_(editor),
      builder_(gtk_builder_new_from_resource("/pitchwell/window.ui")),
      context_{editor, builder_.get(), [this](const std::function<void()>& action) { run(action); }},
      canvas_(context_),
      value_widgets_(context_),
      dialogs_(context_),
      actions_(g_simple_action_group_new()) {
  GtkWidget* window = context_.widget("window");
  add_commands();
  add_tooltips(window);
  accept_drops();
  connect<gboolean()>(window, "close-request", [this] {
    run([this] { request_quit(); });
    return TRUE;
  });
  refresh();
  gtk_window_present(GTK_WINDOW(window));
}

Window::~Window() {
  // Widgets send signals as they go, and no take is left to act on by then.
  editor_.quit();
  refreshing_ = true;
  if (ticker_ != 0) g_source_remove(ticker_);
  gtk_window_destroy(GTK_WINDOW(context_.widget("shortcuts")));
  gtk_window_destroy(GTK_WINDOW(context_.widget("window")));
}

void Window::run(const std::function<void()>& action) {
  if (refreshing_) return;
  editor_.attempt(action);
  refresh();
}

void Window::ask(Question question) {
  switch (question) {
    case Question::take_to_open:
      return dialogs_.open_take();
    case Question::export_path:
      return dialogs_.export_take();
    case Question::edits_path:
      return dialogs_.save_edits_as();
    case Question::scala_file:
      return dialogs_.load_scala();
    case Question::backing_track:
      return dialogs_.load_backing();
    case Question::song_to_record_over:
      return dialogs_.record_over();
    case Question::tempo_file:
      return dialogs_.load_tempo();
    case Question::melody_file:
      return dialogs_.load_melody();
    case Question::lead:
      return dialogs_.align();
    case Question::shortcuts:
      return dialogs_.show_shortcuts();
  }
}

void Window::request_quit() {
  if (editor_.task() == Editor::Task::exporting)
    throw Error("an export is under way: wait for it, or cancel it");
  guard_unsaved_work([this] { closed_ = true; });
}

void Window::add_commands() {
  GtkWidget* window = context_.widget("window");
  GtkEventController* shortcuts = gtk_shortcut_controller_new();
  for (const Action& command : commands()) {
    const std::string name(command.name);
    const Owned<GSimpleAction> action(
        command.is_on != nullptr
            ? g_simple_action_new_stateful(name.c_str(), nullptr, g_variant_new_boolean(FALSE))
            : g_simple_action_new(name.c_str(), nullptr));
    connect<void(GVariant*)>(action.get(), "activate", [this, &command](GVariant*) {
      run([&] {
        if (command.available(editor_)) command.run(editor_, *this);
      });
    });
    g_action_map_add_action(G_ACTION_MAP(actions_.get()), G_ACTION(action.get()));
    if (command.keys.empty()) continue;
    GtkShortcutTrigger* trigger = gtk_shortcut_trigger_parse_string(std::string(command.keys).c_str());
    // A key is taken even while its command is unavailable, or an arrow would move the focus off the canvas.
    const auto press = [](GtkWidget*, GVariant*, void* pressed) -> gboolean {
      g_action_activate(G_ACTION(pressed), nullptr);
      return TRUE;
    };
    gtk_shortcut_controller_add_shortcut(
        GTK_SHORTCUT_CONTROLLER(shortcuts),
        gtk_shortcut_new(trigger, gtk_callback_action_new(press, action.get(), nullptr)));
  }
  gtk_widget_insert_action_group(window, "win", G_ACTION_GROUP(actions_.get()));
  gtk_widget_add_controller(window, shortcuts);
}

void Window::add_tooltips(GtkWidget* widget) {
  // Buttons leave the focus on the canvas, so that the space bar plays and does not press them again.
  if (GTK_IS_BUTTON(widget) || GTK_IS_SWITCH(widget)) gtk_widget_set_focus_on_click(widget, FALSE);
  if (const char* name =
          GTK_IS_BUTTON(widget) ? gtk_actionable_get_action_name(GTK_ACTIONABLE(widget)) : nullptr) {
    for (const Action& command : commands()) {
      if (name != std::string(action_prefix).append(command.name)) continue;
      const std::string hint =
          std::string(command.meaning) + (command.keys.empty() ? "" : " (" + keys_label(command) + ")");
      gtk_widget_set_tooltip_text(widget, hint.c_str());
    }
  }
  for (GtkWidget* child = gtk_widget_get_first_child(widget); child != nullptr;
       child = gtk_widget_get_next_sibling(child)) {
    add_tooltips(child);
  }
}

void Window::accept_drops() {
  GtkDropTarget* target = gtk_drop_target_new(G_TYPE_FILE, GDK_ACTION_COPY);
  connect<gboolean(const GValue*, double, double)>(
      target, "drop", [this](const GValue* value, double, double) {
        run([&] {
          if (editor_.recorder() != nullptr) throw Error("stop recording before opening a file");
          const std::string path = local_path(G_FILE(g_value_get_object(value)));
          guard_unsaved_work([this, path] { editor_.open(path); });
        });
        return TRUE;
      });
  gtk_widget_add_controller(context_.widget("window"), GTK_EVENT_CONTROLLER(target));
}

void Window::refresh() {
  editor_.attempt([this] { editor_.settle(); });
  refreshing_ = true;
  const Workspace* workspace = editor_.recorder() == nullptr ? editor_.workspace() : nullptr;
  std::string title = editor_.recorder() != nullptr ? "Recording – Pitchwell" : "Pitchwell";
  if (workspace != nullptr) {
    title =
        (editor_.has_unsaved_work() ? "• " : "") + io::file_name(workspace->session().path()) + " – " + title;
  }
  gtk_window_set_title(GTK_WINDOW(context_.widget("window")), displayable(title).c_str());

  GtkStack* pages = GTK_STACK(context_.widget("pages"));
  GtkWidget* page =
      context_.widget(workspace != nullptr || editor_.recorder() != nullptr ? "canvas" : "welcome");
  if (gtk_stack_get_visible_child(pages) != page) {
    gtk_stack_set_visible_child(pages, page);
    gtk_widget_grab_focus(page);
  }
  for (const char* id : {"key-bar", "preset", "side"})
    gtk_widget_set_sensitive(context_.widget(id), editor_.can_edit());
  gtk_widget_set_visible(context_.widget("side"), workspace != nullptr);
  gtk_widget_set_sensitive(context_.widget("move-to"), workspace != nullptr && !workspace->selection.empty());
  gtk_widget_set_visible(context_.widget("job"), editor_.job() != nullptr);
  set_text("job-title", editor_.job_title());
  set_text("status", status_line(editor_));

  GtkWidget* banner = context_.widget("banner");
  gtk_widget_set_visible(banner, editor_.message().has_value());
  if (const auto& message = editor_.message()) {
    (message->is_error ? gtk_widget_add_css_class : gtk_widget_remove_css_class)(banner, "failure");
    set_text("message", message->text);
  }
  refresh_commands();
  refresh_clocks();
  value_widgets_.refresh();
  canvas_.refresh();
  refreshing_ = false;

  if (ticker_ != 0 || !editor_.active()) return;
  const auto on_tick = [](void* self) -> gboolean {
    auto* window = static_cast<Window*>(self);
    bool goes_on = true;
    window->editor_.attempt([&] { goes_on = window->tick(); });
    return goes_on;
  };
  ticker_ = g_timeout_add(tick_milliseconds, on_tick, this);
}

void Window::refresh_commands() {
  for (const Action& command : commands()) {
    auto* action = G_SIMPLE_ACTION(
        g_action_map_lookup_action(G_ACTION_MAP(actions_.get()), std::string(command.name).c_str()));
    // Buttons would flicker if they greyed out for the length of each click on the canvas.
    if (!editor_.pointer.dragging()) g_simple_action_set_enabled(action, command.available(editor_));
    if (command.is_on != nullptr)
      g_simple_action_set_state(action, g_variant_new_boolean(command.is_on(editor_)));
  }
  const bool running = editor_.playing() || editor_.recorder() != nullptr;
  gtk_button_set_icon_name(GTK_BUTTON(context_.widget("play")),
                           running ? "media-playback-stop-symbolic" : "media-playback-start-symbolic");
  if (editor_.workspace() == nullptr) return;
  const UndoHistory& history = editor_.workspace()->session().history();
  gtk_widget_set_tooltip_text(context_.widget("undo"), ("Undo " + std::string(history.undo_label())).c_str());
  gtk_widget_set_tooltip_text(context_.widget("redo"), ("Redo " + std::string(history.redo_label())).c_str());
}

void Window::refresh_clocks() {
  set_text("clock", draw::format_time(editor_.playhead_seconds(), 2));
  if (const Job* job = editor_.job()) {
    gtk_progress_bar_set_fraction(GTK_PROGRESS_BAR(context_.widget("progress")), job->share_done());
  }
}

bool Window::tick() {
  if (editor_.tick()) {
    refresh();
  } else {
    refresh_clocks();
    if (editor_.playing() || editor_.recorder() != nullptr) canvas_.refresh_playhead();
  }
  if (!editor_.active()) ticker_ = 0;
  return ticker_ != 0;
}

void Window::set_text(const char* id, std::string_view text) const {
  gtk_label_set_text(GTK_LABEL(context_.widget(id)), displayable(text).c_str());
}

}  // namespace pitchwell::editor
