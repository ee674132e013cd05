#pragma once

#include "apps/editor/window/bindings.h"

namespace pitchwell::editor {

/// The selected notes' own values, their timing, and aligning.
void build_note_page(Bindings& bindings, GtkWidget* page);
/// The same values and the commands for notes, in `popover`.
void build_note_menu(Bindings& bindings, GtkPopover* popover);
/// The backing track, the tempo and the melody.
void build_song_page(Bindings& bindings, GtkWidget* page);

}  // namespace pitchwell::editor
