#pragma once

#include "apps/io/audio/file_view.h"

namespace pitchwell::io {

bool is_matroska(const FileView& file);

/// Whether a Matroska file ends before its segment does.
bool is_truncated_matroska(const FileView& file);

/// The encoder's delay that a Matroska file states for a sound track, counting from 1, and that GStreamer
/// leaves in: it takes off only that of Opus. 0 for any other file.
double matroska_delay_seconds(const FileView& file, int sound_track);

}  // namespace pitchwell::io
