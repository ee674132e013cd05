#pragma once

#include <optional>
#include <string>
#include <string_view>
#include <vector>

namespace pitchwell {

// Text as users write it. Nothing here depends on the locale, and all text but decode_text()'s input is
// UTF-8.

/// The bytes of a text file as valid UTF-8 with "\n" line ends and no byte-order mark. Reads UTF-8, UTF-16
/// and UTF-32 with a mark, UTF-8 and UTF-16 without one, and takes other bytes for Latin-1 (Windows-1252).
/// Refuses nothing: callers limit the size first. The result is at most three times as long.
std::string decode_text(std::string_view bytes);

/// Views of the lines of decoded text, without their ends. Line N is at index N - 1.
std::vector<std::string_view> split_lines(std::string_view text);

/// Views of the runs of text between white space and any of the ASCII `separators`.
std::vector<std::string_view> split_words(std::string_view text, std::string_view separators = {});

/// Without white space, no-break spaces included, at either end.
std::string_view trim(std::string_view text) noexcept;

/// With A to Z in lower case.
std::string fold_case(std::string_view text);

/// A finite number with a decimal point or comma, and perhaps a sign, an exponent and space around it.
std::optional<double> parse_number(std::string_view text) noexcept;
std::optional<long long> parse_integer(std::string_view text) noexcept;
/// A time from the start, up to 115 days: a number of units, one with its own as in "20ms", or seconds after
/// minutes and perhaps hours, as in "1:02.5".
std::optional<double> parse_seconds(std::string_view text, double seconds_per_unit = 1) noexcept;

/// A user's text, fit for a one-line message: valid UTF-8, with no control characters, and cut short after
/// `most_bytes`.
std::string printable(std::string_view text, std::size_t most_bytes);
/// The same, short and in double quotes.
std::string quote(std::string_view text);

}  // namespace pitchwell
