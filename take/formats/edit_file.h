#pragma once

#include <cstddef>
#include <string>
#include <string_view>

#include "take/edit/document.h"

namespace pitchwell {

/// The newest. A file gets the oldest that holds what it uses.
inline constexpr int edit_file_version = 2;
inline constexpr std::size_t most_edit_file_bytes = std::size_t{32} << 20;
inline constexpr int deepest_edit_file_nesting = 16;

/// Reads the bytes of an edit file. Throws Error, which names the place and the cause but not the file.
EditDocument parse_edit_document(std::string_view bytes);

/// The JSON that parse_edit_document() reads back to a document that renders the same.
std::string format_edit_document(const EditDocument& document);

}  // namespace pitchwell
