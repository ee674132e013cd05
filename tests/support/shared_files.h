#pragma once

#include <string>
#include <string_view>

namespace pitchwell::test {

/// The path of a file or folder in ../shared, which holds recordings and samples of formats that are not
/// part of the project.
std::string shared_path(std::string_view name);
bool is_shared(std::string_view name);

}  // namespace pitchwell::test

/// Skips the running GoogleTest test, saying why, unless ../shared holds `name`.
#define SKIP_UNLESS_SHARED(name)           \
  if (!::pitchwell::test::is_shared(name)) \
  GTEST_SKIP() << ::pitchwell::test::shared_path(name) << " is not there"
