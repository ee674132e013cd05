#include <map>
#include <memory>
#include <vector>

#include "dsp/error.h"
#include "lv2/text_store.h"
#include "tests/fuzz/targets.h"

namespace pitchwell::fuzz {
namespace {

using namespace lv2;

/// What a corrector is given.
struct Delivered {
  void set(const Settings& /*settings*/) {}
  void set_notes(const NoteList& given) { notes = given; }
  void set_tuning(const Tuning& given) { tuning = given; }

  NoteList notes;
  Tuning tuning;
};

struct Property {
  LV2_URID type = 0;
  /// Not a string, whose closing null would hide a read past the end.
  std::vector<char> bytes;
};
using State = std::map<LV2_URID, Property>;

LV2_URID map_uri(LV2_URID_Map_Handle /*handle*/, const char* uri) {
  static std::map<std::string, LV2_URID> numbers;
  return numbers.try_emplace(uri, numbers.size() + 1).first->second;
}

const void* retrieve(LV2_State_Handle handle, std::uint32_t key, std::size_t* size, std::uint32_t* type,
                     std::uint32_t* /*flags*/) {
  const State& state = *static_cast<const State*>(handle);
  const auto found = state.find(key);
  if (found == state.end()) return nullptr;
  *size = found->second.bytes.size();
  *type = found->second.type;
  return found->second.bytes.data();
}

LV2_State_Status store(LV2_State_Handle handle, std::uint32_t key, const void* value, std::size_t size,
                       std::uint32_t type, std::uint32_t /*flags*/) {
  const auto* const bytes = static_cast<const char*>(value);
  (*static_cast<State*>(handle))[key] = {type, {bytes, bytes + size}};
  return LV2_STATE_SUCCESS;
}

State state_from(std::string_view bytes, const Urids& urids) {
  std::map<char, LV2_URID> keys{{'v', urids.state_version},   {'s', urids.text[TextSetting::scala_file]},
                                {'S', urids.scala_contents},  {'k', urids.text[TextSetting::keymap_file]},
                                {'K', urids.keymap_contents}, {'n', urids.text[TextSetting::notes]}};
  std::map<char, LV2_URID> types{
      {'i', urids.atom_int}, {'t', urids.atom_string}, {'p', urids.atom_path}, {'c', urids.atom_chunk}};
  State state;
  while (!bytes.empty()) {
    const std::string_view part = take_part(bytes);
    if (part.size() >= 2) state[keys[part[0]]] = {types[part[1]], {part.begin() + 2, part.end()}};
  }
  return state;
}

}  // namespace

void lv2_state(std::string_view bytes) {
  static const Urids urids(LV2_URID_Map{nullptr, map_uri});
  State state = state_from(bytes, urids);
  TextChanges changes = read_state(urids, retrieve, &state);
  // A file that comes without its contents would be opened, and a fuzzer must open none.
  for (const TextSetting setting : text_settings) {
    std::optional<TextValue>& change = changes[setting];
    if (is_file(setting) && change && change->contents.empty()) change.reset();
  }
  const auto first = std::make_unique<TextStore>();
  if (const std::string cause = first->restore(changes); !cause.empty()) throw Error(cause);

  State saved;
  write_state(first->values(), urids, store, &saved);
  const auto second = std::make_unique<TextStore>();
  check(second->restore(read_state(urids, retrieve, &saved)).empty(), "a saved state loads");
  Delivered before;
  Delivered after;
  first->deliver(before);
  second->deliver(after);
  check(after.tuning == before.tuning, "a saved state keeps its tuning");
  check(after.notes == before.notes, "a saved state keeps its notes");
}

}  // namespace pitchwell::fuzz
