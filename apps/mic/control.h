#pragma once

#include <functional>
#include <optional>
#include <string>

#include "apps/io/files/descriptor.h"

// The socket through which a running microphone is asked and changed: one text in, and one back. It lies in
// the user's runtime folder, and works while PipeWire is away.

namespace pitchwell::mic {

class ControlSocket {
 public:
  /// Takes the place of one that a killed microphone left. Throws Error.
  ControlSocket();
  ~ControlSocket();
  ControlSocket(const ControlSocket&) = delete;
  ControlSocket& operator=(const ControlSocket&) = delete;

  /// Answers one caller, if any is waiting.
  void serve(const std::function<std::string(const std::string&)>& answer) const;

 private:
  std::string path_;
  io::Descriptor socket_;
};

/// Empty if no microphone is running. Throws Error if it does not answer.
std::optional<std::string> ask_microphone(const std::string& request);

}  // namespace pitchwell::mic
