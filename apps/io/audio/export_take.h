#pragma once

#include <string>
#include <vector>

#include "apps/io/audio/take_file.h"
#include "apps/io/audio/take_writer.h"
#include "take/edit/plan.h"

namespace pitchwell::io {

/// Renders a take to a file, whole or not at all, and never over the take. Returns warnings for the user.
/// Throws Error, and Cancelled when `progress` says so.
///
/// The plan is make_plan() of analyse_take(StoreSource(take), document.analysis). The command and the editor
/// both end here, so the same document gives the same bytes.
std::vector<std::string> export_take(const TakeFile& take, const Plan& plan, const std::string& path,
                                     const Progress& progress = {}, const ExportOptions& options = {});

/// The same into a writer that was opened earlier, so that a bad path shows before a long analysis.
std::vector<std::string> export_take(const TakeFile& take, const Plan& plan, TakeWriter& writer,
                                     const Progress& progress = {});

}  // namespace pitchwell::io
