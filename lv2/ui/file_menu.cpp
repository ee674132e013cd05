#include <algorithm>
#include <cstdlib>
#include <filesystem>
#include <tuple>

#include "dsp/text/text.h"
#include "lv2/ui/popups.h"

namespace pitchwell::lv2::ui {
namespace {

namespace fs = std::filesystem;

struct Entry {
  bool is_file;
  std::string folded_name;
  fs::path path;

  bool operator<(const Entry& other) const {
    return std::tie(is_file, folded_name) < std::tie(other.is_file, other.folded_name);
  }
};

std::vector<Entry> list_folder(const fs::path& folder, std::string_view extension) {
  std::vector<Entry> entries;
  std::error_code error;
  for (fs::directory_iterator at(folder, error); !error && at != fs::directory_iterator();
       at.increment(error)) {
    std::error_code ignored;
    const bool is_file = !at->is_directory(ignored);
    const std::string name = fold_case(at->path().filename().string());
    if (!name.starts_with('.') && (!is_file || name.ends_with(extension)))
      entries.push_back({is_file, name, at->path()});
  }
  std::sort(entries.begin(), entries.end());
  return entries;
}

void show_folder(WidgetContext& context, Box anchor, TextSetting setting, const fs::path& folder) {
  const auto opener = [&context, anchor, setting](const fs::path& path) {
    return [&context, anchor, setting, path] { show_folder(context, anchor, setting, path); };
  };
  std::vector<MenuItem> items{{folder.string(), {}}};
  if (folder.has_relative_path()) items.push_back({"../", opener(folder.parent_path())});
  for (const Entry& entry : list_folder(folder, setting == TextSetting::scala_file ? ".scl" : ".kbm")) {
    const std::string name = entry.path.filename().string();
    if (entry.is_file) {
      const std::string path = entry.path.string();
      items.push_back({name, [&context, setting, path] { context.model.set_text(setting, path); },
                       path == context.model.text(setting)});
    } else {
      items.push_back({name + "/", opener(entry.path)});
    }
  }
  context.next_popup = make_menu(anchor, std::move(items));
}

fs::path first_folder(const Model& model, TextSetting setting) {
  const char* home = std::getenv("HOME");
  for (const fs::path& folder :
       {fs::path(model.text(setting)).parent_path(),
        fs::path(model.text(TextSetting::scala_file)).parent_path(), fs::path(home != nullptr ? home : "")}) {
    std::error_code ignored;
    if (folder.is_absolute() && fs::is_directory(folder, ignored)) return folder;
  }
  return "/";
}

}  // namespace

void choose_file(WidgetContext& context, Box anchor, TextSetting setting) {
  if (!context.model.request_file(setting))
    show_folder(context, anchor, setting, first_folder(context.model, setting));
}

}  // namespace pitchwell::lv2::ui
