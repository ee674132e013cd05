#pragma once

#include <cstddef>
#include <vector>

namespace pitchwell {

inline constexpr double slowest_tempo = 1;
inline constexpr double fastest_tempo = 1000;
inline constexpr int most_beats_a_bar = 64;
inline constexpr int shortest_beat_unit = 64;
inline constexpr std::size_t most_tempo_changes = 100'000;

struct TempoChange {
  double seconds = 0;
  double quarters_a_minute = 120;
  /// The time signature. A new one starts a bar.
  int beats = 4;
  int unit = 4;

  bool operator==(const TempoChange&) const = default;
};

/// In order of time. The first is where bar 1 starts, and holds before that too. Empty if none is known.
using Tempo = std::vector<TempoChange>;

void delay_tempo(Tempo& tempo, double seconds) noexcept;
/// Throws Error, naming the value and what is valid.
void check_tempo(const Tempo& tempo);

/// Between times and bars. Bars count from 0 here, and may be fractional or negative.
class Bars {
 public:
  /// `tempo` is valid and not empty.
  explicit Bars(const Tempo& tempo);

  double bar_at(double seconds) const noexcept;
  double seconds_at(double bar) const noexcept;
  const TempoChange& tempo_in(double bar) const noexcept { return section_in(bar).tempo; }

  /// The nearest line of a grid with `division` steps to a whole note, which starts anew in each bar.
  double nearest_seconds(double seconds, int division) const noexcept;

 private:
  struct Section {
    double bars_a_second() const noexcept { return tempo.quarters_a_minute / 240 * tempo.unit / tempo.beats; }

    TempoChange tempo;
    double first_bar = 0;
  };

  const Section& section_in(double bar) const noexcept;

  std::vector<Section> sections_;
};

}  // namespace pitchwell
