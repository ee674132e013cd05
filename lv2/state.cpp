#include "lv2/state.h"

#include <cstdint>
#include <string_view>

#include "dsp/error.h"
#include "dsp/music/scala.h"

namespace pitchwell::lv2 {
namespace {

LV2_URID contents_key(TextSetting setting, const Urids& urids) {
  return setting == TextSetting::scala_file ? urids.scala_contents : urids.keymap_contents;
}

struct Property {
  std::string_view bytes;
  LV2_URID type = 0;
};

std::optional<Property> find(LV2_URID key, LV2_State_Retrieve_Function retrieve, LV2_State_Handle handle) {
  std::size_t size = 0;
  std::uint32_t type = 0;
  std::uint32_t flags = 0;
  const void* value = retrieve(handle, key, &size, &type, &flags);
  if (value == nullptr) return std::nullopt;
  return Property{{static_cast<const char*>(value), size}, type};
}

[[noreturn]] void refuse(TextSetting setting, const char* cause) {
  throw Error(std::string("the saved value of ") + text_uris[setting] + " " + cause);
}

}  // namespace

LV2_State_Status write_state(const PerText<TextValue>& values, const Urids& urids,
                             LV2_State_Store_Function store, LV2_State_Handle handle) {
  LV2_State_Status status = LV2_STATE_SUCCESS;
  const auto put = [&](LV2_URID key, const void* value, std::size_t size, LV2_URID type) {
    if (status == LV2_STATE_SUCCESS)
      status = store(handle, key, value, size, type, LV2_STATE_IS_POD | LV2_STATE_IS_PORTABLE);
  };
  const std::int32_t version = state_version;
  put(urids.state_version, &version, sizeof version, urids.atom_int);
  for (const TextSetting setting : text_settings) {
    const TextValue& value = values[setting];
    // Empty values too, because Carla keeps any key that a later state leaves out. Empty text has its null
    // character, but a value of no bytes is refused, so old contents may stay: they count only with a path.
    // A path is only a name to show. As an atom:Path, the host would link to a file that may have gone.
    put(urids.text[setting], value.text.c_str(), value.text.size() + 1, urids.atom_string);
    if (!value.contents.empty())
      put(contents_key(setting, urids), value.contents.data(), value.contents.size(), urids.atom_chunk);
  }
  return status;
}

TextChanges read_state(const Urids& urids, LV2_State_Retrieve_Function retrieve, LV2_State_Handle handle) {
  const bool is_whole = find(urids.state_version, retrieve, handle).has_value();
  TextChanges changes;
  for (const TextSetting setting : text_settings) {
    TextValue value;
    const auto text = find(urids.text[setting], retrieve, handle);
    if (text) {
      if (text->type != urids.atom_string && text->type != urids.atom_path) refuse(setting, "is not text");
      if (text->bytes.size() > longest_text_bytes + 1) refuse(setting, "is too long");
      value.text = text->bytes.substr(0, text->bytes.find('\0'));
    }
    const bool has_file = is_file(setting) && !value.text.empty();
    if (const auto contents =
            has_file ? find(contents_key(setting, urids), retrieve, handle) : std::nullopt) {
      if (contents->type != urids.atom_chunk) refuse(setting, "does not hold the file's bytes");
      if (contents->bytes.size() > most_scala_bytes) refuse(setting, "holds too large a file");
      value.contents = contents->bytes;
    }
    if (text || is_whole) changes[setting] = std::move(value);
  }
  return changes;
}

}  // namespace pitchwell::lv2
