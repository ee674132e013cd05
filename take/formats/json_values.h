#pragma once

#include <string>
#include <string_view>
#include <vector>

#include "take/edit/document.h"
#include "take/formats/json_controls.h"

// The parts of an edit file. What reads throws Error, which names the member and the cause.

namespace pitchwell::edit_file {

/// Bounds the time and the memory that it takes before it starts.
Json parse_json(std::string_view bytes);

/// Throws that `name` must be `what`, unless it `holds`.
void require(bool holds, std::string_view name, std::string_view what);
[[noreturn]] void refuse_member(std::string_view name, std::string_view owner);
const Json& needed(const Json& object, const char* name);

double read_number(const Json& value, std::string_view name);
int read_whole_number(const Json& value, std::string_view name, int minimum, int maximum);
std::string read_text(const Json& value, std::string_view name);

std::vector<Edit> read_edits(const Json& array);
Json write_edits(const std::vector<Edit>& edits);

Song read_song(const Json& object);
Json write_song(const Song& song);

}  // namespace pitchwell::edit_file
