#include "apps/io/files/output_file.h"

#include <fcntl.h>
#include <sys/stat.h>
#include <unistd.h>

#include <array>
#include <atomic>
#include <cerrno>
#include <climits>
#include <csignal>
#include <cstdio>
#include <utility>

#include "apps/io/files/kept_files.h"
#include "apps/io/files/paths.h"
#include "dsp/error.h"

namespace pitchwell::io {
namespace {

/// The hidden names in use, in a form that a signal handler may read.
std::array<std::atomic<const char*>, 256> unfinished_paths;

void exchange_unfinished(const char* from, const char* to) noexcept {
  for (auto& slot : unfinished_paths) {
    const char* expected = from;
    if (slot.compare_exchange_strong(expected, to)) return;
  }
}

void remove_unfinished_and_die(int signal_number) {
  for (const auto& slot : unfinished_paths) {
    if (const char* path = slot.load()) unlink(path);
  }
  std::signal(signal_number, SIG_DFL);
  std::raise(signal_number);
}

/// Unlike realpath(), this follows a link to a file that does not exist yet.
std::string follow_links(std::string path) {
  constexpr int most_links = 40;
  std::array<char, PATH_MAX> buffer{};
  for (int links = 0; links < most_links; ++links) {
    const ssize_t length = readlink(path.c_str(), buffer.data(), buffer.size());
    if (length <= 0) break;
    path = buffer[0] == '/' ? "" : folder_of(path) + "/";
    path.append(buffer.data(), static_cast<std::size_t>(length));
  }
  return path;
}

std::string hidden_name_beside(const std::string& path) {
  static std::atomic<int> count;
  std::string name;
  do {
    name = folder_of(path) + "/.pitchwell-" + std::to_string(getpid()) + "-" + std::to_string(count++);
  } while (exists(name));
  return name;
}

std::string proc_path(const Descriptor& file) {
  return "/proc/self/fd/" + std::to_string(file.get());
}

bool stat_path(const std::string& path, int stream, struct stat& status) {
  return (path == standard_stream ? fstat(stream, &status) : stat(path.c_str(), &status)) == 0;
}

}  // namespace

OutputFile::OutputFile(std::string path) : path_(std::move(path)) {
  if (path_ == standard_stream) {
    file_ = open_scratch_file();
    return;
  }
  struct stat status {};
  const bool present = stat(path_.c_str(), &status) == 0;
  if (!present && (errno != ENOENT || path_.empty())) fail(errno);
  if (present ? S_ISDIR(status.st_mode) : path_.ends_with('/')) fail(EISDIR);
  // A rename would replace even a file that its owner has made read-only.
  if (present && access(path_.c_str(), W_OK) != 0) fail(errno);
  if (present && !S_ISREG(status.st_mode)) {
    file_ = open_scratch_file();
    return;
  }
  target_ = follow_links(path_);
  open_beside_target();
  if (present) fchmod(file_.get(), status.st_mode & 0777);
}

OutputFile::~OutputFile() {
  if (temporary_path_.empty()) return;
  unlink(temporary_path_.c_str());
  exchange_unfinished(temporary_path_.c_str(), nullptr);
}

void OutputFile::open_beside_target() {
  file_ = Descriptor(open(folder_of(target_).c_str(), O_TMPFILE | O_RDWR | O_CLOEXEC, 0666));
  if (file_.is_open() && exists(proc_path(file_))) return;

  std::string name = hidden_name_beside(target_);
  const int number = open(name.c_str(), O_CREAT | O_EXCL | O_RDWR | O_CLOEXEC, 0666);
  if (number < 0) fail(errno);
  file_ = Descriptor(number);
  temporary_path_ = std::move(name);
  exchange_unfinished(nullptr, temporary_path_.c_str());
}

void OutputFile::write(std::string_view bytes) {
  if (const int cause = write_all(file_.get(), bytes)) fail(cause);
}

std::vector<std::string> OutputFile::commit() {
  if (target_.empty()) {
    copy_to_stream();
    return {};
  }
  const std::string nameless = proc_path(file_);
  const auto give_name = [&](const std::string& name) {
    return linkat(AT_FDCWD, nameless.c_str(), AT_FDCWD, name.c_str(), AT_SYMLINK_FOLLOW) == 0;
  };
  if (temporary_path_.empty() && give_name(target_)) return {};

  // Worth the wait here: a power cut must not cost the old file, and NFS reports a full disk only now.
  if (fdatasync(file_.get()) != 0 && errno != EINVAL) fail(errno);
  if (temporary_path_.empty()) {
    temporary_path_ = hidden_name_beside(target_);
    exchange_unfinished(nullptr, temporary_path_.c_str());
    if (!give_name(temporary_path_)) fail(errno);
  }
  const std::string aside = is_others_recording(target_) ? move_aside(target_) : "";
  if (std::rename(temporary_path_.c_str(), target_.c_str()) != 0) {
    const int cause = errno;
    if (!aside.empty()) std::rename(aside.c_str(), target_.c_str());
    fail(cause);
  }
  exchange_unfinished(temporary_path_.c_str(), nullptr);
  temporary_path_.clear();
  if (aside.empty()) return {};
  return {output_name(path_) + ": held a recording, which is kept as " + output_name(aside)};
}

void OutputFile::copy_to_stream() {
  const Descriptor stream(path_ == standard_stream ? fcntl(STDOUT_FILENO, F_DUPFD_CLOEXEC, 0)
                                                   : open(path_.c_str(), O_WRONLY | O_CLOEXEC));
  if (!stream.is_open() || lseek(file_.get(), 0, SEEK_SET) != 0) fail(errno);
  if (const int cause = copy_all(file_.get(), stream.get())) fail(cause);
}

void OutputFile::fail(int error_number) const {
  throw Error(output_name(path_) + ": cannot write: " + describe_errno(error_number));
}

std::vector<std::string> write_whole_file(const std::string& path, std::string_view bytes) {
  OutputFile file(path);
  file.write(bytes);
  return file.commit();
}

void refuse_to_overwrite(const std::string& input, const std::string& output) {
  struct stat read {};
  struct stat written {};
  if (!stat_path(input, STDIN_FILENO, read) || !stat_path(output, STDOUT_FILENO, written)) return;
  if (S_ISREG(read.st_mode) && read.st_dev == written.st_dev && read.st_ino == written.st_ino) {
    throw Error(output_name(output) + ": is an input, and an input is never overwritten");
  }
}

void remove_unfinished_outputs_on_signals() {
  for (const int signal_number : {SIGINT, SIGTERM, SIGHUP}) {
    // A signal that nohup or the shell has switched off stays off.
    if (std::signal(signal_number, remove_unfinished_and_die) == SIG_IGN) std::signal(signal_number, SIG_IGN);
  }
}

}  // namespace pitchwell::io
