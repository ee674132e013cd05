#include "apps/mic/chain/bundle.h"

#include <dlfcn.h>
#include <pipewire/pipewire.h>

#include <algorithm>
#include <filesystem>
#include <vector>

#include "apps/mic/environment.h"
#include "dsp/error.h"
#include "dsp/text/small_file.h"

namespace pitchwell::mic {
namespace {

namespace fs = std::filesystem;

constexpr const char* bundle_name = "pitchwell.lv2";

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
  throw Error(std::string("this configuration needs the LV2 plugin, and ") + bundle_name + " is not in " +
              folders.front().lexically_normal().string() + ", on LV2_PATH or in a standard folder");
}

bool is_in_standard_folder(const std::string& bundle) {
  return std::ranges::any_of(standard_folders(), [&](const fs::path& folder) {
    std::error_code ignored;
    return fs::equivalent(folder / bundle_name / "pitchwell.so", fs::path(bundle) / "pitchwell.so", ignored);
  });
}

bool has_lv2_loader() {
  Dl_info library{};
  if (dladdr(reinterpret_cast<void*>(&pw_get_library_version), &library) == 0) return true;
  const fs::path libraries = fs::path(library.dli_fname).parent_path();
  const fs::path modules = variable("PIPEWIRE_MODULE_DIR", libraries / "pipewire-0.3");
  const fs::path plugins = variable("SPA_PLUGIN_DIR", libraries / "spa-0.2");
  std::error_code ignored;
  // It has lived in three places, and at first within the module.
  if (fs::exists(plugins / "filter-graph/libspa-filter-graph-plugin-lv2.so", ignored) ||
      fs::exists(modules / "libpipewire-module-filter-chain-lv2.so", ignored))
    return true;
  const fs::path chain = modules / "libpipewire-module-filter-chain.so";
  return fs::exists(chain, ignored) &&
         read_small_file(chain, chain, 1 << 24).find("liblilv") != std::string::npos;
}

}  // namespace pitchwell::mic
