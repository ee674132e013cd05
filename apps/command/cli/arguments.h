#pragma once

#include <optional>
#include <span>
#include <string>
#include <string_view>
#include <utility>
#include <vector>

#include "dsp/error.h"
#include "dsp/parameters.h"

namespace pitchwell::command {

/// The command line itself is wrong, as opposed to a file that it names.
class UsageError : public Error {
 public:
  using Error::Error;
};

/// What was typed after a subcommand. Flags are named without their dashes; of a flag that is given twice
/// the last counts. Every getter throws UsageError, naming the flag, for a value that is not valid.
struct Arguments {
  bool has(std::string_view flag) const noexcept;
  /// Empty if the flag is absent.
  std::string text(std::string_view flag) const;
  /// For a flag without which nothing can be done.
  std::string required(std::string_view flag) const;
  /// For a flag that may be repeated.
  std::vector<std::string> all(std::string_view flag) const;
  /// For a switch: given, and not as `--flag=off`.
  bool is_on(std::string_view flag) const;
  /// In lower case; empty if the flag is absent.
  std::string choice(std::string_view flag, std::span<const std::string> words) const;
  /// With a `unit`, as for parse_quantity().
  std::optional<double> number(std::string_view flag, double minimum, double maximum,
                               std::optional<Unit> unit = {}) const;
  std::optional<int> integer(std::string_view flag, int minimum, int maximum) const;
  /// As for parse_seconds().
  std::optional<double> seconds(std::string_view flag) const;
  /// The same, perhaps after a minus.
  std::optional<double> signed_seconds(std::string_view flag) const;

  std::vector<std::string> operands;
  /// Each flag with its value; a switch alone has "on".
  std::vector<std::pair<std::string, std::string>> flags;
};

/// As parse_seconds(), perhaps after a minus.
std::optional<double> parse_signed_seconds(std::string_view text);

}  // namespace pitchwell::command
