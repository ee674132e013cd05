#include "apps/io/audio/lead_file.h"

#include <cmath>

#include "apps/io/files/text_files.h"
#include "take/render/render.h"

namespace pitchwell::io {

Lead hear_lead(const TakeFile& file, std::vector<std::string>& remarks, const Progress& progress) {
  const std::string edits = edit_file_path(file.file().path());
  if (!exists(edits)) return Lead::of(file, {}, progress);
  const EditDocument document = load_edit_document(edits);
  remarks.push_back("the lead is heard with its edits, from " + input_name(edits));
  StoreSource source(file);
  const Plan plan =
      make_plan(analyse_take(source, document.analysis, half_of(progress, 0, file.frames())), document);
  return Lead::of(RenderedTake(file, plan), document.analysis, half_of(progress, 1, file.frames()));
}

std::string describe(const Alignment& alignment) {
  if (!alignment.is_convincing)
    return "the take does not sound like the lead: they must be the same words, and start at the same place "
           "in the song";
  const auto milliseconds = [](double seconds) {
    return std::to_string(std::lround(1000 * seconds)) + " ms";
  };
  return "the take was " + milliseconds(alignment.median_seconds) + " from the lead, and at most " +
         milliseconds(alignment.widest_seconds);
}

}  // namespace pitchwell::io
