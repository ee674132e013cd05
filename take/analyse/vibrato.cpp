#include "take/analyse/vibrato.h"

#include <cmath>
#include <cstddef>

namespace pitchwell {
namespace {

// A swing runs from one peak to the opposite one. These allow vibratos of about 3.5 to 10 Hz.
constexpr double shortest_swing_seconds = 0.045;
constexpr double longest_swing_seconds = 0.15;
constexpr float narrowest_swing_semitones = 0.25F;
constexpr float widest_swing_semitones = 3.5F;
// Fewer are an ornament.
constexpr std::size_t fewest_swings = 4;

/// The peaks and troughs, in turn.
std::vector<std::size_t> turning_points(std::span<const float> notes) {
  std::vector<std::size_t> turns;
  std::size_t highest = 0;
  std::size_t lowest = 0;
  int direction = 0;
  for (std::size_t index = 1; index < notes.size(); ++index) {
    if (notes[index] > notes[highest]) highest = index;
    if (notes[index] < notes[lowest]) lowest = index;
    if (direction >= 0 && notes[highest] - notes[index] > narrowest_swing_semitones) {
      if (direction != 0) turns.push_back(highest);
      direction = -1;
      lowest = index;
    } else if (direction <= 0 && notes[index] - notes[lowest] > narrowest_swing_semitones) {
      if (direction != 0) turns.push_back(lowest);
      direction = 1;
      highest = index;
    }
  }
  return turns;
}

/// Draws a line through the middles of the swings.
void level(std::span<const float> notes, std::span<const std::size_t> turns, std::vector<float>& line) {
  std::size_t from = turns.front();
  float from_note = (notes[turns[0]] + notes[turns[1]]) / 2;
  // The vibrato began, and will end, where it crosses its centre.
  const auto is_beyond = [&](std::size_t index, std::size_t turn) {
    const float share = (notes[index] - from_note) / (notes[turn] - from_note);
    return share > 0 && share <= 1;
  };
  const std::size_t reach = turns[1] - turns[0];
  while (from > 0 && turns.front() - from < reach && is_beyond(from - 1, turns.front())) --from;
  for (std::size_t swing = 1; swing < turns.size(); ++swing) {
    const std::size_t to = (turns[swing - 1] + turns[swing]) / 2;
    const float to_note = (notes[turns[swing - 1]] + notes[turns[swing]]) / 2;
    for (std::size_t index = from; index < to; ++index) {
      line[index] = from_note +
                    (to_note - from_note) * static_cast<float>(index - from) / static_cast<float>(to - from);
    }
    from = to;
    from_note = to_note;
  }
  for (; from < notes.size() && from < turns.back() + reach; ++from) {
    if (from > turns.back() && !is_beyond(from, turns.back())) break;
    line[from] = from_note;
  }
}

}  // namespace

std::vector<float> without_vibrato(std::span<const float> notes, double hop_seconds) {
  std::vector<float> line(notes.begin(), notes.end());
  const std::vector<std::size_t> turns = turning_points(notes);
  const auto is_swing = [&](std::size_t from, std::size_t to) {
    const double seconds = static_cast<double>(to - from) * hop_seconds;
    return seconds >= shortest_swing_seconds && seconds <= longest_swing_seconds &&
           std::abs(notes[to] - notes[from]) <= widest_swing_semitones;
  };
  for (std::size_t first = 0; first < turns.size();) {
    std::size_t end = first + 1;
    while (end < turns.size() && is_swing(turns[end - 1], turns[end])) ++end;
    if (end - first > fewest_swings) level(notes, std::span(turns).subspan(first, end - first), line);
    first = end;
  }
  return line;
}

}  // namespace pitchwell
