#pragma once

#include <string>
#include <string_view>

namespace pitchwell {

/// One line of text that roff shows as it is.
inline std::string roff_line(std::string_view text) {
  std::string line = "\\&";
  for (const char letter : text) {
    if (letter == '\\') {
      line += "\\e";
    } else if (letter == '-') {
      line += "\\-";
    } else if (letter == '\'') {
      line += "\\(aq";
    } else {
      line += letter;
    }
  }
  return line + "\n";
}

}  // namespace pitchwell
