#pragma once

#include <span>
#include <string>
#include <string_view>

namespace pitchwell::command {

/// With a decimal point in every locale.
std::string fixed(double value, int decimals);
/// With no more digits than it needs, and at most seven.
std::string compact(double value);

std::string join(std::span<const std::string> words, std::string_view separator = ", ");

/// The word that `typed` is probably a slip for, or nothing.
std::string nearest_word(std::string_view typed, std::span<const std::string> words);

}  // namespace pitchwell::command
