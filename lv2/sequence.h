#pragma once

#include <lv2/atom/forge.h>

#include <algorithm>

namespace pitchwell::lv2 {

/// Starts a block's sequence in an output port. False if the host gave no port, or one with no room.
inline bool open_sequence(LV2_Atom_Forge& forge, LV2_Atom_Forge_Frame& sequence,
                          LV2_Atom_Sequence* port) noexcept {
  // The size is the room after the header. Most hosts call that room a Chunk, and some a Sequence.
  if (port == nullptr || (port->atom.type != forge.Chunk && port->atom.type != forge.Sequence) ||
      port->atom.size < sizeof(LV2_Atom_Sequence_Body))
    return false;
  // Some hosts count the header in, so it is counted in here too, unless that leaves no room at all.
  const std::size_t room = std::max<std::size_t>(port->atom.size, sizeof(LV2_Atom_Sequence));
  lv2_atom_forge_set_buffer(&forge, reinterpret_cast<std::uint8_t*>(port), room);
  lv2_atom_forge_sequence_head(&forge, &sequence, 0);
  return true;
}

}  // namespace pitchwell::lv2
