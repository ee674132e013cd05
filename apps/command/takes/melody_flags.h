#pragma once

#include <string>
#include <vector>

#include "apps/command/cli/command.h"
#include "apps/io/melody/melody_file.h"
#include "take/match/melody_fit.h"

namespace pitchwell::command {

/// A melody file, and how the user wants it laid over each take.
struct MelodyRequest {
  /// For messages.
  std::string name;
  io::MelodyFile file;
  FitOptions options;
};

/// Those that go with --melody.
std::vector<Flag> melody_flags();
MelodyRequest read_melody(const std::string& path, const Arguments& arguments);

/// The melody for one take. Tells the user what the singing decided, and warns if the two do not belong
/// together.
Melody melody_for(const MelodyRequest& request, const Contour& contour, const std::string& take_name);

/// The flags that would move a melody so, such as "--melody-offset 1.5 --melody-octave -1"; empty for no
/// move.
std::string flags_for(const MelodyFit& fit);
std::string percent(double share);

}  // namespace pitchwell::command
