#include "apps/io/text_files.h"

#include <unistd.h>

#include <cerrno>
#include <optional>
#include <utility>
#include <vector>

#include "apps/io/descriptor.h"
#include "apps/io/midi_file.h"
#include "apps/io/output_file.h"
#include "apps/io/paths.h"
#include "dsp/error.h"
#include "dsp/music/scala.h"
#include "dsp/text/text.h"

namespace pitchwell::io {
namespace {

template <typename Parser>
auto parse_file(const std::string& path, std::size_t most_bytes, const Parser& parse) {
  const std::string bytes = read_whole_file(path, most_bytes);
  try {
    if (bytes.empty()) throw Error("is empty");
    return parse(bytes);
  } catch (const Error& error) {
    throw Error(input_name(path) + ": " + error.what());
  }
}

Melody melody_from(const std::vector<MidiNote>& notes) {
  Melody melody;
  for (const MidiNote& note : notes) {
    if (!melody.empty() && melody.back().seconds >= note.start_s) melody.pop_back();
    melody.push_back({note.start_s, note.note});
    melody.push_back({note.end_s, 0});
  }
  return melody;
}

}  // namespace

std::string read_whole_file(const std::string& path, std::size_t most_bytes) {
  const Descriptor file = open_for_reading(path);
  std::string bytes;
  std::vector<char> block(1 << 16);
  while (const ssize_t count = read(file.get(), block.data(), block.size())) {
    const int cause = errno;
    if (count < 0 && cause == EINTR) continue;
    if (count < 0) throw Error(input_name(path) + ": cannot read: " + describe_errno(cause));
    bytes.append(block.data(), static_cast<std::size_t>(count));
    if (bytes.size() > most_bytes) {
      throw Error(input_name(path) + ": is larger than the limit of " + std::to_string(most_bytes >> 10) +
                  " kB");
    }
  }
  return bytes;
}

EditDocument load_edit_document(const std::string& path) {
  return parse_file(path, most_edit_file_bytes, parse_edit_document);
}

void save_edit_document(const std::string& path, const EditDocument& document) {
  write_whole_file(path, format_edit_document(document));
}

Melody load_melody(const std::string& path, int midi_track) {
  return parse_file(path, most_melody_bytes, [&](std::string_view bytes) {
    const bool is_midi = bytes.starts_with("MThd") || extension_of(path).starts_with("mid");
    return is_midi ? melody_from(parse_midi(bytes, midi_track)) : parse_melody_csv(bytes);
  });
}

void load_scala_files(const std::string& scala_path, const std::string& keymap_path, EditDocument& document) {
  if (scala_path.empty() && keymap_path.empty()) return;
  const auto load = [](const std::string& path, const std::string& otherwise, const auto& parse) {
    if (path.empty()) return otherwise;
    const std::string bytes = read_whole_file(path, most_scala_bytes);
    parse(input_name(path), bytes);
    return decode_text(bytes);
  };
  std::string scala = load(scala_path, document.scala, parse_scala);
  document.keymap = load(keymap_path, document.keymap, parse_keymap);
  document.scala = std::move(scala);
  document.settings.set(Parameter::scale, static_cast<float>(Scale::scala));
}

}  // namespace pitchwell::io
