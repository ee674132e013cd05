#include "apps/mic/control.h"

#include <sys/socket.h>
#include <sys/stat.h>
#include <sys/un.h>
#include <unistd.h>

#include <array>
#include <cerrno>

#include "apps/mic/environment.h"
#include "dsp/error.h"
#include "dsp/music/scala.h"
#include "dsp/text/text.h"

namespace pitchwell::mic {
namespace {

// Two tuning files, with every byte escaped, and the rest.
constexpr std::size_t longest_text_bytes = 16 * most_scala_bytes;
// While the microphone waits for a caller its sound goes on, but it mends no link.
constexpr timeval patience_with_caller{5, 0};
constexpr timeval patience_with_microphone{30, 0};

std::string socket_path() {
  const std::string folder = variable("PIPEWIRE_RUNTIME_DIR", variable("XDG_RUNTIME_DIR"));
  return folder.empty() ? variable("HOME") + "/.pitchwell-mic" : folder + "/pitchwell-mic";
}

/// Calls bind() or connect(), and says whether that worked.
bool attach(decltype(&::connect) call, const io::Descriptor& socket, const std::string& path) {
  sockaddr_un address{};
  address.sun_family = AF_UNIX;
  errno = ENAMETOOLONG;
  return path.copy(address.sun_path, sizeof address.sun_path - 1) == path.size() &&
         call(socket.get(), reinterpret_cast<const sockaddr*>(&address), sizeof address) == 0;
}

void set_patience(const io::Descriptor& socket, const timeval& patience) {
  for (const int option : {SO_RCVTIMEO, SO_SNDTIMEO})
    setsockopt(socket.get(), SOL_SOCKET, option, &patience, sizeof patience);
}

void send_text(const io::Descriptor& socket, std::string_view text) {
  for (ssize_t sent = 0; sent >= 0 && !text.empty(); text.remove_prefix(std::max<ssize_t>(sent, 0)))
    sent = send(socket.get(), text.data(), text.size(), MSG_NOSIGNAL);
  shutdown(socket.get(), SHUT_WR);
}

std::optional<std::string> receive_text(const io::Descriptor& socket) {
  std::string text;
  std::array<char, 16384> block{};
  while (text.size() <= longest_text_bytes) {
    const ssize_t count = recv(socket.get(), block.data(), block.size(), 0);
    if (count == 0) return text;
    if (count < 0) break;
    text.append(block.data(), count);
  }
  return std::nullopt;
}

}  // namespace

ControlSocket::ControlSocket()
    : path_(socket_path()), socket_(socket(AF_UNIX, SOCK_STREAM | SOCK_CLOEXEC | SOCK_NONBLOCK, 0)) {
  unlink(path_.c_str());
  if (fchmod(socket_.get(), S_IRUSR | S_IWUSR) != 0 || !attach(::bind, socket_, path_) ||
      listen(socket_.get(), 16) != 0)
    throw Error("cannot make the socket " + printable(path_, 200) + ": " + io::describe_errno(errno));
}

ControlSocket::~ControlSocket() {
  unlink(path_.c_str());
}

void ControlSocket::serve(const std::function<std::string(const std::string&)>& answer) const {
  const io::Descriptor caller(accept4(socket_.get(), nullptr, nullptr, SOCK_CLOEXEC));
  if (!caller.is_open()) return;
  set_patience(caller, patience_with_caller);
  if (const auto request = receive_text(caller)) send_text(caller, answer(*request));
}

std::optional<std::string> ask_microphone(const std::string& request) {
  const io::Descriptor line(socket(AF_UNIX, SOCK_STREAM | SOCK_CLOEXEC, 0));
  set_patience(line, patience_with_microphone);
  if (!attach(::connect, line, socket_path())) return std::nullopt;
  send_text(line, request);
  auto answer = receive_text(line);
  if (!answer || answer->empty()) throw Error("the running microphone does not answer");
  return answer;
}

}  // namespace pitchwell::mic
