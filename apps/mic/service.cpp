#include "apps/mic/service.h"

#include <spawn.h>
#include <sys/wait.h>
#include <unistd.h>

#include <filesystem>
#include <optional>

#include "apps/io/files/output_file.h"
#include "apps/io/files/paths.h"
#include "apps/io/files/text_files.h"
#include "apps/mic/environment.h"

namespace pitchwell::mic {
namespace {

namespace fs = std::filesystem;

std::string unit_path() {
  return variable("XDG_CONFIG_HOME", variable("HOME") + "/.config") + "/systemd/user/" + service_name;
}

/// One word of a command line in a unit. Dollar signs are left to the colon before the line.
std::string unit_word(std::string_view text) {
  constexpr std::string_view digits = "0123456789abcdef";
  std::string word = "\"";
  for (const char letter : text) {
    const auto byte = static_cast<unsigned char>(letter);
    if (byte < ' ' || byte > '~' || letter == '"' || letter == '\\') {
      word += {'\\', 'x', digits[byte / 16], digits[byte % 16]};
    } else {
      word.append(letter == '%' ? 2 : 1, letter);
    }
  }
  return word + '"';
}

std::string unit_text(const std::vector<std::string>& words) {
  std::string line = unit_word(":" + fs::read_symlink("/proc/self/exe").string());
  for (const std::string& word : words) line += " " + unit_word(word);
  return "# Made by pitchwell mic --install, and removed by pitchwell mic --uninstall.\n"
         "[Unit]\n"
         "Description=The Pitchwell microphone\n"
         "After=pipewire.service wireplumber.service\n"
         "\n[Service]\n"
         "Type=exec\n"
         "ExecStart=" +
         line +
         "\n"
         "Restart=on-failure\n"
         "RestartSec=3\n"
         "\n[Install]\n"
         "WantedBy=default.target\n";
}

/// Its own complaints go to standard error.
void systemctl(std::vector<std::string> words) {
  const std::string action = words.at(0);
  words.insert(words.begin(), {"systemctl", "--user", "--quiet"});
  std::vector<char*> pointers(words.size() + 1);
  for (std::size_t index = 0; index < words.size(); ++index) pointers[index] = words[index].data();
  pid_t child = 0;
  if (const int cause = posix_spawnp(&child, pointers[0], nullptr, nullptr, pointers.data(), environ))
    throw Error("this needs systemd, and systemctl cannot be run: " + io::describe_errno(cause));
  int status = 0;
  if (waitpid(child, &status, 0) != child || status != 0)
    throw Error("systemctl --user " + action + " failed");
}

}  // namespace

bool is_service_installed() {
  return io::exists(unit_path());
}

std::string install_service(const std::vector<std::string>& words) {
  std::string path = unit_path();
  const auto before =
      is_service_installed() ? std::optional(io::read_whole_file(path, 1 << 20)) : std::nullopt;
  io::make_folders(io::folder_of(path));
  io::write_whole_file(path, unit_text(words));
  try {
    systemctl({"daemon-reload"});
    systemctl({"enable", service_name});
  } catch (const Error&) {
    if (before) {
      io::write_whole_file(path, *before);
    } else {
      fs::remove(path);
    }
    throw;
  }
  systemctl({"restart", service_name});
  return path;
}

void remove_service() {
  systemctl({"disable", "--now", service_name});
  fs::remove(unit_path());
  systemctl({"daemon-reload"});
}

}  // namespace pitchwell::mic
