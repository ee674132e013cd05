#pragma once

#include <optional>
#include <string>
#include <vector>

#include "apps/command/takes/recipe.h"

namespace pitchwell::command {

/// One run of a command that changes the edit file of its first operand, and with -o renders the result.
class EditRun {
 public:
  /// -o, --format, --sound-track and --edits.
  static std::vector<Flag> flags();

  /// Opens the take and reads its edits. `arguments` must outlive it.
  explicit EditRun(const Arguments& arguments);

  const std::string& path() const noexcept { return path_; }
  const io::TakeFile& take() const noexcept { return take_; }
  /// Of the document as it is now. The first call analyses the take.
  Plan plan();

  /// Renders if asked to, and saves what has changed. The output replaces none of `other_inputs`. Tells
  /// whether standard output is still free for a report.
  bool finish(std::vector<std::string> other_inputs);

  EditDocument document;

 private:
  const Arguments& arguments_;
  std::string path_;
  io::TakeFile take_;
  EditDocument saved_;
  std::optional<Contour> contour_;
  AnalysisSettings analysed_with_;
};

}  // namespace pitchwell::command
