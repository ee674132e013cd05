#include "take/formats/melody_text.h"

#include <algorithm>

#include "dsp/error.h"
#include "dsp/text/text.h"

namespace pitchwell {
namespace {

MelodyParts parse_any(std::string_view text) {
  const std::string head = fold_case(trim(text.substr(0, 8192)));
  if (head.substr(0, 40).find("\"ootextfile") != std::string::npos) return parse_praat(text);
  if (head.starts_with('<')) return parse_svl(text);
  if (head.starts_with('#') && ("\n" + head).find("\n#bpm:") != std::string::npos)
    return parse_ultrastar(text);
  return parse_melody_table(text);
}

}  // namespace

MelodyParts parse_melody_text(std::string_view bytes) {
  if (bytes.size() > most_melody_bytes) {
    throw Error("a melody cannot be larger than " + std::to_string(most_melody_bytes >> 20) + " MiB");
  }
  if (bytes.starts_with("ooBinaryFile")) throw Error("is a binary file of Praat: save it as a text file");
  if (bytes.starts_with("BZh"))
    throw Error("is compressed: from a session of Tony or Sonic Visualiser, export the notes or the pitch");
  const std::string text = decode_text(bytes);
  if (text.find('\0') < 256) throw Error("is neither a MIDI file nor text");
  if (std::ranges::count(text, '\n') > static_cast<std::ptrdiff_t>(most_melody_changes))
    throw Error("a melody cannot have more than " + std::to_string(most_melody_changes) + " lines");
  MelodyParts file = parse_any(text);
  std::erase_if(file.parts, [](const MelodyPart& part) { return count_notes(part.melody) == 0; });
  if (file.parts.empty()) throw Error("the melody has no notes: it needs times and notes, such as 0.5,C4");
  return file;
}

}  // namespace pitchwell
