#include "take/analyse/notes.h"

#include <algorithm>
#include <cmath>
#include <utility>

#include "dsp/signal/flush_denormals.h"

namespace pitchwell {
namespace {

constexpr std::size_t longest_dropout_points = NoteModel::longest_dropout_ticks * points_a_tick;

/// A mean that takes in the neighbouring ticks, so that it matters little where the ticks happen to fall.
std::optional<Pitch> tick_pitch(std::span<const float> notes, std::size_t point) noexcept {
  if (point >= notes.size() || notes[point] <= 0) return std::nullopt;
  constexpr std::size_t reach = points_a_tick;
  // The mean across a leap would be a pitch that nobody sang.
  constexpr float leap_semitones = 2;
  float sum = 0;
  float total = 0;
  for (std::size_t other = std::max(point, reach) - reach; other <= std::min(point + reach, notes.size() - 1);
       ++other) {
    const float away = notes[other] - notes[point];
    if (std::abs(away) > leap_semitones) continue;
    const auto weight = static_cast<float>(reach + 1 - (std::max(other, point) - std::min(other, point)));
    sum += weight * away;
    total += weight;
  }
  return Pitch(notes[point] + sum / total);
}

}  // namespace

TakeNotes::TakeNotes(const Contour& contour, std::span<const float> sung_notes)
    : timeline_(contour.timeline), sung_notes_(sung_notes) {
  hear_ticks(contour);
  cut_notes();
}

void TakeNotes::hear_ticks(const Contour& contour) {
  const auto is_voiced = [this](std::size_t point) {
    return point < sung_notes_.size() && sung_notes_[point] > 0;
  };
  // Counted from the start of each phrase, the ticks fall alike wherever that lies in the take.
  for (std::size_t point = 0, unvoiced = longest_dropout_points; point < sung_notes_.size(); ++point) {
    const bool starts_phrase = is_voiced(point) && unvoiced >= longest_dropout_points;
    if (starts_phrase && !tick_points_.empty() && point - tick_points_.back() < points_a_tick / 2)
      tick_points_.pop_back();
    if (starts_phrase || tick_points_.empty() || point - tick_points_.back() == points_a_tick)
      tick_points_.push_back(point);
    unvoiced = is_voiced(point) ? 0 : unvoiced + 1;
  }

  const FlushDenormals flush;
  NoteModel model(Seconds(timeline_.seconds_at(points_a_tick)));
  model.set_hindsight(true);
  ticks_.reserve(tick_points_.size());
  for (std::size_t tick = 0; ticks_.size() < tick_points_.size(); ++tick) {
    const std::size_t point = tick < tick_points_.size() ? tick_points_[tick] : sung_notes_.size();
    model.push(tick_pitch(sung_notes_, point), is_voiced(point) ? contour.power[point] : 0);
    if (model.newest() >= NoteModel::talk_settled_age)
      ticks_.push_back(model.at(model.newest() - NoteModel::talk_settled_age));
  }
}

void TakeNotes::cut_notes() {
  std::size_t tick = 0;
  bool begins = false;
  for (std::size_t point = 0; point < sung_notes_.size(); ++point) {
    if (tick < ticks_.size() && tick_points_[tick] == point) {
      begins = ticks_[tick].onset_tick == static_cast<std::int64_t>(tick);
      ++tick;
    }
    if (sung_notes_[point] <= 0) continue;
    const bool follows_pause = ranges_.empty() || point - ranges_.back().end >= longest_dropout_points;
    if (std::exchange(begins, false) || follows_pause) {
      ranges_.push_back({point, point + 1});
    } else {
      ranges_.back().end = point + 1;
    }
  }
  for (std::size_t index = 1; index < ranges_.size(); ++index)
    part_half_way(ranges_[index - 1], ranges_[index]);
}

// An onset is known to a tick or so. Within two, it goes to where the pitch is half way, or the voice breaks.
void TakeNotes::part_half_way(PointRange& left, PointRange& right) const noexcept {
  if (left.end != right.begin) return;
  const std::size_t earliest = right.begin - std::min(2 * points_a_tick, left.size() / 2);
  const std::size_t latest = right.begin + std::min(2 * points_a_tick, right.size() / 2);
  for (std::size_t point = right.begin; point-- > earliest;) {
    if (sung_notes_[point] > 0) continue;
    right.begin = point + 1;
    for (left.end = point; sung_notes_[left.end - 1] <= 0;) --left.end;
    return;
  }
  const double from = centre_within(left).pitch.note;
  const double to = centre_within(right).pitch.note;
  if (std::abs(to - from) < 0.5) return;
  const auto has_arrived = [&](std::size_t point) {
    return (sung_notes_[point] > (from + to) / 2) == (to > from);
  };
  std::size_t border = right.begin;
  while (border > earliest && has_arrived(border - 1) && sung_notes_[border - 2] > 0) --border;
  while (border < latest && !has_arrived(border) && sung_notes_[border + 1] > 0) ++border;
  left.end = right.begin = border;
}

std::size_t TakeNotes::tick_at(std::size_t point) const noexcept {
  return static_cast<std::size_t>(std::ranges::upper_bound(tick_points_, point + points_a_tick / 2) -
                                  tick_points_.begin()) -
         1;
}

std::span<const NoteModel::Tick> TakeNotes::ticks_of(PointRange points) const noexcept {
  const std::size_t first = tick_at(points.begin);
  return std::span(ticks_).subspan(first, tick_at(points.end - 1) + 1 - first);
}

Centre TakeNotes::centre_within(PointRange points) const noexcept {
  const Pitch pitch(centre_of(sung_notes_.subspan(points.begin, points.size()), timeline_).value_or(0));
  return {pitch, spread_about(pitch, ticks_of(points))};
}

std::vector<SungNote> TakeNotes::notes_at(std::span<const PointRange> ranges) const {
  std::vector<SungNote> notes;
  double sung_end_seconds = 0;
  for (const PointRange points : ranges) {
    const Centre centre = centre_within(points);
    SungNote& note =
        notes.emplace_back(SungNote{points,
                                    timeline_.seconds_at(points.begin),
                                    std::min(timeline_.seconds_at(points.end), timeline_.seconds()),
                                    centre.pitch.note,
                                    {centre.pitch},
                                    centre.spread});
    if (ticks_[tick_at(points.end - 1)].is_talk) continue;
    note.held.duration = Seconds(timeline_.seconds_at(points.size()) * centre.certainty());
    note.held.rest_before = Seconds(note.start_seconds - std::exchange(sung_end_seconds, note.end_seconds));
  }
  return notes;
}

NoteEstimate TakeNotes::estimate_at(const SungNote& note, std::size_t tick) const noexcept {
  const std::span<const NoteModel::Tick> ticks = ticks_of(note.points);
  const Pitch overall(note.centre_note);
  const Centre centre{centre_around(overall, ticks, &ticks_[tick] - ticks.data()), note.spread};
  return {static_cast<std::int64_t>(note.points.begin),
          ticks_[tick].note > 0 ? Pitch(ticks_[tick].note) : overall,
          centre,
          overall,
          Seconds(note.end_seconds - note.start_seconds),
          ticks_[tick].is_talk};
}

std::vector<SungNote> find_notes(const Contour& contour) {
  const std::vector<float> sung_notes = notes_from_hz(contour.hz);
  const TakeNotes heard(contour, sung_notes);
  return heard.notes_at(heard.ranges());
}

}  // namespace pitchwell
