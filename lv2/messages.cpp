#include "lv2/messages.h"

#include <cstdint>
#include <cstring>

namespace pitchwell::lv2 {
namespace {

// Unlike lv2_atom_object_get(), it never gives a value that runs past the object's end.
const LV2_Atom* find_property(const LV2_Atom& object, LV2_URID key) noexcept {
  const auto* body = reinterpret_cast<const std::byte*>(&object + 1);
  std::size_t at = sizeof(LV2_Atom_Object_Body);
  while (at + sizeof(LV2_Atom_Property_Body) <= object.size) {
    const auto* property = reinterpret_cast<const LV2_Atom_Property_Body*>(body + at);
    at += sizeof(LV2_Atom_Property_Body);
    if (property->value.size > object.size - at) break;
    if (property->key == key) return &property->value;
    at += lv2_atom_pad_size(property->value.size);
  }
  return nullptr;
}

// A structure travels as the one property of an object, both named `type`.
template <typename Structure>
std::optional<Structure> read_structure(const LV2_Atom& atom, const Urids& urids, LV2_URID type) noexcept {
  if (object_type(atom, urids) != type) return std::nullopt;
  const LV2_Atom* value = find_property(atom, type);
  if (value == nullptr || value->type != urids.atom_chunk || value->size != sizeof(Structure))
    return std::nullopt;
  Structure structure;
  std::memcpy(&structure, static_cast<const void*>(value + 1), sizeof structure);
  return structure;
}

template <typename Structure>
void write_structure(LV2_Atom_Forge& forge, LV2_URID type, const Structure& structure) noexcept {
  LV2_Atom_Forge_Frame frame;
  lv2_atom_forge_object(&forge, &frame, 0, type);
  lv2_atom_forge_key(&forge, type);
  lv2_atom_forge_atom(&forge, sizeof structure, forge.Chunk);
  lv2_atom_forge_write(&forge, &structure, sizeof structure);
  lv2_atom_forge_pop(&forge, &frame);
}

}  // namespace

LV2_URID object_type(const LV2_Atom& atom, const Urids& urids) noexcept {
  if (atom.type != urids.atom_object || atom.size < sizeof(LV2_Atom_Object_Body)) return 0;
  return reinterpret_cast<const LV2_Atom_Object&>(atom).body.otype;
}

std::optional<TextMessage> read_text(const LV2_Atom& atom, const Urids& urids) noexcept {
  if (object_type(atom, urids) != urids.patch_set) return std::nullopt;
  const LV2_Atom* property = find_property(atom, urids.patch_property);
  const LV2_Atom* value = find_property(atom, urids.patch_value);
  if (property == nullptr || property->type != urids.atom_urid || property->size != sizeof(LV2_URID))
    return std::nullopt;
  if (value == nullptr || (value->type != urids.atom_path && value->type != urids.atom_string))
    return std::nullopt;
  const std::string_view text(reinterpret_cast<const char*>(value + 1), value->size);
  return TextMessage{reinterpret_cast<const LV2_Atom_URID*>(property)->body, text.substr(0, text.find('\0'))};
}

std::optional<TracePoint> read_trace(const LV2_Atom& atom, const Urids& urids) noexcept {
  return read_structure<TracePoint>(atom, urids, urids.trace);
}

std::optional<Tuning> read_tuning(const LV2_Atom& atom, const Urids& urids) noexcept {
  const auto tuning = read_structure<Tuning>(atom, urids, urids.tuning);
  if (tuning && (tuning->key_count < 1 || tuning->key_count > Tuning::most_keys)) return std::nullopt;
  return tuning;
}

void write_signal(LV2_Atom_Forge& forge, LV2_URID type) noexcept {
  LV2_Atom_Forge_Frame frame;
  lv2_atom_forge_object(&forge, &frame, 0, type);
  lv2_atom_forge_pop(&forge, &frame);
}

void write_text(LV2_Atom_Forge& forge, const Urids& urids, TextMessage message) noexcept {
  const auto setting = urids.text_setting(message.property);
  LV2_Atom_Forge_Frame frame;
  lv2_atom_forge_object(&forge, &frame, 0, urids.patch_set);
  lv2_atom_forge_key(&forge, urids.patch_property);
  lv2_atom_forge_urid(&forge, message.property);
  lv2_atom_forge_key(&forge, urids.patch_value);
  lv2_atom_forge_typed_string(&forge, setting && is_file(*setting) ? urids.atom_path : urids.atom_string,
                              message.text.empty() ? "" : message.text.data(),
                              static_cast<std::uint32_t>(message.text.size()));
  lv2_atom_forge_pop(&forge, &frame);
}

void write_trace(LV2_Atom_Forge& forge, const Urids& urids, const TracePoint& point) noexcept {
  write_structure(forge, urids.trace, point);
}

void write_tuning(LV2_Atom_Forge& forge, const Urids& urids, const Tuning& tuning) noexcept {
  write_structure(forge, urids.tuning, tuning);
}

}  // namespace pitchwell::lv2
