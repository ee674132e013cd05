#include "tests/support/shared_files.h"

#include <unistd.h>

namespace pitchwell::test {

std::string shared_path(std::string_view name) {
  return std::string(PITCHWELL_SHARED_FOLDER "/").append(name);
}

bool is_shared(std::string_view name) {
  return access(shared_path(name).c_str(), R_OK) == 0;
}

}  // namespace pitchwell::test
