#pragma once

#include <gst/gst.h>

#include <exception>

namespace pitchwell::gst {

/// Runs `work`, which gives `Result`, on behalf of a C callback. An exception becomes an error on the
/// element's bus, and the result is then `failure`.
template <typename Result, typename Work>
Result guarded(gpointer element, Result failure, Work work) noexcept {
  try {
    return work();
  } catch (const std::exception& error) {
    gst_element_message_full(GST_ELEMENT_CAST(element), GST_MESSAGE_ERROR, GST_LIBRARY_ERROR,
                             GST_LIBRARY_ERROR_FAILED, g_strdup(error.what()), nullptr, __FILE__, __func__,
                             __LINE__);
    return failure;
  }
}

/// The same for `work` that gives nothing. Tells whether it went through.
template <typename Work>
bool guarded(gpointer element, Work work) noexcept {
  return guarded(element, false, [&] {
    work();
    return true;
  });
}

}  // namespace pitchwell::gst
