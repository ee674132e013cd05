#pragma once

#include <string>

#include "dsp/error.h"

namespace pitchwell::test {

/// The message of the Error that `action` throws, or "accepted".
template <class Action>
std::string refusal(const Action& action) {
  try {
    action();
  } catch (const Error& error) {
    return error.what();
  }
  return "accepted";
}

}  // namespace pitchwell::test
