#pragma once

#include <span>
#include <vector>

#include "take/analyse/contour.h"
#include "take/edit/edit.h"
#include "take/edit/take_scale.h"

namespace pitchwell {

/// As far as the shifters reach.
inline constexpr double widest_shift_semitones = 24;

/// Whether this kind mends the detected contour, rather than changing the pitch.
constexpr bool mends_contour(EditKind kind) noexcept {
  return kind == EditKind::join || kind == EditKind::erase;
}

/// Whether this kind changes a span of the pitch, whatever notes lie there.
constexpr bool changes_span(EditKind kind) noexcept {
  return kind < EditKind::join;
}

/// Applies a `join` or a `delete`.
void mend_contour(const Edit& edit, const Timeline& timeline, std::vector<float>& hz);

/// Applies an edit that changes a span to the shift from `sung_notes`, which are 0 where unvoiced.
void apply_edit(const Edit& edit, const Timeline& timeline, const TakeScale& scale,
                std::span<const float> sung_notes, std::span<float> shift_semitones);

}  // namespace pitchwell
