#include "take/match/melody_fit.h"

#include <algorithm>
#include <array>
#include <cmath>
#include <tuple>
#include <utility>

#include "dsp/music/key.h"

namespace pitchwell {
namespace {

constexpr double step_seconds = 0.01;
constexpr int widest_offset_steps = static_cast<int>(widest_offset_seconds / step_seconds);

/// A pitch that is held, in whole steps of time.
struct Hold {
  std::int64_t begin = 0;
  std::int64_t end = 0;
  double note = 0;
};
using Holds = std::vector<Hold>;

std::int64_t steps_in(double seconds) {
  return std::llround(std::clamp(seconds, -1e9, 1e9) / step_seconds);
}

Holds holds_of(const std::vector<SungNote>& sung) {
  Holds holds;
  for (const SungNote& note : sung) {
    const Hold hold{steps_in(note.start_seconds), steps_in(note.end_seconds), note.centre_note};
    if (hold.end > hold.begin) holds.push_back(hold);
  }
  return holds;
}

/// A curve of many points becomes a few holds, each at its mean, which keeps the search short.
Holds holds_of(const Melody& melody) {
  constexpr double widest_wobble_semitones = 0.6;
  // The last note may have no end. It counts as an ordinary one, so that it cannot cover a whole take.
  constexpr double open_note_seconds = 2;
  Holds holds;
  for (std::size_t index = 0; index < melody.size(); ++index) {
    const auto [seconds, note] = melody[index];
    const Hold next{
        steps_in(seconds),
        steps_in(index + 1 < melody.size() ? melody[index + 1].seconds : seconds + open_note_seconds), note};
    if (note <= 0 || next.end <= next.begin) continue;
    if (holds.empty() || holds.back().end < next.begin ||
        std::abs(holds.back().note - note) > widest_wobble_semitones) {
      holds.push_back(next);
      continue;
    }
    Hold& last = holds.back();
    last.note += (note - last.note) * static_cast<double>(next.end - next.begin) /
                 static_cast<double>(next.end - last.begin);
    last.end = next.end;
  }
  return holds;
}

/// 1 for a voice that is as near a note as singers usually are, down to 0 a semitone away.
double likeness(double semitones) {
  constexpr double near_semitones = 0.35;
  return std::clamp((1 - std::abs(std::remainder(semitones, 12))) / (1 - near_semitones), 0.0, 1.0);
}

/// Calls `visit` for each pair that overlaps at some offset from `lowest` to `highest` steps.
template <typename Visitor>
void for_each_pair(const Holds& voice, const Holds& tune, std::int64_t lowest, std::int64_t highest,
                   const Visitor& visit) {
  for (const Hold& sung : voice) {
    auto written = std::ranges::upper_bound(tune, sung.begin - highest, {}, &Hold::end);
    for (; written != tune.end() && written->begin + lowest < sung.end; ++written) visit(sung, *written);
  }
}

double steps_held(const Holds& holds) {
  double steps = 0;
  for (const Hold& hold : holds) steps += static_cast<double>(hold.end - hold.begin);
  return std::max(steps, 1.0);
}

/// Of (value, weight) pairs; 0 if there are none.
double weighted_median(std::vector<std::pair<double, double>> values) {
  std::ranges::sort(values);
  double left = 0;
  for (const auto& value : values) left += value.second / 2;
  for (const auto& [value, weight] : values) {
    if ((left -= weight) <= 0) return value;
  }
  return 0;
}

double median_note(const Holds& holds) {
  std::vector<std::pair<double, double>> notes;
  for (const Hold& hold : holds) notes.emplace_back(hold.note, hold.end - hold.begin);
  return weighted_median(std::move(notes));
}

MelodyFit measure(const Holds& voice, const Holds& tune, double offset_seconds, double semitones) {
  MelodyFit fit{offset_seconds, semitones};
  const std::int64_t offset = steps_in(offset_seconds);
  const double sung_steps = steps_held(voice);
  std::vector<std::pair<double, double>> heights;
  for_each_pair(voice, tune, offset, offset, [&](const Hold& sung, const Hold& written) {
    const auto steps = static_cast<double>(std::min(sung.end, written.end + offset) -
                                           std::max(sung.begin, written.begin + offset));
    heights.emplace_back(written.note + semitones - sung.note, steps);
    fit.coverage += steps / sung_steps;
    fit.agreement += likeness(heights.back().first) * steps / sung_steps;
  });
  if (!heights.empty()) {
    fit.height_semitones = weighted_median(std::move(heights));
  } else if (!voice.empty() && !tune.empty()) {
    fit.height_semitones = median_note(tune) + semitones - median_note(voice);
  }
  return fit;
}

/// The agreement at every offset in a range, for each of the twelve transpositions.
///
/// As one hold slides over another, their overlap rises, holds and falls: it bends at four offsets. So the
/// bends of all pairs are added up, and summed twice. The cost grows with the notes, not with their lengths.
class AgreementMap {
 public:
  AgreementMap(const Holds& voice, const Holds& tune, double semitones, std::int64_t lowest,
               std::int64_t highest)
      : lowest_(lowest), rows_(highest - lowest + 1) {
    std::array<double, 12> value{};
    std::array<double, 12> slope{};
    const auto bend = [&](std::int64_t offset, int shift, double amount) {
      if (offset > highest) return;
      if (offset >= lowest) {
        rows_[offset - lowest][shift] += amount;
      } else {
        slope[shift] += amount;
        value[shift] += amount * static_cast<double>(lowest - offset);
      }
    };
    const double sung_steps = steps_held(voice);
    for_each_pair(voice, tune, lowest, highest, [&](const Hold& sung, const Hold& written) {
      const double distance = sung.note - written.note - semitones;
      for (const double whole : {std::floor(distance), std::floor(distance) + 1}) {
        const double weight = likeness(distance - whole) / sung_steps;
        const int shift = pitch_class_of(static_cast<int>(whole));
        bend(sung.begin - written.end, shift, weight);
        bend(sung.begin - written.begin, shift, -weight);
        bend(sung.end - written.end, shift, -weight);
        bend(sung.end - written.begin, shift, weight);
      }
    });
    for (auto& row : rows_) {
      for (int shift = 0; shift < 12; ++shift) {
        slope[shift] += std::exchange(row[shift], value[shift]);
        value[shift] += slope[shift];
      }
    }
  }

  /// The offset in steps and the transposition, among the first `shifts` of those.
  std::pair<std::int64_t, int> best(int shifts) const {
    // Just enough to prefer the nearest of a song's verses, and the key as written.
    constexpr double cost_of_moving = 0.02;
    constexpr double half_cost_steps = 5 / step_seconds;
    std::size_t best_row = 0;
    int best_shift = 0;
    double best_score = -HUGE_VAL;
    for (std::size_t row = 0; row < rows_.size(); ++row) {
      const double distance = std::abs(static_cast<double>(lowest_) + static_cast<double>(row));
      for (int shift = 0; shift < shifts; ++shift) {
        const double score = rows_[row][shift] - cost_of_moving * (distance / (distance + half_cost_steps) +
                                                                   (shift != 0 ? 1 : 0));
        if (score > best_score) std::tie(best_score, best_row, best_shift) = std::tuple(score, row, shift);
      }
    }
    return {lowest_ + static_cast<std::int64_t>(best_row), best_shift};
  }

 private:
  std::int64_t lowest_;
  std::vector<std::array<double, 12>> rows_;
};

MelodyFit fit_holds(const Holds& voice, const Holds& tune, const FitOptions& options) {
  double offset_seconds = options.offset_seconds.value_or(0);
  double semitones = options.semitones.value_or(0) + 12 * options.octaves.value_or(0);
  if (voice.empty() || tune.empty()) return {offset_seconds, semitones};
  if (!options.offset_seconds || !options.semitones) {
    std::int64_t lowest = steps_in(offset_seconds);
    std::int64_t highest = lowest;
    if (!options.offset_seconds) {
      lowest = std::clamp<std::int64_t>(voice.front().begin - tune.back().end, -widest_offset_steps, 0);
      highest = std::clamp<std::int64_t>(voice.back().end - tune.front().begin, 0, widest_offset_steps);
    }
    const auto [offset, shift] =
        AgreementMap(voice, tune, semitones, lowest, highest).best(options.semitones ? 1 : 12);
    offset_seconds = options.offset_seconds.value_or(static_cast<double>(offset) * step_seconds);
    semitones += shift > 6 ? shift - 12 : shift;
  }
  MelodyFit fit = measure(voice, tune, offset_seconds, semitones);
  const double octave_semitones = options.octaves ? 0 : 12 * std::round(fit.height_semitones / 12);
  fit.semitones -= octave_semitones;
  fit.height_semitones -= octave_semitones;
  return fit;
}

}  // namespace

MelodyFit fit_melody(const std::vector<SungNote>& sung, const Melody& melody, const FitOptions& options) {
  return fit_holds(holds_of(sung), holds_of(melody), options);
}

Melody moved(Melody melody, const MelodyFit& fit) {
  for (MelodyChange& change : melody) {
    const double note = change.note + fit.semitones;
    change = {change.seconds + fit.offset_seconds, change.note > 0 && note > 0 && note <= 127 ? note : 0};
  }
  return melody;
}

ChosenPart choose_part(const std::vector<SungNote>& sung, const MelodyParts& file,
                       const FitOptions& options) {
  // Of parts that double each other, the one in the singer's octave.
  constexpr double cost_of_an_octave = 0.02;
  // A reading gives way if it is beyond the two octaves that a voice can be moved, or agrees far less.
  constexpr double reach_semitones = 25;
  const double margin = file.are_readings ? 0.25 : 0;
  const Holds voice = holds_of(sung);
  ChosenPart chosen;
  double best_score = -HUGE_VAL;
  for (std::size_t index = 0; index < file.parts.size(); ++index) {
    const MelodyFit fit = fit_holds(voice, holds_of(file.parts[index].melody), options);
    const double written_height = std::abs(fit.height_semitones - (options.octaves ? 0 : fit.semitones));
    const bool is_absurd = file.are_readings && written_height > reach_semitones;
    const double score = fit.agreement - cost_of_an_octave * written_height / 12 - (is_absurd ? 2 : 0);
    if (score <= best_score + margin) continue;
    best_score = score;
    chosen = {index, fit};
  }
  return chosen;
}

std::optional<ChosenPart> find_better_fit(const std::vector<SungNote>& sung, const MelodyParts& file,
                                          const MelodyFit& fit) {
  constexpr double good_agreement = 0.6;
  if (fit.agreement >= poor_agreement || sung.size() < fewest_telling_notes) return std::nullopt;
  const ChosenPart best = choose_part(sung, file, {{}, {}, {}});
  return best.fit.agreement >= good_agreement ? std::optional(best) : std::nullopt;
}

}  // namespace pitchwell
