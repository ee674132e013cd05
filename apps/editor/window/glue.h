#pragma once

#include <gtk/gtk.h>

#include <exception>
#include <functional>
#include <memory>
#include <string>
#include <string_view>

#include "apps/editor/editor.h"

// What lets C++ and GTK hold each other.

namespace pitchwell::editor {

struct Unref {
  void operator()(void* object) const noexcept { g_object_unref(object); }
};
template <typename Object>
using Owned = std::unique_ptr<Object, Unref>;

/// Takes over a string that GLib allocated; null gives an empty one.
inline std::string adopt(char* text) {
  const std::unique_ptr<char, void (*)(void*)> owner(text, g_free);
  return text != nullptr ? text : "";
}

/// GTK takes only UTF-8, and a file's name need not be that.
inline std::string displayable(std::string_view text) {
  return adopt(g_utf8_make_valid(text.empty() ? "" : text.data(), std::ssize(text)));
}

template <typename Signature>
struct Handler;

template <typename Result, typename... Arguments>
struct Handler<Result(Arguments...)> {
  using Function = std::function<Result(Arguments...)>;

  static Result call(void* /*sender*/, Arguments... arguments, void* function) noexcept {
    try {
      return (*static_cast<Function*>(function))(arguments...);
    } catch (const std::exception& error) {
      g_warning("%s", error.what());
      return Result();
    }
  }
  static void release(void* function, GClosure* /*closure*/) noexcept {
    delete static_cast<Function*>(function);
  }
};

/// `Signature` is the signal's, without the sender and the user data.
template <typename Signature = void()>
void connect(void* sender, const char* signal, typename Handler<Signature>::Function function) {
  g_signal_connect_data(sender, signal, G_CALLBACK(Handler<Signature>::call),
                        new std::function<Signature>(std::move(function)), Handler<Signature>::release,
                        GConnectFlags());
}

/// What each part of the window gets from the whole.
struct WindowContext {
  GtkWidget* widget(const char* id) const { return GTK_WIDGET(gtk_builder_get_object(builder, id)); }
  /// Runs `action` on the open take, if there is one to edit.
  void edit(const std::function<void(Workspace&)>& action) const {
    if (editor.can_edit()) run([&] { action(*editor.workspace()); });
  }

  Editor& editor;
  GtkBuilder* builder;
  /// Runs what the user asked for, shows any error, and brings the window up to date. It does nothing while
  /// the window is being brought up to date, so setting a widget is never taken for the user's doing.
  std::function<void(const std::function<void()>&)> run;
};

}  // namespace pitchwell::editor
