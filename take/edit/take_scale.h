#pragma once

#include <optional>
#include <vector>

#include "take/analyse/contour.h"
#include "take/edit/document.h"

namespace pitchwell {

/// The document's settings, with Scale::automatic replaced by the take's key, or by chromatic if it has none.
Settings resolved_settings(const Contour& contour, const EditDocument& document);

/// The notes that a document allows: for edits, for drawing lanes and for snapping a drag.
/// Every answer is empty if no note is allowed there.
class TakeScale {
 public:
  /// `settings` stands in for the document's, and comes from resolved_settings(). Throws Error for notes or
  /// a Scala text that is not valid.
  TakeScale(const EditDocument& document, const Settings& settings);

  std::optional<double> nearest(double note) const noexcept;
  /// The next allowed note that is higher than `note`.
  std::optional<double> above(double note) const noexcept;
  std::optional<double> below(double note) const noexcept;
  /// All of them from MIDI note 0 to 127, rising.
  const std::vector<double>& notes() const noexcept { return notes_; }

 private:
  std::vector<double> notes_;
};

}  // namespace pitchwell
