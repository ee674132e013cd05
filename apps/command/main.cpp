#include <algorithm>
#include <csignal>
#include <new>

#include "apps/command/cli/command.h"
#include "apps/command/cli/console.h"
#include "apps/command/cli/help.h"
#include "apps/command/cli/wording.h"
#include "apps/io/files/output_file.h"
#include "dsp/text/text.h"

namespace pitchwell::command {
namespace {

constexpr int failure_status = 1;
constexpr int usage_status = 2;

bool is_help(const std::string& word) {
  return word == "--help" || word == "-h";
}

const Command& find_command(const std::vector<Command>& commands, const std::string& name) {
  std::vector<std::string> names;
  for (const Command& command : commands) {
    if (command.name == name) return command;
    names.push_back(command.name);
  }
  const std::string meant = nearest_word(name, names);
  throw UsageError("there is no command " + quote(name) + "; " +
                   (meant.empty() ? "the commands are " + join(names) : "did you mean " + meant + "?"));
}

int run(const std::vector<std::string>& words) {
  const std::vector<Command> commands = all_commands();
  if (words.empty()) {
    print(program_help(commands));
    return usage_status;
  }
  const std::string& first = words.front();
  const std::vector<std::string> rest(words.begin() + 1, words.end());
  if (first == "help" || is_help(first)) {
    print(rest.empty() ? program_help(commands) : command_help(find_command(commands, rest.front())));
  } else if (first == "--version") {
    print("pitchwell " PITCHWELL_VERSION "\n");
  } else if (first == "--manual") {
    print(manual_page(commands));
  } else if (first == "--completion") {
    print(completion_script(rest.empty() ? "" : rest.front(), commands));
  } else {
    const Command& command = find_command(commands, first);
    if (std::none_of(rest.begin(), std::ranges::find(rest, "--"), is_help)) {
      return command.run(parse_arguments(command, rest));
    }
    print(command_help(command));
  }
  return 0;
}

}  // namespace
}  // namespace pitchwell::command

int main(int count, char** words) {
  using namespace pitchwell::command;
  pitchwell::io::remove_unfinished_outputs_on_signals();
  // A limit on file size then shows as a failed write, which is reported like a full disk.
  std::signal(SIGXFSZ, SIG_IGN);
  try {
    return run({words + std::min(count, 1), words + count});
  } catch (const UsageError& error) {
    tell(error.what());
    return usage_status;
  } catch (const std::bad_alloc&) {
    tell("out of memory");
  } catch (const std::exception& error) {
    tell(error.what());
  }
  return failure_status;
}
