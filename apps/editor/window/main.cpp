#include <array>
#include <clocale>
#include <cmath>
#include <cstdio>
#include <thread>

#include "apps/editor/manual_page.h"
#include "apps/editor/memory.h"
#include "apps/editor/window/window.h"
#include "apps/io/files/output_file.h"
#include "dsp/error.h"

namespace pitchwell::editor {
namespace {

constexpr auto flags = std::to_array<ProgramFlag>({
    {"audio-output", "ELEMENT", "Play through this GStreamer element, such as \"alsasink device=hw:1\""},
    {"audio-input", "ELEMENT", "Record from this GStreamer element, such as pipewiresrc"},
    {"sound-track", "N", "Open this sound track of a video, counting from 1"},
    {"version", nullptr, "Print the version"},
    {"manual", nullptr, "Print the manual page, for man"},
});

struct CommandLine {
  EditorSetup setup;
  std::string take_path;
  /// What to print in place of opening the window.
  std::string answer;
  int sound_track = 0;
};

CommandLine parse_arguments(int count, char** words) {
  char* output = nullptr;
  char* input = nullptr;
  gboolean version = FALSE;
  int sound_track = 0;
  gboolean manual = FALSE;
  const std::array<std::pair<GOptionArg, void*>, flags.size()> values{{{G_OPTION_ARG_STRING, &output},
                                                                       {G_OPTION_ARG_STRING, &input},
                                                                       {G_OPTION_ARG_INT, &sound_track},
                                                                       {G_OPTION_ARG_NONE, &version},
                                                                       {G_OPTION_ARG_NONE, &manual}}};
  std::array<GOptionEntry, flags.size() + 1> options{};
  for (std::size_t index = 0; index < flags.size(); ++index) {
    const auto& [name, value_name, help] = flags[index];
    options[index] = {name, 0, 0, values[index].first, values[index].second, help, value_name};
  }
  const std::unique_ptr<GOptionContext, void (*)(GOptionContext*)> context(g_option_context_new("[TAKE]"),
                                                                           g_option_context_free);
  g_option_context_set_summary(context.get(), "See and edit the pitch of a recorded voice.");
  g_option_context_add_main_entries(context.get(), options.data(), nullptr);
  GError* error = nullptr;
  if (g_option_context_parse(context.get(), &count, &words, &error) == FALSE) {
    const std::string cause = error->message;
    g_error_free(error);
    throw Error(cause + "; try --help");
  }
  auto files = std::span(words, count).subspan(1);
  if (!files.empty() && std::string_view(files.front()) == "--") files = files.subspan(1);
  const char* music = g_get_user_special_dir(G_USER_DIRECTORY_MUSIC);
  const EditorSetup setup{std::string(g_get_user_state_dir()) + "/pitchwell/recovery",
                          std::string(music != nullptr ? music : g_get_home_dir()) + "/Pitchwell",
                          adopt(output), adopt(input)};
  if (sound_track < 0) throw Error("--sound-track counts from 1");
  if (files.size() > 1) throw Error("opens one take at a time");
  return {setup, files.empty() ? "" : files.front(),
          manual != FALSE    ? manual_page(flags)
          : version != FALSE ? "pitchwell-editor " PITCHWELL_VERSION "\n"
                             : "",
          sound_track};
}

/// The style sheet gets its colours from the theme of the graphs.
void load_style() {
  namespace theme = draw::theme;
  std::string style;
  for (const auto& [name, colour] : {std::pair("background", theme::background),
                                     {"panel", theme::panel},
                                     {"raised", theme::raised},
                                     {"outline", theme::outline},
                                     {"text", theme::text},
                                     {"dim_text", theme::dim_text},
                                     {"corrected", theme::corrected},
                                     {"alarm", theme::alarm}}) {
    style += adopt(g_strdup_printf("@define-color pitchwell_%s rgb(%ld, %ld, %ld);\n", name,
                                   std::lround(255 * colour.red), std::lround(255 * colour.green),
                                   std::lround(255 * colour.blue)));
  }
  style += "@import url(\"resource:///pitchwell/style.css\");";
  const Owned<GtkCssProvider> provider(gtk_css_provider_new());
  gtk_css_provider_load_from_data(provider.get(), style.c_str(), -1);
  GdkDisplay* display = gdk_display_get_default();
  gtk_style_context_add_provider_for_display(display, GTK_STYLE_PROVIDER(provider.get()),
                                             GTK_STYLE_PROVIDER_PRIORITY_APPLICATION);
  g_object_set(gtk_settings_get_default(), "gtk-application-prefer-dark-theme", TRUE, nullptr);
  gtk_icon_theme_add_resource_path(gtk_icon_theme_get_for_display(display), "/pitchwell/icons");
}

void run(const CommandLine& arguments) {
  keep_freed_memory();
  // The desktop finds the launcher and the icon by this name.
  g_set_prgname("pitchwell-editor");
  g_set_application_name("Pitchwell");
  if (gtk_init_check() == FALSE)
    throw Error("cannot open a display; the pitchwell command works without one");
  gtk_window_set_default_icon_name("pitchwell-editor");
  load_style();
  io::remove_unfinished_outputs_on_signals();

  Editor editor(arguments.setup);
  Window window(editor);
  const std::jthread sound_start(Pipeline::prepare);
  window.run([&] {
    arguments.take_path.empty() ? editor.recover() : editor.open(arguments.take_path, arguments.sound_track);
  });
  while (!window.closed()) g_main_context_iteration(nullptr, TRUE);
}

}  // namespace
}  // namespace pitchwell::editor

int main(int count, char** words) {
  std::setlocale(LC_ALL, "");
  try {
    const auto arguments = pitchwell::editor::parse_arguments(count, words);
    if (!arguments.answer.empty()) {
      std::fputs(arguments.answer.c_str(), stdout);
    } else {
      pitchwell::editor::run(arguments);
    }
    return 0;
  } catch (const std::exception& error) {
    std::fprintf(stderr, "pitchwell-editor: %s\n", error.what());
    return 1;
  }
}
