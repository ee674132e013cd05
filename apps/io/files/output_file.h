#pragma once

#include <string>
#include <string_view>
#include <vector>

#include "apps/io/files/descriptor.h"

namespace pitchwell::io {

/// A file that appears whole or not at all.
///
/// It is written without a name in the folder where it will live, so that no kind of death leaves anything
/// behind, and commit() puts it in place in one step. A symbolic link is written through. Standard output
/// ("-"), a pipe or a device gets the bytes at commit(). Every Error starts with the file's name.
class OutputFile {
 public:
  /// Throws Error at once if the path cannot be written.
  explicit OutputFile(std::string path);
  ~OutputFile();
  OutputFile(const OutputFile&) = delete;
  OutputFile& operator=(const OutputFile&) = delete;

  /// Open for reading, writing and seeking.
  int descriptor() const noexcept { return file_.get(); }
  void write(std::string_view bytes);
  /// A recording that Pitchwell did not write is moved aside, not replaced. Returns a warning that says
  /// where.
  std::vector<std::string> commit();

  /// Throws the Error for a system call on this file that failed with `error_number`.
  [[noreturn]] void fail(int error_number) const;

 private:
  void open_beside_target();
  void copy_to_stream();

  std::string path_;
  /// The path with its links followed; empty for a stream.
  std::string target_;
  /// The hidden name that the file has until it is renamed, if it has one.
  std::string temporary_path_;
  Descriptor file_;
};

/// Returns the warnings of commit().
std::vector<std::string> write_whole_file(const std::string& path, std::string_view bytes);

/// Throws Error if writing `output` would replace `input`, under any name: through a link, or as "-".
void refuse_to_overwrite(const std::string& input, const std::string& output);

/// File systems such as FAT and NFS have no nameless files, so there an unfinished output has a hidden name.
/// After this call SIGINT, SIGTERM and SIGHUP remove those before they end the process.
void remove_unfinished_outputs_on_signals();

}  // namespace pitchwell::io
