#include "take/analyse/notes.h"

#include <algorithm>
#include <cmath>
#include <span>

#include "take/analyse/median.h"
#include "take/analyse/vibrato.h"

namespace pitchwell {
namespace {

// Notes are fitted on a coarser grid than the contour's, in time and in pitch.
constexpr std::size_t stride_points = 4;
constexpr float level_semitones = 0.25F;
// Beyond this distance a pitch is simply somewhere else, which keeps scoops from pulling at a note.
constexpr float farthest_semitones = 1;
// The misfit that a new note must save, in semitones times seconds.
constexpr double note_cost = 0.045;
// Neighbours closer than this are one note that drifts.
constexpr double closest_semitones = 0.55;

/// The starts of the steps in the staircase that fits `line` best, latest first.
std::vector<std::size_t> fit_steps(std::span<const float> line, double hop_seconds) {
  const auto [lowest, highest] = std::ranges::minmax(line);
  const auto levels = static_cast<std::size_t>((highest - lowest) / level_semitones) + 2;
  const auto step_cost = static_cast<float>(note_cost / (hop_seconds * stride_points));
  // For each level, the best staircase that ends on it: its cost, and where its last step began.
  std::vector<float> costs(levels);
  std::vector<std::size_t> starts(levels);
  std::vector<std::size_t> best_starts;
  float best_cost = 0;
  for (std::size_t column = 0; column * stride_points < line.size(); ++column) {
    const float height = line[std::min(column * stride_points + stride_points / 2, line.size() - 1)] - lowest;
    std::size_t best = 0;
    for (std::size_t level = 0; level < levels; ++level) {
      const float kept = costs[level] - best_cost;
      if (kept > step_cost) starts[level] = column;
      const float misfit = std::abs(height - static_cast<float>(level) * level_semitones);
      costs[level] = std::min(kept, step_cost) + std::min(misfit, farthest_semitones);
      if (costs[level] < costs[best]) best = level;
    }
    best_cost = costs[best];
    best_starts.push_back(starts[best]);
  }
  std::vector<std::size_t> steps;
  for (std::size_t end = best_starts.size(); end > 0; end = best_starts[end - 1]) {
    steps.push_back(best_starts[end - 1] * stride_points);
  }
  return steps;
}

/// The mean of what lies near the median, so that slides count for little.
double centre_of(std::span<const float> line) {
  std::vector<float> values;
  for (std::size_t index = 0; index < line.size(); index += 2) values.push_back(line[index]);
  const float median = median_of(values);
  double sum = 0;
  double total = 0;
  for (const float value : values) {
    const double weight = std::max(0.0, 1 - std::abs(value - median) / closest_semitones);
    sum += weight * value;
    total += weight;
  }
  return sum / total;
}

/// Moves a border within the slide between two notes to where the pitch is half way.
std::size_t half_way(std::span<const float> line, const SungNote& left, const SungNote& right) {
  const double middle = (left.centre_note + right.centre_note) / 2;
  const auto has_arrived = [&](std::size_t index) {
    return (line[index] > middle) == (right.centre_note > middle);
  };
  std::size_t border = right.points.begin;
  while (border > left.points.end - left.points.size() / 2 && has_arrived(border - 1)) --border;
  while (border < right.points.begin + right.points.size() / 2 && !has_arrived(border)) ++border;
  return border;
}

/// With points counted from the run's start, and no times yet.
std::vector<SungNote> notes_of_run(std::span<const float> line, double hop_seconds) {
  const auto centre = [line](PointRange points) {
    return centre_of(line.subspan(points.begin, points.size()));
  };
  std::vector<std::size_t> starts = fit_steps(line, hop_seconds);
  std::ranges::reverse(starts);
  starts.push_back(line.size());
  std::vector<SungNote> notes;
  for (std::size_t step = 1; step < starts.size(); ++step) {
    const PointRange points{starts[step - 1], starts[step]};
    const double centre_note = centre(points);
    if (notes.empty() || std::abs(centre_note - notes.back().centre_note) >= closest_semitones) {
      notes.push_back({points, 0, 0, centre_note});
      continue;
    }
    SungNote& last = notes.back();
    last.points.end = points.end;
    last.centre_note += (centre_note - last.centre_note) * static_cast<double>(points.size()) /
                        static_cast<double>(last.points.size());
  }
  for (std::size_t index = 1; index < notes.size(); ++index) {
    const std::size_t border = half_way(line, notes[index - 1], notes[index]);
    notes[index - 1].points.end = border;
    notes[index].points.begin = border;
  }
  return notes;
}

}  // namespace

std::vector<SungNote> find_notes(const Timeline& timeline, const std::vector<float>& hz) {
  std::vector<SungNote> notes;
  for (const PointRange run : voiced_runs(hz)) {
    const std::vector<float> sung = notes_from_hz(std::span(hz).subspan(run.begin, run.size()));
    const std::vector<float> line = without_vibrato(sung, timeline.hop_seconds());
    for (SungNote note : notes_of_run(line, timeline.hop_seconds())) {
      note.points = {run.begin + note.points.begin, run.begin + note.points.end};
      note.start_seconds = timeline.seconds_at(note.points.begin);
      note.end_seconds = std::min(timeline.seconds_at(note.points.end), timeline.seconds());
      notes.push_back(note);
    }
  }
  return notes;
}

}  // namespace pitchwell
