#pragma once

// The size that the user last gave the window. It is in a file of theirs, not in the plugin's state, because
// a window has to name its size before the plugin has told it anything.

namespace pitchwell::lv2::ui {

/// Against the natural size at the host's scale factor.
struct RelativeSize {
  double width = 1;
  double height = 1;
};

/// The natural size if there is no file, or it makes no sense.
RelativeSize load_kept_size();
/// A folder that cannot be written is no error: the window then opens at its natural size.
void keep_size(RelativeSize relative);

}  // namespace pitchwell::lv2::ui
