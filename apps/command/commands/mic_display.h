#pragma once

#include <chrono>
#include <string>
#include <string_view>

#include "apps/mic/status.h"

// How `pitchwell mic` shows a microphone to people.

namespace pitchwell::command {

/// One line, with its end.
std::string delay_line(const mic::Status& status);
/// For --status.
std::string status_page(const mic::Status& status);

/// Level, note and correction on the terminal's last line, drawn over and over.
class MeterLine {
 public:
  MeterLine() = default;
  ~MeterLine() { erase(); }
  MeterLine(const MeterLine&) = delete;
  MeterLine& operator=(const MeterLine&) = delete;

  /// Whether standard error is a terminal.
  static bool is_possible() noexcept;

  /// Does nothing if there is no terminal, the program is in its background, or it was drawn just now.
  void draw(const mic::Status& status);
  /// Before anything else is printed.
  void erase() noexcept;

 private:
  std::chrono::steady_clock::time_point next_drawing_;
  bool is_on_screen_ = false;
};

}  // namespace pitchwell::command
