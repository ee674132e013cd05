#pragma once

#include <util/base.h>

#include <exception>

namespace pitchwell::obs {

/// For a callback from libobs, which no exception may cross: one goes to OBS's log.
template <typename Action>
void guarded(Action action) noexcept {
  try {
    action();
  } catch (const std::exception& error) {
    blog(LOG_ERROR, "[pitchwell] %s", error.what());
  }
}

}  // namespace pitchwell::obs
