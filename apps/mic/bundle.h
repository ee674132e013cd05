#pragma once

#include <string>

namespace pitchwell::command {

/// The LV2 bundle that was built or installed with this program, or else one that hosts would find.
/// Throws Error, saying where it looked, if there is none.
std::string find_bundle();

/// Whether a PipeWire daemon with no LV2_PATH finds the plugin.
bool is_bundle_in_standard_folder();

/// A private folder for one run, with PipeWire's configuration and a link to the bundle. With that as its
/// LV2_PATH PipeWire reads no other plugin, and the bundle's own path may hold a colon or a dollar sign.
class RunFolder {
 public:
  RunFolder(const std::string& bundle, const std::string& config);
  ~RunFolder() { remove(); }
  RunFolder(const RunFolder&) = delete;
  RunFolder& operator=(const RunFolder&) = delete;

  std::string config_path() const { return path_ + "/pitchwell.conf"; }
  std::string lv2_path() const { return path_ + "/lv2"; }

 private:
  void remove() noexcept;

  std::string path_;
};

}  // namespace pitchwell::command
