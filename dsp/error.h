#pragma once

#include <stdexcept>

namespace pitchwell {

/// Bad input. The message is one line that names the cause, fit to show to a user as it is.
class Error : public std::runtime_error {
 public:
  using std::runtime_error::runtime_error;
};

}  // namespace pitchwell
