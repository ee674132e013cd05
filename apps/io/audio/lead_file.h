#pragma once

#include <string>
#include <vector>

#include "apps/io/audio/take_file.h"
#include "take/match/align.h"

namespace pitchwell::io {

/// The lead as it will sound: with the edits beside it, if there are any. Adds what the user should know to
/// `remarks`. `progress` counts the lead's frames. Throws Error, naming the file, and Cancelled.
Lead hear_lead(const TakeFile& file, std::vector<std::string>& remarks, const Progress& progress = {});

/// One line on how far the take was from the lead.
std::string describe(const Alignment& alignment);

}  // namespace pitchwell::io
