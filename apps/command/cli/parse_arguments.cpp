// CLI11 is slow to compile, so no other file includes it.
#include <CLI/App.hpp>
#include <CLI/Config.hpp>
#include <CLI/Formatter.hpp>
#include <algorithm>

#include "apps/command/cli/command.h"
#include "apps/command/cli/wording.h"
#include "dsp/control/control_value.h"
#include "dsp/text/text.h"

namespace pitchwell::command {
namespace {

const Flag* find_flag(const Command& command, std::string_view word) {
  const auto found = std::ranges::find_if(command.flags, [&](const Flag& flag) {
    return word == "--" + flag.name || (flag.letter != 0 && word == std::string{'-', flag.letter});
  });
  return found == command.flags.end() ? nullptr : &*found;
}

/// Joins a switch to an "on" or "off" after it, and catches a flag whose value was left out, which would
/// otherwise swallow the next flag. The result is reversed, as CLI11 wants it.
std::vector<std::string> prepare(const Command& command, std::span<const std::string> words) {
  std::vector<std::string> prepared;
  for (std::size_t index = 0; index < words.size(); ++index) {
    prepared.push_back(words[index]);
    const Flag* flag = find_flag(command, words[index]);
    if (flag == nullptr) continue;
    const bool is_last = index + 1 == words.size();
    if (!flag->value_name.empty()) {
      if (is_last || find_flag(command, words[index + 1]) != nullptr) {
        throw UsageError(words[index] + " needs a value (" + flag->value_name + ")");
      }
      prepared.push_back(words[++index]);
    } else if (!is_last && parse_switch(words[index + 1]).has_value()) {
      prepared.back() = "--" + flag->name + "=" + words[++index];
    }
  }
  std::ranges::reverse(prepared);
  return prepared;
}

[[noreturn]] void refuse_unknown_flag(const Command& command, const std::string& word) {
  std::vector<std::string> names;
  names.reserve(command.flags.size());
  for (const Flag& flag : command.flags) names.push_back(flag.name);
  const std::string typed = word.substr(0, word.find('='));
  const std::string meant = nearest_word(typed.substr(typed.starts_with("--") ? 2 : 1), names);
  throw UsageError(
      command.name + " has no flag " + quote(typed) + "; " +
      (meant.empty() ? "see pitchwell " + command.name + " --help" : "did you mean --" + meant + "?"));
}

void check_operands(const Command& command, const std::vector<std::string>& operands) {
  const std::string usage = "; usage: pitchwell " + command.name + " " + command.usage;
  if (operands.size() < command.least_operands) throw UsageError("too few arguments" + usage);
  if (operands.size() > command.most_operands) {
    throw UsageError(quote(operands[command.most_operands]) + " is one argument too many" + usage);
  }
}

}  // namespace

Arguments parse_arguments(const Command& command, const std::vector<std::string>& words) {
  CLI::App parser;
  parser.set_help_flag();
  parser.allow_extras();
  std::vector<const CLI::Option*> options;
  for (const Flag& flag : command.flags) {
    const std::string names = (flag.letter != 0 ? std::string{'-', flag.letter, ','} : "") + "--" + flag.name;
    CLI::Option* option = flag.value_name.empty() ? parser.add_flag(names) : parser.add_option(names);
    options.push_back(option->multi_option_policy(CLI::MultiOptionPolicy::TakeAll));
  }
  const auto end_of_flags = std::ranges::find(words, "--");
  try {
    parser.parse(prepare(command, {words.begin(), end_of_flags}));
  } catch (const CLI::Error& error) {
    throw UsageError(error.what());
  }

  Arguments arguments;
  for (std::size_t index = 0; index < options.size(); ++index) {
    const Flag& flag = command.flags[index];
    for (const std::string& value : options[index]->results()) {
      arguments.flags.emplace_back(flag.name, flag.value_name.empty() && value == "true" ? "on" : value);
    }
  }
  for (const std::string& word : parser.remaining()) {
    if (word.size() > 1 && word.starts_with('-')) refuse_unknown_flag(command, word);
    arguments.operands.push_back(word);
  }
  if (end_of_flags != words.end())
    arguments.operands.insert(arguments.operands.end(), end_of_flags + 1, words.end());
  check_operands(command, arguments.operands);
  return arguments;
}

}  // namespace pitchwell::command
