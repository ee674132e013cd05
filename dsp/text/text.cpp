#include "dsp/text/text.h"

#include <algorithm>
#include <array>
#include <charconv>
#include <cmath>

#include "dsp/text/quantity.h"

namespace pitchwell {
namespace {

constexpr auto spaces =
    std::to_array<std::string_view>({" ", "\t", "\n", "\r", "\f", "\v", "\u00A0", "\u202F", "\u3000"});

std::size_t leading_space_bytes(std::string_view text) noexcept {
  if (text.empty() || (text[0] > ' ' && text[0] <= '~')) return 0;
  for (const std::string_view space : spaces) {
    if (text.starts_with(space)) return space.size();
  }
  return 0;
}

std::size_t trailing_space_bytes(std::string_view text) noexcept {
  if (text.empty() || (text.back() > ' ' && text.back() <= '~')) return 0;
  for (const std::string_view space : spaces) {
    if (text.ends_with(space)) return space.size();
  }
  return 0;
}

template <class Number>
std::optional<Number> parse(std::string_view text) noexcept {
  constexpr std::string_view minus_sign = "\u2212";
  text = trim(text);
  std::array<char, 128> digits{};
  char* end = digits.data();
  if (text.size() >= digits.size() || text.starts_with("+-")) return std::nullopt;
  if (text.starts_with('+')) {
    text.remove_prefix(1);
  } else if (text.starts_with(minus_sign)) {
    text.remove_prefix(minus_sign.size());
    *end++ = '-';
  }
  end = std::replace_copy(text.begin(), text.end(), end, ',', '.');
  Number value = 0;
  const auto result = std::from_chars(digits.data(), end, value);
  if (result.ec != std::errc{} || result.ptr != end) return std::nullopt;
  return value;
}

}  // namespace

std::vector<std::string_view> split_lines(std::string_view text) {
  std::vector<std::string_view> lines;
  while (!text.empty()) {
    lines.push_back(text.substr(0, text.find('\n')));
    text.remove_prefix(std::min(lines.back().size() + 1, text.size()));
  }
  return lines;
}

std::vector<std::string_view> split_words(std::string_view text, std::string_view separators) {
  std::vector<std::string_view> words;
  std::size_t start = 0;
  for (std::size_t place = 0; place <= text.size();) {
    const bool separates = place == text.size() || separators.find(text[place]) != std::string_view::npos;
    const std::size_t gap = separates ? 1 : leading_space_bytes(text.substr(place));
    if (gap > 0 && place > start) words.push_back(text.substr(start, place - start));
    place += std::max<std::size_t>(gap, 1);
    if (gap > 0) start = place;
  }
  return words;
}

std::string_view trim(std::string_view text) noexcept {
  while (const std::size_t bytes = leading_space_bytes(text)) text.remove_prefix(bytes);
  while (const std::size_t bytes = trailing_space_bytes(text)) text.remove_suffix(bytes);
  return text;
}

std::string fold_case(std::string_view text) {
  std::string folded(text);
  for (char& letter : folded) {
    if (letter >= 'A' && letter <= 'Z') letter = static_cast<char>(letter - 'A' + 'a');
  }
  return folded;
}

std::optional<double> parse_number(std::string_view text) noexcept {
  const auto value = parse<double>(text);
  return value && std::isfinite(*value) ? value : std::nullopt;
}

std::optional<long long> parse_integer(std::string_view text) noexcept {
  return parse<long long>(text);
}

std::optional<double> parse_seconds(std::string_view text, double seconds_per_unit) noexcept {
  constexpr double latest_seconds = 1e7;
  if (const auto with_unit_ms =
          parse_number(text) ? std::nullopt : parse_quantity(text, Unit::milliseconds)) {
    if (*with_unit_ms < 0 || *with_unit_ms > 1000 * latest_seconds) return std::nullopt;
    return *with_unit_ms / 1000;
  }
  double seconds = 0;
  for (int field = 0; field < 3; ++field) {
    const std::size_t colon = text.find(':');
    const auto value = parse_number(text.substr(0, colon));
    if (!value || *value < 0) break;
    const bool is_last = colon == std::string_view::npos;
    seconds = 60 * seconds + *value * (is_last && field == 0 ? seconds_per_unit : 1);
    if (seconds > latest_seconds) break;
    if (is_last) return seconds;
    text.remove_prefix(colon + 1);
  }
  return std::nullopt;
}

std::string printable(std::string_view text, std::size_t most_bytes) {
  std::size_t length = std::min(text.size(), most_bytes);
  while (length > 0 && length + 3 > most_bytes && length < text.size() && (text[length] & 0xC0) == 0x80)
    --length;
  std::string shown(text.substr(0, length));
  std::replace_if(
      shown.begin(), shown.end(), [](unsigned char byte) { return byte < ' ' || byte == 0x7F; }, '?');
  // The mark keeps the first bytes from passing for that of another encoding.
  return decode_text("\uFEFF" + shown + (length < text.size() ? "..." : ""));
}

std::string quote(std::string_view text) {
  return '"' + printable(text, 60) + '"';
}

}  // namespace pitchwell
