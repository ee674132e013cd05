#include "take/edit/tempo.h"

#include <algorithm>
#include <cmath>
#include <string>

#include "dsp/error.h"
#include "take/edit/edit.h"

namespace pitchwell {

void delay_tempo(Tempo& tempo, double seconds) noexcept {
  for (TempoChange& change : tempo) change.seconds += seconds;
}

void check_tempo(const Tempo& tempo) {
  if (tempo.size() > most_tempo_changes)
    throw Error("the tempo changes more than " + std::to_string(most_tempo_changes) + " times");
  for (const TempoChange& change : tempo) {
    check_range("the time of a tempo", change.seconds, -latest_seconds, latest_seconds);
    check_range("the tempo", change.quarters_a_minute, slowest_tempo, fastest_tempo);
    check_range("the beats in a bar", change.beats, 1, most_beats_a_bar);
    check_range("the unit of a beat", change.unit, 1, shortest_beat_unit);
  }
  if (!std::ranges::is_sorted(tempo, {}, &TempoChange::seconds))
    throw Error("the changes of tempo must be in order of time");
}

Bars::Bars(const Tempo& tempo) {
  for (const TempoChange& change : tempo) {
    double bar = sections_.empty() ? 0 : bar_at(change.seconds);
    // The allowance is for times that were rounded.
    if (!sections_.empty() &&
        (change.beats != sections_.back().tempo.beats || change.unit != sections_.back().tempo.unit))
      bar = std::max(std::ceil(bar - 0.01), sections_.back().first_bar);
    sections_.push_back({change, bar});
  }
}

double Bars::bar_at(double seconds) const noexcept {
  const Section& section =
      *std::prev(std::ranges::upper_bound(sections_.begin() + 1, sections_.end(), seconds, {},
                                          [](const Section& each) { return each.tempo.seconds; }));
  return section.first_bar + (seconds - section.tempo.seconds) * section.bars_a_second();
}

double Bars::seconds_at(double bar) const noexcept {
  const Section& section = section_in(bar);
  const double seconds = section.tempo.seconds + (bar - section.first_bar) / section.bars_a_second();
  // A bar that a new time signature cuts short.
  return &section == &sections_.back() ? seconds : std::min(seconds, (&section)[1].tempo.seconds);
}

double Bars::nearest_seconds(double seconds, int division) const noexcept {
  const double place = bar_at(seconds);
  const double bar = std::floor(place);
  const double step = static_cast<double>(tempo_in(place).unit) / (tempo_in(place).beats * division);
  const double line = bar + std::floor((place - bar) / step) * step;
  const double before = seconds_at(line);
  const double after = seconds_at(std::min(line + step, bar + 1));
  return seconds - before <= after - seconds ? before : after;
}

const Bars::Section& Bars::section_in(double bar) const noexcept {
  return *std::prev(
      std::ranges::upper_bound(sections_.begin() + 1, sections_.end(), bar, {}, &Section::first_bar));
}

}  // namespace pitchwell
