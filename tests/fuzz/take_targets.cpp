#include <algorithm>
#include <cmath>

#include "dsp/error.h"
#include "dsp/text/text.h"
#include "take/edit/document.h"
#include "take/formats/edit_file.h"
#include "take/formats/melody_text.h"
#include "take/match/melody_fit.h"
#include "tests/fuzz/targets.h"

namespace pitchwell::fuzz {

void check_and_fit(const MelodyParts& file) {
  check(!file.parts.empty() && file.parts.size() <= most_melody_parts, "there are parts, within the limit");
  for (const MelodyPart& part : file.parts) {
    check(std::ranges::is_sorted(part.melody, {}, &MelodyChange::seconds), "a melody is in order of time");
    check(decode_text(part.name) == part.name && part.name.find('\n') == std::string::npos,
          "a name is one line of UTF-8");
    for (const MelodyChange& change : part.melody) {
      check(std::isfinite(change.seconds), "a time is finite");
      check(change.note >= 0 && change.note <= 127, "a note is a MIDI note");
    }
  }
  const std::vector<SungNote> sung{{{}, 0.1, 0.5, 50.2}, {{}, 0.5, 0.8, 51.7}, {{}, 0.9, 1.7, 55}};
  // The search over all offsets of a long melody would take most of the fuzzer's time.
  const bool is_short = std::ranges::all_of(file.parts, [](const MelodyPart& part) {
    return part.melody.empty() || part.melody.back().seconds < 5;
  });
  const MelodyFit fit = choose_part(sung, file, {is_short ? std::nullopt : std::optional(0.0), {}, {}}).fit;
  check(fit.agreement >= 0 && fit.agreement <= fit.coverage + 1e-9 && fit.coverage < 1 + 1e-9,
        "shares are shares");
  check(std::abs(fit.height_semitones) <= 6 + 1e-9, "the octave that was found is the nearest");
}

void melody(std::string_view bytes) {
  check_and_fit(parse_melody_text(bytes));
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
