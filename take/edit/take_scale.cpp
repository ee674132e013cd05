#include "take/edit/take_scale.h"

#include <algorithm>

#include "dsp/music/allowed_notes.h"
#include "take/analyse/take_key.h"

namespace pitchwell {
namespace {

// Notes closer than a cent count as one, which bounds the table for any tuning.
constexpr double finest_step_semitones = 0.01;

}  // namespace

Settings resolved_settings(const Contour& contour, const EditDocument& document) {
  Settings settings = document.settings;
  if (settings.scale() != Scale::automatic) return settings;
  const std::optional<TakeKey> found = find_take_key(contour, settings[Parameter::reference]);
  set_key(settings, found ? found->key : Key());
  return settings;
}

TakeScale::TakeScale(const EditDocument& document, const Settings& settings) {
  const AllowedNotes allowed(settings, document.note_list(), document.tuning());
  for (auto note = allowed.above(-0.5); note && *note < 127.5;
       note = allowed.above(*note + finest_step_semitones)) {
    notes_.push_back(*note);
  }
}

std::optional<double> TakeScale::nearest(double note) const noexcept {
  if (notes_.empty()) return std::nullopt;
  const auto upper = std::lower_bound(notes_.begin(), notes_.end() - 1, note);
  return upper != notes_.begin() && note - upper[-1] < *upper - note ? upper[-1] : *upper;
}

std::optional<double> TakeScale::above(double note) const noexcept {
  const auto upper = std::ranges::upper_bound(notes_, note);
  if (upper == notes_.end()) return std::nullopt;
  return *upper;
}

std::optional<double> TakeScale::below(double note) const noexcept {
  const auto upper = std::ranges::lower_bound(notes_, note);
  if (upper == notes_.begin()) return std::nullopt;
  return upper[-1];
}

}  // namespace pitchwell
