#pragma once

#include <map>
#include <memory>
#include <string>
#include <vector>

#include "apps/editor/model/backing.h"
#include "take/formats/melody_parts.h"

namespace pitchwell::editor {

/// The files that the songs of one take's documents name. Each stays once it is read, so that undo never
/// waits.
class SongFiles {
 public:
  /// `folder` is the take's, and absolute.
  explicit SongFiles(std::string folder) : folder_(std::move(folder)) {}

  /// What a Song calls the file at an absolute path. Throws Error if an edit file could not hold that.
  std::string name_of(const std::string& path) const;
  std::string path_of(const std::string& name) const;
  /// For a take in any other folder.
  Song with_whole_paths(Song song) const;

  /// Reads what is still missing, so it belongs in a Job. Gives a line for each file that fails: the song
  /// then goes on without it, and still names it. Throws Cancelled.
  std::vector<std::string> read(const Song& song, double rate_hz, Job::Control& control);
  void add(const std::string& name, std::shared_ptr<const BackingAudio> backing) {
    backings_[name] = std::move(backing);
  }
  void add(const std::string& name, MelodyParts tunes) { melodies_[name] = std::move(tunes); }

  /// Null if the song has none, or it could not be read.
  std::shared_ptr<const BackingAudio> backing(const Song& song) const;
  /// As the file has it, without the song's offset and transposition. Empty likewise.
  const Melody& melody(const Song& song) const noexcept;

 private:
  std::string folder_;
  std::map<std::string, std::shared_ptr<const BackingAudio>> backings_;
  std::map<std::string, MelodyParts> melodies_;
};

/// Throws Error unless it is a regular file: reading a pipe or a device might never end.
void require_regular_file(const std::string& path);

}  // namespace pitchwell::editor
