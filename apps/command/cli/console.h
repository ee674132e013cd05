#pragma once

#include <cstdint>
#include <string>
#include <string_view>
#include <vector>

#include "take/audio.h"

namespace pitchwell::command {

// Any thread may call these. Each takes the progress bar off the screen first.

/// To standard output, as it is. Throws Error if that fails.
void print(std::string_view text);
/// To standard error, as it is: for a report when standard output holds data.
void print_aside(std::string_view text);
/// One line on standard error, after the program's name.
void tell(std::string_view line);
void warn(std::string_view line);
void warn(const std::vector<std::string>& lines);

/// A bar on standard error, if that is a terminal. One at a time.
class ProgressBar {
 public:
  explicit ProgressBar(std::string_view label);
  ~ProgressBar();
  ProgressBar(const ProgressBar&) = delete;
  ProgressBar& operator=(const ProgressBar&) = delete;

  /// For a pass over `frames` that is `share` of all the work. Passes may run at once, on several threads.
  Progress pass(std::int64_t frames, double share);

 private:
  void advance(double share);

  bool is_shown_;
  std::string label_;
  double done_ = 0;
  int percent_shown_ = -1;
};

}  // namespace pitchwell::command
