#include "apps/command/commands/mic_display.h"

#include <sys/ioctl.h>
#include <unistd.h>

#include <algorithm>
#include <cmath>
#include <utility>

#include "apps/command/cli/wording.h"
#include "apps/io/files/descriptor.h"
#include "dsp/control/control_value.h"
#include "dsp/text/text.h"

namespace pitchwell::command {
namespace {

using namespace std::chrono_literals;

constexpr int bar_columns = 20;
constexpr double bar_range_db = 60;

std::string padded(std::string text, std::size_t columns) {
  text.resize(std::max(text.size(), columns), ' ');
  return text;
}

std::string state_text(mic::State state) {
  switch (state) {
    case mic::State::on:
      return "on";
    case mic::State::idle:
      return "idle: nothing records from it";
    case mic::State::no_source:
      return "silent: the real microphone is not there";
    case mic::State::no_pipewire:
      return "off: waiting for PipeWire";
    case mic::State::filter_chain:
      break;
  }
  return "run by PipeWire, from a file made by --print-config";
}

std::string level_text(const mic::Voice::Reading& reading) {
  return std::to_string(std::lround(mic::level_db(reading))) + " dB";
}

std::string note_text(const mic::Voice::Reading& reading) {
  return reading.note > 0 ? note_name(static_cast<int>(std::lround(reading.note))) : "-";
}

std::string correction_text(const mic::Voice::Reading& reading) {
  const long cents = std::lround(reading.correction_cents);
  return reading.pitch_hz > 0 ? (cents > 0 ? "+" : "") + std::to_string(cents) + " cents" : "-";
}

std::string meter_text(const mic::Status& status) {
  if (status.state != mic::State::on) return state_text(status.state);
  const double share = std::clamp(1 + mic::level_db(status.reading) / bar_range_db, 0.0, 1.0);
  const auto filled = static_cast<std::size_t>(std::lround(share * bar_columns));
  return "[" + std::string(filled, '#') + std::string(bar_columns - filled, '.') + "] " +
         padded(level_text(status.reading), 9) + padded(note_text(status.reading), 5) +
         padded(correction_text(status.reading), 13) + mic::hearing_word(status.reading);
}

}  // namespace

std::string delay_line(const mic::Status& status) {
  const double delay_ms = mic::latency_ms(status);
  return "It delays the voice by " + fixed(delay_ms, 1) + " ms: in OBS, set its sync offset to -" +
         fixed(std::round(delay_ms), 0) + " ms.\n";
}

std::string status_page(const mic::Status& status) {
  std::string page;
  const auto row = [&page](std::string_view name, const std::string& value) {
    if (!value.empty()) page += padded(std::string(name), 16) + printable(value, 200) + "\n";
  };
  row("state", state_text(status.state));
  row("source", status.source);
  row("latency", fixed(mic::latency_ms(status), 1) + " ms");
  if (status.state == mic::State::on) {
    row("level", level_text(status.reading));
    row("note", note_text(status.reading));
    row("correction", correction_text(status.reading));
    row("hearing", mic::hearing_word(status.reading));
  }
  page += "\n";
  const Choices& choices = status.choices;
  row("monitor", status.monitor ? "on" : "off");
  row("notes", choices.notes);
  row("scala-file", choices.scala.empty() ? "" : "loaded");
  row("keymap-file", choices.keymap.empty() ? "" : "loaded");
  for (const AnyParameter parameter : parameters_of(choices.voices != VoiceSettings())) {
    const ControlInfo& control = info(parameter);
    if (!control.name.starts_with("skip-") || choices[parameter] != 0)
      row(control.name, format_control(control, choices[parameter]));
  }
  return page;
}

bool MeterLine::is_possible() noexcept {
  return isatty(STDERR_FILENO) != 0;
}

void MeterLine::draw(const mic::Status& status) {
  const auto now = std::chrono::steady_clock::now();
  if (now < next_drawing_) return;
  next_drawing_ = now + 80ms;
  winsize size{};
  const pid_t foreground = tcgetpgrp(STDERR_FILENO);
  if (ioctl(STDERR_FILENO, TIOCGWINSZ, &size) != 0 || (foreground > 0 && foreground != getpgrp())) return;
  // A line that wrapped could not be drawn over.
  const std::size_t columns = size.ws_col > 0 ? size.ws_col - 1 : std::string::npos;
  io::write_all(STDERR_FILENO, "\r" + meter_text(status).substr(0, columns) + "\033[K");
  is_on_screen_ = true;
}

void MeterLine::erase() noexcept {
  if (std::exchange(is_on_screen_, false)) io::write_all(STDERR_FILENO, "\r\033[K");
}

}  // namespace pitchwell::command
