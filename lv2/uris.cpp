#include "lv2/uris.h"

#include <lv2/atom/atom.h>
#include <lv2/midi/midi.h>
#include <lv2/patch/patch.h>
#include <lv2/state/state.h>

namespace pitchwell::lv2 {

Urids::Urids(const LV2_URID_Map& map) {
  const auto number = [&map](const char* uri) { return map.map(map.handle, uri); };
  atom_chunk = number(LV2_ATOM__Chunk);
  atom_event_transfer = number(LV2_ATOM__eventTransfer);
  atom_int = number(LV2_ATOM__Int);
  atom_object = number(LV2_ATOM__Object);
  atom_path = number(LV2_ATOM__Path);
  atom_sequence = number(LV2_ATOM__Sequence);
  atom_string = number(LV2_ATOM__String);
  atom_urid = number(LV2_ATOM__URID);
  midi_event = number(LV2_MIDI__MidiEvent);
  patch_get = number(LV2_PATCH__Get);
  patch_set = number(LV2_PATCH__Set);
  patch_property = number(LV2_PATCH__property);
  patch_value = number(LV2_PATCH__value);
  state_changed = number(LV2_STATE__StateChanged);
  error = number(error_uri);
  watch = number("urn:pitchwell:watch");
  trace = number("urn:pitchwell:trace");
  tuning = number("urn:pitchwell:tuning");
  state_version = number("urn:pitchwell:state-version");
  scala_contents = number("urn:pitchwell:scala-contents");
  keymap_contents = number("urn:pitchwell:keymap-contents");
  for (const TextSetting setting : text_settings) text[setting] = number(text_uris[setting]);
}

std::optional<TextSetting> Urids::text_setting(LV2_URID property) const noexcept {
  for (const TextSetting setting : text_settings) {
    if (text[setting] == property) return setting;
  }
  return std::nullopt;
}

}  // namespace pitchwell::lv2
