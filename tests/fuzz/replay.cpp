// Usage: fuzz-replay CORPUS
//
// Runs every file in CORPUS/TARGET through that target, whole and cut short at every length. A whole file
// must be accepted if its name starts with "good", and refused otherwise.

#include <cstdio>
#include <filesystem>
#include <fstream>

#include "tests/fuzz/targets.h"

namespace {

namespace fuzz = pitchwell::fuzz;

bool replay(const std::string& target, const std::filesystem::path& path) {
  std::ifstream file(path, std::ios::binary);
  const std::string bytes(std::istreambuf_iterator<char>(file), {});
  try {
    for (std::size_t length = 0; length < bytes.size(); ++length)
      fuzz::accepts(target, bytes.substr(0, length));
    const bool is_good = path.filename().string().starts_with("good");
    fuzz::check(fuzz::accepts(target, bytes) == is_good, is_good ? "it is accepted" : "it is refused");
    return true;
  } catch (const std::exception& finding) {
    std::printf("%s: not true: %s\n", path.c_str(), finding.what());
    return false;
  }
}

}  // namespace

int main(int count, char** arguments) try {
  if (count != 2) return 2;
  int passed = 0;
  int failed = 0;
  for (const auto& folder : std::filesystem::directory_iterator(arguments[1])) {
    const std::string target = folder.path().filename();
    if (!fuzz::has_target(target)) {
      std::printf("skipped %s, which is not built\n", target.c_str());
      continue;
    }
    for (const auto& entry : std::filesystem::directory_iterator(folder))
      ++(replay(target, entry) ? passed : failed);
  }
  std::printf("%d passed, %d failed\n", passed, failed);
  return passed > 0 && failed == 0 ? 0 : 1;
} catch (const std::exception& error) {
  std::puts(error.what());
  return 2;
}
