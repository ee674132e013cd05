#include "take/formats/json_values.h"

#include <algorithm>
#include <cmath>

#include "dsp/error.h"
#include "dsp/text/text.h"
#include "take/formats/edit_file.h"

namespace pitchwell::edit_file {
namespace {

constexpr int most_members = 256;
constexpr int most_values = 2'000'000;

void check_shape(std::string_view text) {
  std::vector<int> members;
  int values = 0;
  bool in_string = false;
  for (std::size_t index = 0; index < text.size(); ++index) {
    const char letter = text[index];
    if (in_string) {
      if (letter == '\\') ++index;
      in_string = letter != '"';
    } else if (letter == '"') {
      in_string = true;
    } else if (letter == '{' || letter == '[') {
      members.push_back(0);
      if (std::ssize(members) > deepest_edit_file_nesting) {
        throw Error("the JSON is nested more than " + std::to_string(deepest_edit_file_nesting) + " deep");
      }
    } else if ((letter == '}' || letter == ']') && !members.empty()) {
      members.pop_back();
    } else if (letter == ':' && !members.empty() && ++members.back() > most_members) {
      throw Error("a JSON object has more than " + std::to_string(most_members) + " members");
    } else if (letter == ',' && ++values > most_values) {
      throw Error("the JSON has more than " + std::to_string(most_values) + " values");
    }
  }
}

}  // namespace

Json parse_json(std::string_view bytes) {
  if (bytes.size() > most_edit_file_bytes) {
    throw Error("an edit file cannot be larger than " + std::to_string(most_edit_file_bytes >> 20) + " MiB");
  }
  const std::string text = decode_text(bytes);
  if (trim(text).empty()) throw Error("the edit file is empty");
  check_shape(text);
  try {
    return Json::parse(text);
  } catch (const Json::parse_error& error) {
    const std::string_view before =
        std::string_view(text).substr(0, std::max<std::size_t>(error.byte, 1) - 1);
    const std::string line = "line " + std::to_string(1 + std::ranges::count(before, '\n'));
    if (error.byte > text.size()) throw Error(line + ": the JSON is cut short");
    throw Error(line + ": not valid JSON, at " + quote(split_lines(text.substr(before.size(), 20) + ' ')[0]));
  } catch (const Json::exception&) {
    throw Error("the JSON holds a number that is too large");
  }
}

void require(bool holds, std::string_view name, std::string_view what) {
  if (!holds) throw Error(quote(name) + " must be " + std::string(what));
}

void refuse_member(std::string_view name, std::string_view owner) {
  throw Error(quote(name) + " is not a member of " + std::string(owner));
}

double read_number(const Json& value, std::string_view name) {
  require(value.is_number(), name, "a number");
  return value.get<double>();
}

std::string read_text(const Json& value, std::string_view name) {
  require(value.is_string(), name, "text");
  return value.get<std::string>();
}

const Json& needed(const Json& object, const char* name) {
  if (!object.contains(name)) throw Error(quote(name) + " is missing");
  return object[name];
}

int read_whole_number(const Json& value, std::string_view name, int minimum, int maximum) {
  const double number = read_number(value, name);
  require(number >= minimum && number <= maximum && number == std::floor(number), name,
          "a whole number from " + std::to_string(minimum) + " to " + std::to_string(maximum));
  return static_cast<int>(number);
}

}  // namespace pitchwell::edit_file
