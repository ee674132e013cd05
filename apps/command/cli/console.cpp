#include "apps/command/cli/console.h"

#include <sys/ioctl.h>
#include <unistd.h>

#include <algorithm>
#include <cmath>
#include <mutex>
#include <utility>

#include "apps/io/files/descriptor.h"
#include "dsp/error.h"

namespace pitchwell::command {
namespace {

std::mutex screen_mutex;
bool bar_is_on_screen = false;

void erase_bar() noexcept {
  if (std::exchange(bar_is_on_screen, false)) io::write_all(STDERR_FILENO, "\r\033[K");
}

int terminal_columns() {
  winsize size{};
  return ioctl(STDERR_FILENO, TIOCGWINSZ, &size) == 0 && size.ws_col > 0 ? size.ws_col : 80;
}

}  // namespace

void print(std::string_view text) {
  const std::lock_guard lock(screen_mutex);
  erase_bar();
  if (const int cause = io::write_all(STDOUT_FILENO, text)) {
    throw Error("standard output: cannot write: " + io::describe_errno(cause));
  }
}

void print_aside(std::string_view text) {
  const std::lock_guard lock(screen_mutex);
  erase_bar();
  io::write_all(STDERR_FILENO, text);
}

void tell(std::string_view line) {
  print_aside("pitchwell: " + std::string(line) + "\n");
}

void warn(std::string_view line) {
  tell("warning: " + std::string(line));
}

void warn(const std::vector<std::string>& lines) {
  for (const std::string& line : lines) warn(line);
}

ProgressBar::ProgressBar(std::string_view label) : is_shown_(isatty(STDERR_FILENO) != 0), label_(label) {}

ProgressBar::~ProgressBar() {
  const std::lock_guard lock(screen_mutex);
  erase_bar();
}

Progress ProgressBar::pass(std::int64_t frames, double share) {
  if (!is_shown_ || frames <= 0) return {};
  return [this, frames, share, before = std::int64_t{0}](std::int64_t done) mutable {
    advance(share * static_cast<double>(done - std::exchange(before, done)) / static_cast<double>(frames));
    return true;
  };
}

void ProgressBar::advance(double share) {
  const std::lock_guard lock(screen_mutex);
  done_ += share;
  const int percent = std::clamp(static_cast<int>(std::lround(100 * done_)), 0, 100);
  if (std::exchange(percent_shown_, percent) == percent && bar_is_on_screen) return;

  // A line that wrapped could not be drawn over.
  const int width = std::clamp(terminal_columns() - static_cast<int>(label_.size()) - 10, 0, 40);
  const int filled = width * percent / 100;
  io::write_all(STDERR_FILENO, "\r" + label_ + " [" + std::string(filled, '#') +
                                   std::string(width - filled, '.') + "] " + std::to_string(percent) +
                                   "%\033[K");
  bar_is_on_screen = true;
}

}  // namespace pitchwell::command
