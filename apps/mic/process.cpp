#include "apps/mic/process.h"

#include <fcntl.h>
#include <sys/mman.h>
#include <sys/prctl.h>
#include <sys/wait.h>
#include <unistd.h>

#include <array>
#include <cerrno>
#include <csignal>
#include <cstdlib>

#include "dsp/error.h"

namespace pitchwell::command {
namespace {

constexpr int poll_microseconds = 5000;
constexpr int polls_a_second = 1000000 / poll_microseconds;

std::string contents(const io::Descriptor& file) {
  return io::read_at(file.get(), 0, static_cast<std::size_t>(io::size_in_bytes(file.get())));
}

// In the child. Returns only if the program could not be run.
void become(std::vector<std::string>& words, std::vector<std::string>& variables, pid_t parent) {
  // In a group of its own it does not get the terminal's Ctrl-C, nor its Ctrl-Z, which would stop the sound.
  setpgid(0, 0);
  prctl(PR_SET_PDEATHSIG, SIGTERM);
  if (getppid() != parent) return;
  sigset_t none;
  sigemptyset(&none);
  sigprocmask(SIG_SETMASK, &none, nullptr);
  for (std::string& variable : variables) putenv(variable.data());
  std::vector<char*> pointers(words.size() + 1);
  for (std::size_t index = 0; index < words.size(); ++index) pointers[index] = words[index].data();
  execvp(pointers[0], pointers.data());
}

}  // namespace

Tool::Tool(std::vector<std::string> words, std::vector<std::string> variables)
    : name_(words.at(0)),
      output_(memfd_create("output", MFD_CLOEXEC)),
      errors_(memfd_create("errors", MFD_CLOEXEC)) {
  const auto refuse = [this](int error) {
    throw Error("cannot run " + name_ + ": " + io::describe_errno(error));
  };
  // It closes when the program starts, or carries errno.
  std::array<int, 2> ends{};
  if (!output_.is_open() || !errors_.is_open() || pipe2(ends.data(), O_CLOEXEC) != 0) refuse(errno);
  const io::Descriptor failure(ends[0]);
  int error = 0;
  {
    const io::Descriptor report(ends[1]);
    const pid_t parent = getpid();
    id_ = fork();
    if (id_ < 0) refuse(errno);
    if (id_ == 0) {
      dup2(output_.get(), STDOUT_FILENO);
      dup2(errors_.get(), STDERR_FILENO);
      become(words, variables, parent);
      error = errno;
      _exit(write(report.get(), &error, sizeof error) < 0 ? 126 : 127);
    }
  }
  if (read(failure.get(), &error, sizeof error) <= 0) return;
  waitpid(id_, nullptr, 0);
  if (error != ENOENT) refuse(error);
  throw Error("PipeWire is not installed: there is no " + name_ + " (in Debian, install pipewire-audio)");
}

Tool::~Tool() {
  if (has_ended()) return;
  kill(id_, SIGTERM);
  for (int poll = 0; poll < 3 * polls_a_second && !has_ended(); ++poll) usleep(poll_microseconds);
  if (has_ended()) return;
  kill(id_, SIGKILL);
  waitpid(id_, nullptr, 0);
}

bool Tool::has_ended() noexcept {
  if (id_ != 0 && waitpid(id_, &status_, WNOHANG) != 0) id_ = 0;
  return id_ == 0;
}

bool Tool::finish() {
  for (int poll = 0; !has_ended(); ++poll) {
    if (poll == 20 * polls_a_second) throw Error("PipeWire does not answer");
    usleep(poll_microseconds);
  }
  return status_ == 0;
}

std::string Tool::output() const {
  return contents(output_);
}

std::string Tool::complaint() const {
  const std::string text = contents(errors_);
  return text.substr(0, text.find('\n'));
}

}  // namespace pitchwell::command
