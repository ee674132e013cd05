#include "take/analyse/median.h"

#include <algorithm>
#include <vector>

namespace pitchwell {

void median_filter(std::span<float> values, int centiseconds, const Timeline& timeline) {
  if (centiseconds < 2 || values.empty()) return;
  const std::size_t reach = timeline.points_in(0.005 * centiseconds);
  const std::vector<float> input(values.begin(), values.end());
  std::size_t end = std::min(2 * reach + 1, input.size());
  std::vector<float> window(input.data(), input.data() + end);
  std::ranges::sort(window);
  for (std::size_t index = 0; index < input.size(); ++index) {
    if (index > reach && end < input.size()) {
      window.erase(std::ranges::lower_bound(window, input[end - window.size()]));
      window.insert(std::ranges::upper_bound(window, input[end]), input[end]);
      ++end;
    }
    values[index] = window[window.size() / 2];
  }
}

float median_of(std::span<float> values) noexcept {
  const auto middle = values.begin() + std::ssize(values) / 2;
  std::nth_element(values.begin(), middle, values.end());
  return *middle;
}

}  // namespace pitchwell
