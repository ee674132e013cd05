#include "apps/io/files/paths.h"

#include <sys/stat.h>

#include <algorithm>
#include <array>
#include <filesystem>

#include "apps/io/files/descriptor.h"
#include "dsp/error.h"

namespace pitchwell::io {
namespace {

constexpr auto recording_extensions = std::to_array<std::string_view>(
    {"wav", "wave", "bwf", "rf64", "w64", "aif", "aiff", "aifc", "caf", "au",  "flac", "ogg", "oga", "opus",
     "mp3", "m4a",  "aac", "amr",  "wma", "mka", "mp4",  "m4v",  "mov", "mkv", "webm", "avi", "3gp"});

std::string on_one_line(std::string_view path) {
  if (path.empty()) return "\"\"";
  std::string name(path);
  std::ranges::replace_if(
      name, [](unsigned char byte) { return byte < ' ' || byte == 0x7F; }, '?');
  return name;
}

}  // namespace

std::string input_name(std::string_view path) {
  return path == standard_stream ? "standard input" : on_one_line(path);
}

std::string output_name(std::string_view path) {
  return path == standard_stream ? "standard output" : on_one_line(path);
}

std::string file_name(std::string_view path) {
  return std::string(path.substr(path.rfind('/') + 1));
}

std::string folder_of(std::string_view path) {
  const std::size_t slash = path.rfind('/');
  if (slash == std::string_view::npos) return ".";
  return std::string(path.substr(0, std::max<std::size_t>(slash, 1)));
}

std::string extension_of(std::string_view path) {
  const std::string name = file_name(path);
  const std::size_t dot = name.rfind('.');
  if (dot == std::string::npos || dot == 0) return {};
  std::string extension = name.substr(dot + 1);
  for (char& letter : extension) {
    if (letter >= 'A' && letter <= 'Z') letter = static_cast<char>(letter - 'A' + 'a');
  }
  return extension;
}

std::string without_extension(std::string_view path) {
  const std::size_t length = extension_of(path).size();
  return std::string(length == 0 ? path : path.substr(0, path.size() - length - 1));
}

std::optional<FileIdentity> identity_of(const std::string& path) noexcept {
  struct stat status {};
  if (stat(path.c_str(), &status) != 0) return std::nullopt;
  return FileIdentity{status.st_dev, status.st_ino};
}

bool exists(const std::string& path) noexcept {
  return identity_of(path).has_value();
}

bool is_folder(const std::string& path) noexcept {
  struct stat status {};
  return stat(path.c_str(), &status) == 0 && S_ISDIR(status.st_mode);
}

void make_folders(const std::string& path) {
  std::error_code failure;
  std::filesystem::create_directories(path, failure);
  if (failure)
    throw Error(output_name(path) + ": cannot make the folder: " + describe_errno(failure.value()));
}

bool is_recording_name(std::string_view path) {
  return std::ranges::find(recording_extensions, extension_of(path)) != recording_extensions.end();
}

std::vector<std::string> list_recordings(const std::string& folder, const std::string& except_folder) {
  std::vector<std::string> found;
  std::error_code failure;
  std::error_code ignored;
  using Walk = std::filesystem::recursive_directory_iterator;
  for (Walk walk(folder, failure); !failure && walk != Walk(); walk.increment(failure)) {
    const std::string name = walk->path().filename();
    if (name.starts_with('.') || std::filesystem::equivalent(walk->path(), except_folder, ignored)) {
      walk.disable_recursion_pending();
    } else if (!walk->is_directory(ignored) && is_recording_name(name)) {
      found.push_back(walk->path().lexically_relative(folder));
    }
  }
  if (failure) throw Error(input_name(folder) + ": cannot list it all: " + describe_errno(failure.value()));
  std::ranges::sort(found);
  return found;
}

std::string edit_file_path(std::string_view take_path) {
  return std::string(take_path) + ".pitchwell.json";
}

}  // namespace pitchwell::io
