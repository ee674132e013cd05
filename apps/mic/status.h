#pragma once

#include <optional>
#include <string>

#include "apps/mic/voice.h"

// What passes between a running microphone and `pitchwell mic --status` or --set, as JSON.

namespace pitchwell::mic {

enum class State {
  on,
  /// Nothing records, so the real microphone is closed.
  idle,
  no_source,
  no_pipewire,
  /// Made by --print-config. It has settings and a latency, and nothing else to tell.
  filter_chain,
};

struct Status {
  State state = State::on;
  /// The real microphone that is listened to or waited for; empty if there is none.
  std::string source;
  bool monitor = false;
  int rate_hz = 0;
  Voice::Reading reading;
  Choices choices;
};

double latency_ms(const Status& status) noexcept;
/// Down to -120.
double level_db(const Voice::Reading& reading) noexcept;
/// The meter's word, or empty.
std::string hearing_word(const Voice::Reading& reading);

/// Only what is to change, so that two changes at once do not undo each other.
struct Change {
  void apply_to(Status& status) const;

  /// Those of `parameters` count.
  Choices values;
  ParameterSet parameters;
  std::optional<std::string> notes;
  std::optional<std::string> scala;
  std::optional<std::string> keymap;
  std::optional<bool> monitor;
};

std::string write_status(const Status& status);
std::string write_change(const Change& change);
/// In place of a status.
std::string write_refusal(const std::string& cause);
// Both throw Error: with the cause of a refusal, or for text that they cannot read.
Status read_status(const std::string& text);
Change read_change(const std::string& text);

}  // namespace pitchwell::mic
