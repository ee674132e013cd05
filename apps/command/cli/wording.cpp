#include "apps/command/cli/wording.h"

#include <algorithm>
#include <array>
#include <charconv>
#include <numeric>
#include <utility>
#include <vector>

namespace pitchwell::command {
namespace {

std::string format(double value, std::chars_format style, int precision) {
  std::array<char, 64> digits{};
  const auto result = std::to_chars(digits.begin(), digits.end(), value, style, precision);
  return result.ec == std::errc{} ? std::string(digits.begin(), result.ptr) : "?";
}

std::size_t edit_distance(std::string_view from, std::string_view to) {
  std::vector<std::size_t> row(to.size() + 1);
  std::iota(row.begin(), row.end(), 0);
  for (const char letter : from) {
    std::size_t diagonal = row[0]++;
    for (std::size_t index = 1; index < row.size(); ++index) {
      const std::size_t replaced = diagonal + (letter == to[index - 1] ? 0 : 1);
      diagonal = std::exchange(row[index], std::min({replaced, row[index] + 1, row[index - 1] + 1}));
    }
  }
  return row.back();
}

}  // namespace

std::string fixed(double value, int decimals) {
  return format(value, std::chars_format::fixed, decimals);
}

std::string compact(double value) {
  return format(value, std::chars_format::general, 7);
}

std::string join(std::span<const std::string> words, std::string_view separator) {
  std::string text;
  for (const std::string& word : words) text.append(&word == words.data() ? "" : separator).append(word);
  return text;
}

std::string nearest_word(std::string_view typed, std::span<const std::string> words) {
  std::string nearest;
  std::size_t least = std::min<std::size_t>(3, typed.size() / 2 + 1);
  for (const std::string& word : words) {
    const std::size_t distance = typed.size() > 2 && word.starts_with(typed) ? 1 : edit_distance(typed, word);
    if (distance < least) {
      least = distance;
      nearest = word;
    }
  }
  return nearest;
}

}  // namespace pitchwell::command
