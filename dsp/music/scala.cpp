#include "dsp/music/scala.h"

#include <algorithm>
#include <cmath>

#include "dsp/error.h"
#include "dsp/text/quantity.h"
#include "dsp/text/text.h"

namespace pitchwell {
namespace {

using Text = std::string_view;

constexpr double widest_semitones = 1200;
constexpr std::size_t most_name_bytes = 1024;
constexpr int highest_degree = 100000;

/// Hands out the lines that are not comments, and knows where it is for messages.
class Lines {
 public:
  Lines(Text file_name, Text bytes) : file_name_(printable(file_name, most_name_bytes)) {
    if (bytes.size() > most_scala_bytes) {
      throw Error(file_name_ + ": larger than " + std::to_string(most_scala_bytes / 1024) +
                  " kB, which no Scala file is");
    }
    text_ = decode_text(bytes);
  }

  std::optional<Text> next_even_blank() {
    while (place_ < text_.size()) {
      const Text line = Text(text_).substr(place_, text_.find('\n', place_) - place_);
      place_ += line.size() + 1;
      ++number_;
      if (!trim(line).starts_with('!')) return trim(line);
    }
    return std::nullopt;
  }

  std::optional<Text> next() {
    auto line = next_even_blank();
    while (line && line->empty()) line = next_even_blank();
    return line;
  }

  Text expect(const std::string& what) {
    const auto line = next();
    if (!line) fail("the file ends before " + what);
    return *line;
  }

  [[noreturn]] void fail(const std::string& cause) const {
    throw Error(file_name_ + ", line " + std::to_string(std::max(number_, 1)) + ": " + cause);
  }

 private:
  std::string file_name_;
  std::string text_;
  std::size_t place_ = 0;
  int number_ = 0;
};

/// The format lets a remark follow any value.
Text first_word(Text line) {
  const auto words = split_words(line.substr(0, 256), "!;([");
  return words.empty() ? Text() : words.front();
}

int to_integer(const Lines& lines, Text line, const std::string& what, int lowest, int highest) {
  const auto value = parse_integer(first_word(line));
  if (!value || *value < lowest || *value > highest) {
    lines.fail(what + " must be a whole number from " + std::to_string(lowest) + " to " +
               std::to_string(highest) + ", not " + quote(line));
  }
  return static_cast<int>(*value);
}

int read_integer(Lines& lines, const std::string& what, int lowest, int highest) {
  return to_integer(lines, lines.expect(what), what, lowest, highest);
}

/// The terms of a ratio can outgrow any integer type.
std::optional<double> read_term(Text digits) {
  if (digits.find_first_not_of("0123456789") != Text::npos) return std::nullopt;
  const auto value = parse_number(digits);
  return value > 0 ? value : std::nullopt;
}

/// Cuts the number off the front of `line`. The format lets any text follow it, with or without a space.
Text take_number(Text& line) {
  line = trim(line);
  const auto is_digit = [&](std::size_t place) {
    return place < line.size() && line[place] >= '0' && line[place] <= '9';
  };
  std::size_t length = std::min(line.find_first_not_of("+-\u2212"), line.size());
  while (length < line.size()) {
    const bool has_point = line.substr(0, length).find_first_of(".,") != Text::npos;
    const bool is_comma =
        line[length] == ',' && !has_point && (is_digit(length + 1) || length + 1 == line.size());
    const bool is_exponent = has_point && (line[length] == 'e' || line[length] == 'E');
    const bool is_signed = is_exponent && line.find_first_of("+-", length) == length + 1;
    if (is_exponent && is_digit(length + (is_signed ? 2 : 1))) {
      length += is_signed ? 2 : 1;
    } else if (is_digit(length) || line[length] == '.' || is_comma) {
      ++length;
    } else {
      break;
    }
  }
  const Text number = line.substr(0, length);
  line = trim(line.substr(length));
  return number;
}

std::optional<double> read_semitones(Text line) {
  line = line.substr(0, 512);
  const Text first = take_number(line);
  // Other programs write steps of an equal division so, and 7\12 must not pass for the ratio 7.
  if (line.starts_with('\\') && read_term(first)) return std::nullopt;
  std::optional<double> lower = 1;
  if (line.starts_with('/') && !line.starts_with("//")) {
    line.remove_prefix(1);
    lower = read_term(take_number(line));
  } else if (fold_case(line).starts_with("cent") || first.find_first_of(".,") != Text::npos) {
    const auto cents = parse_number(first);
    return cents ? std::optional(*cents / 100) : std::nullopt;
  }
  const auto upper = read_term(first);
  if (!upper || !lower) return std::nullopt;
  return 12 * std::log2(*upper / *lower);
}

double read_frequency(Lines& lines) {
  const Text line = lines.expect("the reference frequency");
  const auto hz = parse_quantity(first_word(line), Unit::hertz);
  if (!hz || *hz < 0.001 || *hz > 100000) {
    lines.fail("the reference frequency must be from 0.001 to 100000 Hz, not " + quote(line));
  }
  return *hz;
}

}  // namespace

ScalaScale parse_scala(std::string_view file_name, std::string_view bytes) {
  Lines lines(file_name, bytes);
  ScalaScale scale{std::string(lines.next_even_blank().value_or("")), {}};
  // A blank description may be followed by the real one, where a blank line was put after the heading.
  Text count_line = lines.expect("the number of notes");
  if (scale.description.empty() && !parse_integer(first_word(count_line))) {
    scale.description = count_line;
    count_line = lines.expect("the number of notes");
  }
  const int count = to_integer(lines, count_line, "the number of notes", 1, Tuning::most_keys);
  for (int degree = 1; degree <= count; ++degree) {
    const Text line = lines.expect("note " + std::to_string(degree) + " of " + std::to_string(count));
    const auto semitones = read_semitones(line);
    if (!semitones) lines.fail(quote(line) + " is neither cents, such as 701.955, nor a ratio, such as 3/2");
    if (std::abs(*semitones) > widest_semitones) lines.fail(quote(line) + " is wider than 100 octaves");
    scale.semitones.push_back(*semitones);
  }
  return scale;
}

Keymap parse_keymap(std::string_view file_name, std::string_view bytes) {
  Lines lines(file_name, bytes);
  Keymap keymap;
  keymap.degrees.resize(read_integer(lines, "the size of the map", 0, Tuning::most_keys));
  keymap.first_key = read_integer(lines, "the first key", 0, 127);
  keymap.last_key = read_integer(lines, "the last key", keymap.first_key, 1000);
  keymap.middle_key = read_integer(lines, "the middle key", -1000, 1000);
  keymap.reference_key = read_integer(lines, "the reference key", -1000, 1000);
  keymap.reference_hz = read_frequency(lines);
  keymap.period_degree = read_integer(lines, "the degree of the octave", 0, highest_degree);
  bool maps_a_key = keymap.degrees.empty();
  for (std::optional<int>& degree : keymap.degrees) {
    // The format lets unmapped keys at the end be left out.
    const auto line = lines.next();
    if (!line) break;
    if (fold_case(first_word(*line)) == "x") continue;
    degree = to_integer(lines, *line, "a key's degree, unless it is x,", -highest_degree, highest_degree);
    maps_a_key = true;
  }
  if (!maps_a_key) lines.fail("no key is mapped to a degree");
  return keymap;
}

}  // namespace pitchwell
