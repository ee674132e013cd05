#pragma once

#include <sys/types.h>

#include <string>
#include <vector>

#include "apps/io/files/descriptor.h"

namespace pitchwell::command {

/// One of PipeWire's programs, running. It is ended with this object, or with this process however that dies.
class Tool {
 public:
  /// `variables` are NAME=value. Throws Error, naming the package, if the program is not installed.
  explicit Tool(std::vector<std::string> words, std::vector<std::string> variables = {});
  ~Tool();
  Tool(const Tool&) = delete;
  Tool& operator=(const Tool&) = delete;

  bool has_ended() noexcept;
  /// Waits for the end, and says whether it went well. Throws Error if that takes longer than any of these
  /// programs needs with a daemon that answers.
  bool finish();

  std::string output() const;
  /// The first line that it wrote to standard error.
  std::string complaint() const;

 private:
  std::string name_;
  io::Descriptor output_;
  io::Descriptor errors_;
  pid_t id_ = 0;
  int status_ = 0;
};

}  // namespace pitchwell::command
