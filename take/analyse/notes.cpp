#include "take/analyse/notes.h"

#include <algorithm>

#include "dsp/notes/note_cutter.h"
#include "dsp/notes/note_model.h"
#include "dsp/signal/flush_denormals.h"

namespace pitchwell {
namespace {

constexpr std::size_t tick_points = NoteModel::tick_steps / steps_a_point;
/// About four seconds, by when the model has all but forgotten even the steadiest note.
constexpr int look_ahead_ticks = 375;

std::vector<std::optional<Centre>> find_centres(const Contour& contour, const std::vector<float>& hz) {
  const FlushDenormals flush;
  std::vector<std::optional<Centre>> centres(hz.size() / tick_points + 2);
  NoteModel model(look_ahead_ticks + 1);
  for (std::size_t tick = 0; tick < centres.size() + look_ahead_ticks; ++tick) {
    const std::size_t point = tick * tick_points;
    model.push(tick_pitch(hz, point), point < hz.size() ? contour.power[point] : 0);
    if (tick >= look_ahead_ticks)
      centres[tick - look_ahead_ticks] = model.centre_near(model.newest() - look_ahead_ticks);
  }
  return centres;
}

/// Moves the border between two notes that meet to where the pitch is half way, if that is within two ticks.
void part_half_way(const std::vector<float>& hz, SungNote& left, SungNote& right) {
  const double middle_hz = hz_from_note((left.centre_note + right.centre_note) / 2);
  const auto has_arrived = [&](std::size_t point) {
    return (hz[point] > middle_hz) == (right.centre_note > left.centre_note);
  };
  std::size_t border = right.points.begin;
  const std::size_t earliest = border - std::min(2 * tick_points, left.points.size() / 2);
  const std::size_t latest = border + std::min(2 * tick_points, right.points.size() / 2);
  while (border > earliest && has_arrived(border - 1)) --border;
  while (border < latest && !has_arrived(border)) ++border;
  left.points.end = right.points.begin = border;
}

}  // namespace

std::optional<Pitch> tick_pitch(const std::vector<float>& hz, std::size_t point) noexcept {
  if (point >= hz.size() || hz[point] <= 0) return std::nullopt;
  // A mean that takes in the neighbouring ticks, so that it matters little where the ticks happen to fall.
  constexpr std::size_t reach = tick_points;
  float sum = 0;
  float total = 0;
  for (std::size_t other = std::max(point, reach) - reach; other <= std::min(point + reach, hz.size() - 1);
       ++other) {
    if (std::abs(hz[other] - hz[point]) > 0.12F * hz[point]) continue;
    const auto weight = static_cast<float>(reach + 1 - (std::max(other, point) - std::min(other, point)));
    sum += weight * hz[other];
    total += weight;
  }
  return Pitch(Hertz(sum / total));
}

const std::optional<Centre>& TakeNotes::centre_at(std::size_t point) const noexcept {
  return centres[(point + tick_points / 2) / tick_points];
}

TakeNotes hear_notes(const Contour& contour, const std::vector<float>& hz) {
  const Timeline& timeline = contour.timeline;
  TakeNotes found{{}, find_centres(contour, hz)};
  NoteCutter cutter{Seconds(timeline.hop_seconds())};
  for (std::size_t point = 0; point <= hz.size(); ++point) {
    std::optional<Centre> centre;
    if (point < hz.size() && hz[point] > 0) {
      centre = found.centre_at(point);
      if (!centre) centre = Centre{Pitch(Hertz(hz[point])), Centre::unknown_spread};
    }
    const auto cut = cutter.push(centre, centre ? contour.power[point] : 0);
    if (!cut) continue;
    SungNote note{{static_cast<std::size_t>(cut->begin), static_cast<std::size_t>(cut->end)},
                  0,
                  0,
                  cut->held.centre.note,
                  cut->held};
    if (!found.notes.empty() && found.notes.back().points.end == note.points.begin)
      part_half_way(hz, found.notes.back(), note);
    found.notes.push_back(note);
  }
  for (SungNote& note : found.notes) {
    note.start_seconds = timeline.seconds_at(note.points.begin);
    note.end_seconds = std::min(timeline.seconds_at(note.points.end), timeline.seconds());
  }
  return found;
}

}  // namespace pitchwell
