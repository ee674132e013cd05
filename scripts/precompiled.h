// scripts/demo and scripts/sanitize put this before every file, precompiled. Other builds do not, so they
// find missing includes.
#include <algorithm>
#include <array>
#include <atomic>
#include <bitset>
#include <chrono>
#include <cmath>
#include <complex>
#include <filesystem>
#include <functional>
#include <map>
#include <memory>
#include <mutex>
#include <numeric>
#include <optional>
#include <span>
#include <string>
#include <thread>
#include <vector>

// The tests are built without optimisation.
#if !defined(__OPTIMIZE__) && __has_include(<gtest/gtest.h>)
#include <gtest/gtest.h>
#endif
