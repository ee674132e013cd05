#include "take/edit/note_shape.h"

#include <algorithm>
#include <cmath>
#include <iterator>

namespace pitchwell {
namespace {

std::vector<float> voiced_of(std::span<const float> notes) {
  std::vector<float> voiced;
  voiced.reserve(notes.size());
  std::ranges::copy_if(notes, std::back_inserter(voiced), [](float note) { return note > 0; });
  return voiced;
}

/// The element n is the sum of the first n values.
std::vector<double> running_sums(std::span<const float> values) {
  std::vector<double> sums(values.size() + 1);
  for (std::size_t index = 0; index < values.size(); ++index) sums[index + 1] = sums[index] + values[index];
  return sums;
}

/// Near an end the window keeps its length and stays within the values, so that it still cancels a vibrato.
std::vector<float> running_mean(std::span<const float> values, std::size_t window) {
  const std::vector<double> sums = running_sums(values);
  window = std::min(window, values.size());
  std::vector<float> means(values.size());
  for (std::size_t index = 0; index < values.size(); ++index) {
    const std::size_t begin = std::min(std::max(index, window / 2) - window / 2, values.size() - window);
    means[index] = static_cast<float>((sums[begin + window] - sums[begin]) / static_cast<double>(window));
  }
  return means;
}

/// The part between the slides: from when the pitch first comes as near the centre as it stays in the middle.
PointRange held_part(std::span<const float> voiced, double centre, const Timeline& timeline) {
  constexpr double longest_slide_seconds = 0.15;
  const std::size_t size = voiced.size();
  double reach_semitones = 0.3;
  for (const float note : voiced.subspan(size / 4, size / 2))
    reach_semitones = std::max(reach_semitones, 1.1 * std::abs(note - centre));
  const std::size_t slide = std::min(timeline.points_in(longest_slide_seconds), size / 3);
  PointRange held{0, size};
  while (held.begin < slide && std::abs(voiced[held.begin] - centre) > reach_semitones) ++held.begin;
  while (held.end > size - slide && std::abs(voiced[held.end - 1] - centre) > reach_semitones) --held.end;
  return held;
}

}  // namespace

std::vector<float> reshaping_of(std::span<const float> notes, const NoteShape& shape,
                                const Timeline& timeline) {
  std::vector<float> changes(notes.size());
  const std::vector<float> voiced = voiced_of(notes);
  const std::optional<double> centre = centre_of(voiced, timeline);
  if (!centre) return changes;
  const PointRange part = held_part(voiced, *centre, timeline);
  const auto held = std::span(voiced).subspan(part.begin, part.size());
  // The two means cancel 5 and 6.7 Hz, and leave under an eighth of any vibrato from 4 Hz up.
  const std::vector<float> slow =
      running_mean(running_mean(held, timeline.points_in(0.2)), timeline.points_in(0.15));
  std::vector<float> changed(notes.begin(), notes.end());
  std::size_t count = 0;
  for (std::size_t point = 0; point < notes.size(); ++point) {
    const std::size_t index = std::clamp(count, part.begin, part.end - 1) - part.begin;
    changes[point] = static_cast<float>((shape.drift - 1) * (slow[index] - *centre) +
                                        (shape.vibrato - 1) * (held[index] - slow[index]));
    if (notes[point] <= 0) continue;
    changed[point] += changes[point];
    ++count;
  }
  const auto moved = static_cast<float>(centre_of(changed, timeline).value_or(*centre) - *centre);
  for (float& change : changes) change -= moved;
  return changes;
}

void change_transition(std::span<float> notes, std::size_t border, double speed) {
  const std::vector<float> before(notes.begin(), notes.end());
  for (std::size_t point = 0; point < notes.size(); ++point) {
    if (point == border) continue;
    const double reach =
        point < border ? -static_cast<double>(border) : static_cast<double>(notes.size() - 1 - border);
    const double share = (static_cast<double>(point) - static_cast<double>(border)) / reach;
    const double place = static_cast<double>(border) + reach * speed * share / (1 + (speed - 1) * share);
    const auto left = std::min(static_cast<std::size_t>(std::max(place, 0.0)), notes.size() - 2);
    notes[point] =
        std::lerp(before[left], before[left + 1], static_cast<float>(place - static_cast<double>(left)));
  }
}

std::optional<std::size_t> find_step(std::span<const float> notes, std::span<const float> shifts,
                                     const Timeline& timeline) {
  // Longer than half a cycle of any vibrato.
  const std::size_t least = timeline.points_in(0.13);
  constexpr double least_step_semitones = 0.6;
  if (notes.size() < 2 * least || std::ranges::min(notes) <= 0) return std::nullopt;
  const auto step_at = [size = notes.size()](const std::vector<double>& sums, std::size_t point) {
    return (sums.back() - sums[point]) / static_cast<double>(size - point) -
           sums[point] / static_cast<double>(point);
  };
  const std::vector<double> sums = running_sums(notes);
  const auto size = static_cast<double>(notes.size());
  // The share of the variance that two levels explain. A vibrato's swings have little of it.
  double variance = 0;
  for (const float note : notes) variance += (note - sums.back() / size) * (note - sums.back() / size);
  double most = variance / 2;
  std::optional<std::size_t> best;
  for (std::size_t point = least; point <= notes.size() - least; ++point) {
    const double step = step_at(sums, point);
    const double explained = step * step * static_cast<double>(point * (notes.size() - point)) / size;
    if (explained <= most) continue;
    most = explained;
    best = point;
  }
  if (!best || std::abs(step_at(sums, *best)) < least_step_semitones) return std::nullopt;
  return std::abs(step_at(running_sums(shifts), *best)) < least_step_semitones / 2 ? std::nullopt : best;
}

}  // namespace pitchwell
