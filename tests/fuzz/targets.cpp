#include "tests/fuzz/targets.h"

#include <algorithm>
#include <cstdint>
#include <cstdlib>
#include <string>

#include "dsp/error.h"
#include "dsp/text/text.h"

namespace pitchwell::fuzz {
namespace {

using Target = void (*)(std::string_view);

Target find_target(std::string_view name) {
  if (name == "text") return text;
  if (name == "key") return key;
  if (name == "value") return value;
  if (name == "notes") return notes;
  if (name == "scala") return scala;
  if (name == "keymap") return keymap;
  if (name == "preset") return preset;
  if (name == "melody" || name == "praat" || name == "svl" || name == "ultrastar") return melody;
  if (name == "edits") return edits;
#ifdef PITCHWELL_FUZZ_IO
  if (name == "container") return container;
  if (name == "midi") return midi;
#endif
#ifdef PITCHWELL_FUZZ_LV2
  if (name == "lv2-state") return lv2_state;
#endif
  return nullptr;
}

}  // namespace

bool has_target(std::string_view name) {
  return find_target(name) != nullptr;
}

bool accepts(std::string_view name, std::string_view bytes) {
  const Target target = find_target(name);
  if (target == nullptr) throw std::invalid_argument("no such target: " + std::string(name));
  try {
    target(bytes);
    return true;
  } catch (const Error& error) {
    const std::string message = error.what();
    check(!message.empty() && message.size() < 4000, "a message is short");
    check(std::ranges::none_of(message, [](unsigned char byte) { return byte < ' '; }),
          "a message is one line");
    check(decode_text(message) == message, "a message is UTF-8");
    return false;
  }
}

}  // namespace pitchwell::fuzz

/// libFuzzer's entry. One program serves every target, picked by PITCHWELL_FUZZ_TARGET.
extern "C" int LLVMFuzzerTestOneInput(const std::uint8_t* data, std::size_t size) {
  static const char* const name = std::getenv("PITCHWELL_FUZZ_TARGET");
  pitchwell::fuzz::accepts(name != nullptr ? name : "", {reinterpret_cast<const char*>(data), size});
  return 0;
}
