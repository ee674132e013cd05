#pragma once

#include <cstddef>
#include <string>

#include "apps/io/files/paths.h"
#include "dsp/error.h"
#include "take/edit/document.h"

namespace pitchwell::io {

// Every Error from here starts with the file's name. "-" is standard input.

/// The bytes of a file. Throws Error as soon as there are more than `most_bytes`.
std::string read_whole_file(const std::string& path, std::size_t most_bytes);

/// What `parse` makes of the bytes of a file that is not empty.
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

EditDocument load_edit_document(const std::string& path);
/// Whole or not at all, with the warnings of OutputFile::commit(). See edit_file_path() for where it belongs.
std::vector<std::string> save_edit_document(const std::string& path, const EditDocument& document);

}  // namespace pitchwell::io
