#pragma once

#include <functional>
#include <string>

#include "apps/editor/model/workspace.h"

namespace pitchwell::editor {

// Long work that brings another file to the open take. Each ends by changing the document, and tells the user
// what it found. The workspace must outlive the job, and paths are absolute.

using ShowMessage = std::function<void(const std::string&)>;

Job::Work load_backing(Workspace& workspace, const std::string& path, const ShowMessage& tell);
/// Picks the file's track, its octave and if need be its place by the singing. A MIDI file also gives its
/// tempo, unless the song has one.
Job::Work load_melody(Workspace& workspace, const std::string& path, const ShowMessage& tell);
Job::Work align_to(Workspace& workspace, const std::string& lead_path, const ShowMessage& tell);

}  // namespace pitchwell::editor
