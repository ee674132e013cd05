#include "apps/editor/model/song_files.h"

#include <sys/stat.h>

#include <cerrno>

#include "apps/io/files/descriptor.h"
#include "apps/io/files/paths.h"
#include "apps/io/melody/melody_file.h"
#include "dsp/error.h"
#include "dsp/text/text.h"

namespace pitchwell::editor {
namespace {

std::string storable(std::string name) {
  if (decode_text(name) == name) return name;
  throw Error(io::input_name(name) + ": its name is not UTF-8, so an edit file cannot hold it");
}

}  // namespace

void require_regular_file(const std::string& path) {
  struct stat status {};
  if (stat(path.c_str(), &status) != 0) throw Error(io::input_name(path) + ": " + io::describe_errno(errno));
  if (S_ISREG(status.st_mode)) return;
  throw Error(io::input_name(path) + (S_ISDIR(status.st_mode) ? ": is a folder" : ": is not a regular file"));
}

std::string SongFiles::name_of(const std::string& path) const {
  return storable(path.starts_with(folder_ + "/") ? path.substr(folder_.size() + 1) : path);
}

std::string SongFiles::path_of(const std::string& name) const {
  return name.starts_with('/') ? name : folder_ + "/" + name;
}

Song SongFiles::with_whole_paths(Song song) const {
  if (song.backing) song.backing->file = storable(path_of(song.backing->file));
  if (song.melody) song.melody->file = storable(path_of(song.melody->file));
  return song;
}

std::vector<std::string> SongFiles::read(const Song& song, double rate_hz, Job::Control& control) {
  std::vector<std::string> failures;
  const auto attempt = [&](const char* what, const std::string& name, const auto& load) {
    try {
      require_regular_file(path_of(name));
      add(name, load(path_of(name)));
    } catch (const Error& error) {
      failures.push_back(std::string("the ") + what + " is left out: " + error.what());
    }
  };
  if (song.backing && !backings_.contains(song.backing->file)) {
    attempt("backing track", song.backing->file, [&](const std::string& path) {
      return std::make_shared<const BackingAudio>(path, rate_hz, control);
    });
  }
  if (song.melody && !melodies_.contains(song.melody->file))
    attempt("melody", song.melody->file, [](const std::string& path) { return io::load_melody(path).tunes; });
  return failures;
}

std::shared_ptr<const BackingAudio> SongFiles::backing(const Song& song) const {
  const auto found = song.backing ? backings_.find(song.backing->file) : backings_.end();
  return found == backings_.end() ? nullptr : found->second;
}

const Melody& SongFiles::melody(const Song& song) const noexcept {
  static const Melody none;
  if (!song.melody) return none;
  const auto found = melodies_.find(song.melody->file);
  if (found == melodies_.end() || song.melody->part >= std::ssize(found->second.parts)) return none;
  return found->second.parts[song.melody->part].melody;
}

}  // namespace pitchwell::editor
