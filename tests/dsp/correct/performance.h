#pragma once

#include <algorithm>
#include <cmath>
#include <initializer_list>
#include <numbers>
#include <vector>

#include "dsp/correct/intonation.h"
#include "dsp/notes/note_model.h"
#include "tests/support/singer.h"

namespace pitchwell::test {

inline constexpr double step_seconds = 1.0 / 750;

using Changes = std::initializer_list<std::pair<Parameter, double>>;

/// Hard tuning to the chromatic scale, but for `changes`.
inline Settings hard(Changes changes = {}) {
  Settings settings;
  settings.set(Parameter::retune, 0);
  for (const auto& [parameter, value] : changes) settings.set(parameter, static_cast<float>(value));
  return settings;
}

template <class Choice>
double value_of(Choice choice) {
  return static_cast<double>(choice);
}

/// Values at every step.
struct Curve : std::vector<double> {
  Curve from(double seconds, double to_seconds = 1e6) const {
    const auto place = [&](double time) {
      return begin() + std::min(std::lround(time / step_seconds), static_cast<long>(size()));
    };
    return {{place(seconds), place(to_seconds)}};
  }
  double at_time(double seconds) const { return at(std::lround(seconds / step_seconds)); }
  double lowest() const { return *std::min_element(begin(), end()); }
  double highest() const { return *std::max_element(begin(), end()); }
  double middle() const { return (lowest() + highest()) / 2; }
  double depth() const { return (highest() - lowest()) / 2; }
  double furthest_from(double value) const { return std::max(highest() - value, value - lowest()); }
  double largest_step() const {
    double largest = 0;
    for (std::size_t index = 1; index < size(); ++index)
      largest = std::max(largest, std::abs(at(index) - at(index - 1)));
    return largest;
  }
};

struct Performance {
  Curve notes;
  Curve shifts;
  /// Only for the steps that have a target.
  Curve targets;
};

/// Runs the note model, without look-ahead, and an Intonation on contours, in which 0 is unvoiced.
struct Performer {
  explicit Performer(const Settings& settings) { intonation.set(settings); }

  Performance sing(const Contour& contour, double seconds) {
    Performance result;
    for (long step = 0; step < std::lround(seconds / step_seconds); ++step) {
      const double note = contour(static_cast<double>(step) * step_seconds);
      const std::optional<Pitch> pitch = note != 0 ? std::optional(Pitch(note)) : std::nullopt;
      if (steps++ % NoteModel::tick_steps == 0) tick(std::isnan(note) ? std::nullopt : pitch);
      const Wanted wanted = intonation.step({pitch, model.note_near(model.newest())});
      result.notes.push_back(note + wanted.shift.semitones);
      result.shifts.push_back(wanted.shift.semitones);
      if (wanted.target) result.targets.push_back(wanted.target->note);
    }
    return result;
  }
  /// What `note` comes out as, after a rest.
  double tune(double note) {
    sing(held(0), 0.1);
    return sing(held(note), step_seconds).notes.back();
  }
  void play(const std::vector<std::uint8_t>& bytes) {
    if (const auto message = MidiMessage::parse(bytes)) intonation.receive_midi(*message);
  }

  void tick(std::optional<Pitch> pitch) {
    if (const auto note = model.push(pitch, pitch ? 0.01F : 0)) intonation.hear_note(*note);
  }

  Intonation intonation{Seconds(step_seconds)};
  NoteModel model{Seconds(NoteModel::tick_steps * step_seconds)};
  long steps = 0;
};

inline Performance perform(const Settings& settings, const Contour& contour, double seconds) {
  return Performer(settings).sing(contour, seconds);
}

inline double wave(double cycles) {
  return std::sin(2 * std::numbers::pi * cycles);
}

}  // namespace pitchwell::test
