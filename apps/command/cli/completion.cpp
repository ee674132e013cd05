#include "apps/command/cli/help.h"
#include "apps/command/cli/wording.h"
#include "dsp/text/text.h"

namespace pitchwell::command {
namespace {

bool takes_file(const Flag& flag) {
  return flag.value_name == "FILE" || flag.value_name == "PATH";
}

/// The start of a description, without the characters that mean something to any of the shells.
std::string short_help(std::string_view help) {
  std::string text(help.substr(0, help.find_first_of(";:([")));
  std::erase_if(
      text, [](char letter) { return std::string_view("'\"\\]$`").find(letter) != std::string_view::npos; });
  return std::string(trim(text));
}

std::string bash_case(const Command& command) {
  std::string names = "--help";
  std::string text = "    " + command.name + ")\n      case $previous in\n";
  for (const Flag& flag : command.flags) {
    names += " --" + flag.name;
    if (flag.value_name.empty()) continue;
    text += "        --" + flag.name + (flag.letter != 0 ? std::string{'|', '-', flag.letter} : "");
    text += takes_file(flag) ? ") files=1 ;;\n" : ") words='" + join(flag.words, " ") + "' ;;\n";
  }
  text += "        *) if [[ $current == -* ]]; then words='" + names + "'\n";
  text += "           else words='" + join(command.operand_words, " ") + "'";
  return text + (command.most_operands > 0 ? "; files=1" : "") + "; fi ;;\n      esac ;;\n";
}

std::string bash_script(std::span<const Command> commands) {
  std::string names;
  std::string cases;
  for (const Command& command : commands) {
    names += command.name + " ";
    cases += bash_case(command);
  }
  return R"(_pitchwell() {
  local current=${COMP_WORDS[COMP_CWORD]} previous=${COMP_WORDS[COMP_CWORD-1]} words='' files=''
  # Bash cuts --flag=value into three words.
  if [[ $current == = ]]; then current=''; elif [[ $previous == = ]]; then previous=${COMP_WORDS[COMP_CWORD-2]}; fi
  if ((COMP_CWORD == 1)); then words=')" +
         names + R"(--help --version --manual --completion'
  else case ${COMP_WORDS[1]} in
    --completion) words='bash zsh fish' ;;
)" + cases +
         R"(  esac; fi
  mapfile -t COMPREPLY < <(compgen -W "$words" -- "$current")
  if [[ $files ]]; then
    compopt -o filenames 2>/dev/null
    mapfile -t -O "${#COMPREPLY[@]}" COMPREPLY < <(compgen -f -- "$current")
  fi
}
complete -F _pitchwell pitchwell
)";
}

std::string zsh_case(const Command& command) {
  std::string text = "  " + command.name + ") _arguments \\\n";
  for (const Flag& flag : command.flags) {
    std::string rest = "[" + short_help(flag.help) + "]";
    if (!flag.value_name.empty()) {
      rest += ":" + flag.value_name + ":" + (takes_file(flag) ? "_files" : "(" + join(flag.words, " ") + ")");
    }
    text += "    '*--" + flag.name + rest + "' \\\n";
    if (flag.letter != 0) text += std::string("    '*-") + flag.letter + rest + "' \\\n";
  }
  if (!command.operand_words.empty()) text += "    '2:word:(" + join(command.operand_words, " ") + ")' \\\n";
  if (!command.operand_words.empty()) text += "    '1:file:_files' \\\n";
  return text + (command.most_operands > 0 ? "    '*:file:_files'" : "   ") + " '--help[Show help]' ;;\n";
}

std::string zsh_script(std::span<const Command> commands) {
  std::string text = "#compdef pitchwell\nif ((CURRENT == 2)); then\n  local -a names=(\n";
  for (const Command& command : commands)
    text += "    '" + command.name + ":" + short_help(command.summary) + "'\n";
  text += "  )\n  _describe command names\n  return\nfi\nshift words\n((CURRENT--))\ncase $words[1] in\n";
  for (const Command& command : commands) text += zsh_case(command);
  return text + "esac\n";
}

std::string fish_script(std::span<const Command> commands) {
  std::string text;
  for (const Command& command : commands) {
    text += "complete -c pitchwell -n __fish_use_subcommand -f -a " + command.name + " -d '" +
            short_help(command.summary) + "'\n";
    const std::string start = "complete -c pitchwell -n '__fish_seen_subcommand_from " + command.name + "'";
    if (!command.operand_words.empty()) text += start + " -a '" + join(command.operand_words, " ") + "'\n";
    for (const Flag& flag : command.flags) {
      text += start + " -l " + flag.name + (flag.letter != 0 ? std::string(" -s ") + flag.letter : "");
      if (!flag.value_name.empty())
        text += takes_file(flag) ? " -r" : " -x -a '" + join(flag.words, " ") + "'";
      text += " -d '" + short_help(flag.help) + "'\n";
    }
  }
  return text;
}

}  // namespace

std::string completion_script(std::string_view shell, std::span<const Command> commands) {
  if (shell == "bash") return bash_script(commands);
  if (shell == "zsh") return zsh_script(commands);
  if (shell == "fish") return fish_script(commands);
  throw UsageError("--completion cannot be " + quote(shell) + ": it takes one of bash, zsh, fish");
}

}  // namespace pitchwell::command
