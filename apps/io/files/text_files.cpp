#include "apps/io/files/text_files.h"

#include <unistd.h>

#include <cerrno>
#include <vector>

#include "apps/io/files/descriptor.h"
#include "apps/io/files/output_file.h"
#include "take/formats/edit_file.h"

namespace pitchwell::io {

std::string read_whole_file(const std::string& path, std::size_t most_bytes) {
  const Descriptor file = open_for_reading(path);
  std::string bytes;
  std::vector<char> block(1 << 16);
  while (const ssize_t count = read(file.get(), block.data(), block.size())) {
    const int cause = errno;
    if (count < 0 && cause == EINTR) continue;
    if (count < 0) throw Error(input_name(path) + ": cannot read: " + describe_errno(cause));
    bytes.append(block.data(), static_cast<std::size_t>(count));
    if (bytes.size() > most_bytes) {
      throw Error(input_name(path) + ": is larger than the limit of " + std::to_string(most_bytes >> 10) +
                  " kB");
    }
  }
  return bytes;
}

EditDocument load_edit_document(const std::string& path) {
  return parse_file(path, most_edit_file_bytes, parse_edit_document);
}

std::vector<std::string> save_edit_document(const std::string& path, const EditDocument& document) {
  return write_whole_file(path, format_edit_document(document));
}

}  // namespace pitchwell::io
