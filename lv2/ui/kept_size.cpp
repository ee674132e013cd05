#include "lv2/ui/kept_size.h"

#include <cmath>
#include <cstdlib>
#include <filesystem>
#include <fstream>

namespace pitchwell::lv2::ui {
namespace {

namespace fs = std::filesystem;

// Whole numbers read the same in every locale.
constexpr double file_steps = 100000;

fs::path file_path() {
  const char* state = std::getenv("XDG_STATE_HOME");
  const char* home = std::getenv("HOME");
  if (state != nullptr && *state == '/') return fs::path(state) / "pitchwell/window-size";
  return home != nullptr ? fs::path(home) / ".local/state/pitchwell/window-size" : fs::path();
}

}  // namespace

RelativeSize load_kept_size() {
  std::ifstream file(file_path());
  file.imbue(std::locale::classic());
  int width = 0;
  int height = 0;
  if (!(file >> width >> height) || width <= 0 || height <= 0) return {};
  return {width / file_steps, height / file_steps};
}

void keep_size(RelativeSize relative) {
  const fs::path path = file_path();
  std::error_code ignored;
  fs::create_directories(path.parent_path(), ignored);
  std::ofstream(path) << std::to_string(std::lround(relative.width * file_steps)) + " " +
                             std::to_string(std::lround(relative.height * file_steps)) + "\n";
}

}  // namespace pitchwell::lv2::ui
