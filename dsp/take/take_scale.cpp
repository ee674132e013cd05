#include "dsp/take/take_scale.h"

#include <algorithm>

#include "dsp/music/allowed_notes.h"
#include "dsp/music/scala.h"
#include "dsp/take/summary.h"

namespace pitchwell {
namespace {

// Notes closer than a cent count as one, which bounds the table for any tuning.
constexpr double finest_step_semitones = 0.01;

}  // namespace

Settings resolved_settings(const Contour& contour, const EditDocument& document) {
  Settings settings = document.settings;
  if (settings.scale() != Scale::automatic) return settings;
  const std::optional<TakeKey> found = find_take_key(contour, settings[Parameter::reference]);
  const Key key = found ? found->key : Key();
  settings.set(Parameter::root, static_cast<float>(key.root));
  settings.set(Parameter::scale, static_cast<float>(key.scale));
  return settings;
}

NoteList document_notes(const EditDocument& document) {
  return parse_notes(document.notes);
}

Tuning document_tuning(const EditDocument& document) {
  std::optional<Keymap> keymap;
  if (!document.keymap.empty()) keymap = parse_keymap("keymap", document.keymap);
  return make_tuning(document.scala.empty() ? ScalaScale() : parse_scala("scala", document.scala), keymap);
}

TakeScale::TakeScale(const EditDocument& document, const Settings& settings) {
  const AllowedNotes allowed(settings, document_notes(document), document_tuning(document));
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
