#include "take/edit/target_path.h"

#include <algorithm>
#include <array>
#include <cmath>
#include <cstdint>

namespace pitchwell {
namespace {

// The choices at a point: two allowed notes below the pitch, and two above.
constexpr int choice_count = 4;

// Distances are in steps of the scale, and costs in seconds spent one step from the target.
constexpr double change_cost = 0.025;
// Further off than this, the voice has all but reached another note, and holding it back costs much more.
constexpr float reach_steps = 0.86F;
constexpr float beyond_cost = 4;
// A pitch that stays this near a note for this long is heard as that note.
constexpr float rest_steps = 0.42F;
constexpr double rest_seconds = 0.072;

float misfit(float steps) {
  return steps * steps + (steps > reach_steps ? beyond_cost : 0);
}

/// The pitch as a fractional index into the allowed notes.
std::vector<float> degrees_of(std::span<const float> notes, const std::vector<double>& allowed) {
  std::vector<float> degrees;
  degrees.reserve(notes.size());
  std::size_t below = 0;
  for (const float note : notes) {
    while (below + 2 < allowed.size() && allowed[below + 1] <= note) ++below;
    while (below > 0 && allowed[below] > note) --below;
    const double share = (note - allowed[below]) / (allowed[below + 1] - allowed[below]);
    degrees.push_back(static_cast<float>(static_cast<double>(below) + std::clamp(share, 0.0, 1.0)));
  }
  return degrees;
}

std::vector<bool> find_rests(const std::vector<float>& degrees, double hop_seconds) {
  std::vector<bool> rests(degrees.size());
  for (std::size_t first = 0; first < degrees.size();) {
    const float nearest = std::rint(degrees[first]);
    std::size_t end = first;
    while (end < degrees.size() && std::abs(degrees[end] - nearest) < rest_steps) ++end;
    if (static_cast<double>(end - first) * hop_seconds >= rest_seconds) {
      std::fill_n(rests.begin() + static_cast<std::ptrdiff_t>(first), end - first, true);
    }
    first = std::max(end, first + 1);
  }
  return rests;
}

}  // namespace

std::vector<float> choose_targets(std::span<const float> notes, const TakeScale& scale, double hop_seconds) {
  const std::vector<double>& allowed = scale.notes();
  std::vector<float> targets(notes.size(), static_cast<float>(allowed.front()));
  if (allowed.size() == 1) return targets;
  const std::vector<float> degrees = degrees_of(notes, allowed);
  const std::vector<bool> rests = find_rests(degrees, hop_seconds);
  const auto lowest_choice = [&degrees](std::size_t point) { return static_cast<int>(degrees[point]) - 1; };
  const auto change = static_cast<float>(change_cost / hop_seconds);

  // Viterbi. Costs are kept relative to the best, from which any change of note starts.
  std::vector<std::array<std::uint8_t, choice_count>> origins(notes.size());
  std::array<float, choice_count> costs{};
  int best = 0;
  for (std::size_t point = 0; point < notes.size(); ++point) {
    const int moved = point > 0 ? lowest_choice(point) - lowest_choice(point - 1) : 0;
    std::array<float, choice_count> next{};
    for (int choice = 0; choice < choice_count; ++choice) {
      const int same = choice + moved;
      const bool stays = same >= 0 && same < choice_count && costs[same] - costs[best] <= change;
      origins[point][choice] = static_cast<std::uint8_t>(stays ? same : best);
      const int degree = lowest_choice(point) + choice;
      const float steps = std::abs(degrees[point] - static_cast<float>(degree));
      next[choice] = (stays ? costs[same] - costs[best] : change) + misfit(steps) +
                     (rests[point] && steps > 0.5F ? beyond_cost : 0);
      if (degree < 0 || degree >= std::ssize(allowed)) next[choice] = HUGE_VALF;
    }
    costs = next;
    best = static_cast<int>(std::ranges::min_element(costs) - costs.begin());
  }
  for (std::size_t point = notes.size(); point-- > 0;) {
    targets[point] = static_cast<float>(allowed[lowest_choice(point) + best]);
    best = origins[point][best];
  }
  return targets;
}

}  // namespace pitchwell
