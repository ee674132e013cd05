#include <algorithm>
#include <cmath>

#include "dsp/error.h"
#include "take/edit/document.h"
#include "take/formats/edit_file.h"
#include "take/formats/melody_csv.h"
#include "tests/fuzz/targets.h"

namespace pitchwell::fuzz {

void melody(std::string_view bytes) {
  const Melody parsed = parse_melody_csv(bytes);
  check(std::ranges::is_sorted(parsed, {}, &MelodyChange::seconds), "a melody is in order of time");
  for (const MelodyChange& change : parsed) {
    check(std::isfinite(change.seconds), "a time is finite");
    check(change.note >= 0 && change.note <= 127, "a note is a MIDI note");
  }
}

void edits(std::string_view bytes) {
  const EditDocument document = parse_edit_document(bytes);
  try {
    for (const Edit& edit : document.edits) check_edit(edit);
    const std::string saved = format_edit_document(document);
    check(format_edit_document(parse_edit_document(saved)) == saved, "saving again changes nothing");
  } catch (const Error& error) {
    throw std::logic_error(std::string("what was accepted is refused once saved: ") + error.what());
  }
}

}  // namespace pitchwell::fuzz
