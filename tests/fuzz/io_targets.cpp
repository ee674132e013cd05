#include <sys/mman.h>

#include "apps/io/audio/container.h"
#include "apps/io/audio/matroska.h"
#include "apps/io/files/descriptor.h"
#include "apps/io/melody/midi_parts.h"
#include "tests/fuzz/targets.h"

namespace pitchwell::fuzz {

void midi(std::string_view bytes) {
  const io::MidiEvents file = io::parse_midi_events(bytes);
  check_and_fit({io::find_midi_tunes(file, {})});
  const std::vector<MelodyPart> merged = io::find_midi_tunes(file, {"all"});
  check(merged.size() == 1, "all tracks make one line");
  check_and_fit({merged});
}

void container(std::string_view bytes) {
  const io::Descriptor file(memfd_create("fuzz", MFD_CLOEXEC));
  check(io::write_all(file.get(), bytes) == 0, "the input can be stored");
  const io::ContainerFacts facts = io::inspect_container(file.get());
  check(io::matroska_delay_seconds(io::FileView(file.get()), 1) < 1, "a delay is short");
  check(!facts.pieces.empty() && facts.pieces.size() <= io::most_pieces,
        "there are pieces, within the limit");
  for (const io::Piece& piece : facts.pieces) {
    check(piece.bytes.text(0, bytes.size() + 1).size() == piece.bytes.size(), "a piece lies within the file");
    check(piece.wav_chunks.size() % 2 == 0, "kept chunks are padded");
  }
}

}  // namespace pitchwell::fuzz
