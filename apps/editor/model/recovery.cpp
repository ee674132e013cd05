#include "apps/editor/model/recovery.h"

#include <dirent.h>
#include <fcntl.h>
#include <sys/file.h>
#include <sys/stat.h>
#include <unistd.h>

#include <algorithm>
#include <cerrno>
#include <climits>
#include <cstdlib>
#include <memory>
#include <utility>
#include <vector>

#include "apps/io/files/paths.h"
#include "apps/io/files/text_files.h"
#include "dsp/error.h"

namespace pitchwell::editor {
namespace {

constexpr std::string_view take_ending = ".take";

/// The stems of the entries in `folder`, the one that changed last first.
std::vector<std::string> list_entries(const std::string& folder) {
  const std::unique_ptr<DIR, int (*)(DIR*)> listing(opendir(folder.c_str()), closedir);
  if (!listing) return {};
  std::vector<std::pair<std::int64_t, std::string>> dated;
  while (const dirent* item = readdir(listing.get())) {
    if (!std::string_view(item->d_name).ends_with(take_ending)) continue;
    const std::string stem = io::without_extension(folder + "/" + item->d_name);
    struct stat status {};
    if (stat((stem + ".json").c_str(), &status) != 0) continue;
    dated.emplace_back(status.st_mtim.tv_sec * 1'000'000'000 + status.st_mtim.tv_nsec, stem);
  }
  std::sort(dated.rbegin(), dated.rend());
  std::vector<std::string> stems;
  stems.reserve(dated.size());
  for (auto& entry : dated) stems.push_back(std::move(entry.second));
  return stems;
}

}  // namespace

Recovery::Recovery(std::string folder, std::string take_path)
    : folder_(std::move(folder)), take_path_(std::move(take_path)) {}

std::optional<Recovery> Recovery::claim(const std::string& folder, const std::string& take_path) {
  for (const std::string& stem : list_entries(folder)) {
    io::Descriptor lock(open((stem + std::string(take_ending)).c_str(), O_RDWR | O_CLOEXEC));
    if (!lock.is_open() || flock(lock.get(), LOCK_EX | LOCK_NB) != 0) continue;
    std::string path(PATH_MAX, '\0');
    path.resize(std::max<ssize_t>(::read(lock.get(), path.data(), path.size()), 0));
    if (take_path.empty() ? !io::exists(path) : path != take_path) continue;
    Recovery entry(folder, path);
    entry.stem_ = stem;
    entry.lock_ = std::move(lock);
    if (entry.read()) return entry;
  }
  return std::nullopt;
}

std::optional<EditDocument> Recovery::read() const {
  if (stem_.empty()) return std::nullopt;
  try {
    return io::load_edit_document(stem_ + ".json");
  } catch (const Error&) {
    return std::nullopt;
  }
}

void Recovery::keep(const EditDocument& document) {
  if (stem_.empty()) {
    io::make_folders(folder_);
    std::string path = folder_ + "/XXXXXX" + std::string(take_ending);
    io::Descriptor lock(mkostemps(path.data(), take_ending.size(), O_CLOEXEC));
    int failure = lock.is_open() ? io::write_all(lock.get(), take_path_) : errno;
    if (failure == 0 && (flock(lock.get(), LOCK_EX) != 0 || fsync(lock.get()) != 0)) failure = errno;
    if (failure != 0) {
      if (lock.is_open()) unlink(path.c_str());
      throw Error(io::output_name(folder_) + ": " + io::describe_errno(failure));
    }
    stem_ = io::without_extension(path);
    lock_ = std::move(lock);
  }
  io::save_edit_document(stem_ + ".json", document);
}

void Recovery::discard() noexcept {
  if (stem_.empty()) return;
  unlink((stem_ + ".json").c_str());
  unlink((stem_ + std::string(take_ending)).c_str());
  stem_.clear();
  lock_ = {};
}

}  // namespace pitchwell::editor
