#pragma once

#include <optional>
#include <string>

#include "apps/io/files/descriptor.h"
#include "take/edit/document.h"

namespace pitchwell::editor {

/// A copy of unsaved edits that outlives a crash.
///
/// An entry is two files in `folder`: NAME.take holds the take's path and NAME.json is an edit file. Its
/// editor holds a lock on the first, which ends with the process, so an entry without one was abandoned.
/// Only discard() removes an entry.
class Recovery {
 public:
  /// Writes nothing yet. `take_path` is absolute.
  Recovery(std::string folder, std::string take_path);

  /// Takes over the newest abandoned entry for this take, or with an empty path for any take that exists.
  static std::optional<Recovery> claim(const std::string& folder, const std::string& take_path = {});

  const std::string& take_path() const noexcept { return take_path_; }
  /// What was kept last; empty if nothing is kept or it cannot be read.
  std::optional<EditDocument> read() const;

  /// Throws Error.
  void keep(const EditDocument& document);
  void discard() noexcept;

 private:
  std::string folder_;
  std::string take_path_;
  /// The entry's path without an ending; empty while there is none.
  std::string stem_;
  io::Descriptor lock_;
};

}  // namespace pitchwell::editor
