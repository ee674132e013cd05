#include "apps/mic/bundle.h"

#include <algorithm>
#include <cerrno>
#include <cstdlib>
#include <filesystem>
#include <vector>

#include "apps/io/files/output_file.h"
#include "dsp/error.h"
#include "dsp/text/text.h"

namespace pitchwell::command {
namespace {

namespace fs = std::filesystem;

constexpr const char* bundle_name = "pitchwell.lv2";

std::string variable(const char* name) {
  const char* value = std::getenv(name);
  return value != nullptr ? value : "";
}

bool holds_bundle(const fs::path& folder) {
  std::error_code ignored;
  return fs::exists(folder / bundle_name / "pitchwell.so", ignored) &&
         fs::exists(folder / bundle_name / "manifest.ttl", ignored);
}

std::vector<fs::path> standard_folders() {
  return {variable("HOME") + "/.lv2", "/usr/lib/lv2", "/usr/local/lib/lv2", "/usr/lib64/lv2",
          "/usr/local/lib64/lv2"};
}

// Relative to the program, so that a build folder or a whole prefix can be moved.
std::vector<fs::path> own_folders() {
  std::error_code error;
  const fs::path programs = fs::read_symlink("/proc/self/exe", error).parent_path();
  if (error) return {PITCHWELL_LV2_FOLDER};
  if (fs::exists(programs / "../../build.ninja", error)) return {programs / "../../lv2"};
  return {programs / fs::path(PITCHWELL_LV2_FOLDER).lexically_relative(PITCHWELL_PROGRAM_FOLDER)};
}

}  // namespace

std::string find_bundle() {
  std::vector<fs::path> folders = own_folders();
  const std::string search_path = variable("LV2_PATH") + ":";
  for (std::size_t at = 0, end = 0; (end = search_path.find(':', at)) != std::string::npos; at = end + 1) {
    if (end > at) folders.push_back(fs::absolute(search_path.substr(at, end - at)));
  }
  for (const fs::path& folder : standard_folders()) folders.push_back(folder);
  const auto found = std::find_if(folders.begin(), folders.end(), holds_bundle);
  if (found != folders.end()) return (*found / bundle_name).lexically_normal();
  throw Error(std::string("the microphone needs the LV2 plugin, and ") + bundle_name + " is not in " +
              folders.front().lexically_normal().string() + ", on LV2_PATH or in a standard folder");
}

bool is_bundle_in_standard_folder() {
  return std::ranges::any_of(standard_folders(), holds_bundle);
}

RunFolder::RunFolder(const std::string& bundle, const std::string& config) {
  const std::string runtime = variable("XDG_RUNTIME_DIR");
  const bool is_plain = runtime.starts_with('/') && runtime.find_first_of(":$~") == std::string::npos;
  path_ = (is_plain ? runtime : "/tmp") + "/pitchwell-XXXXXX";
  if (mkdtemp(path_.data()) == nullptr)
    throw Error("cannot make the folder " + quote(path_) + ": " + io::describe_errno(errno));
  try {
    fs::create_directory(lv2_path());
    fs::create_directory_symlink(bundle, fs::path(lv2_path()) / bundle_name);
    io::write_whole_file(config_path(), config);
  } catch (...) {
    remove();
    throw;
  }
}

void RunFolder::remove() noexcept {
  // It removes the link, and does not follow it.
  std::error_code ignored;
  fs::remove_all(path_, ignored);
}

}  // namespace pitchwell::command
