#include "dsp/notes/note_model.h"

#include <algorithm>
#include <bit>
#include <cmath>

#include "dsp/signal/decibels.h"

namespace pitchwell {
namespace {

/// With no other evidence, the centre is the pitch itself.
constexpr float least_weight = 0.01F;
/// What lies behind a border this firm is not looked at.
constexpr float least_reach = 1e-5F;

Evidence joined(Evidence first, Evidence second) noexcept {
  const float weight = first.weight + second.weight;
  if (weight < 1e-20F) return {second.note, 0};
  return {first.note + (second.note - first.note) * (second.weight / weight), weight};
}

}  // namespace

NoteModel::NoteModel(int ticks)
    : kernels_(best_kernels()), records_(std::bit_ceil(static_cast<unsigned>(ticks + judge_lags[0] + 2))) {}

void NoteModel::reset() noexcept {
  window_.fill({});
  std::ranges::fill(records_, Record{});
  newest_ = -1;
}

void NoteModel::push(std::optional<Pitch> pitch, float power) noexcept {
  const float note = pitch ? static_cast<float>(pitch->note) : record_at(newest_).note;
  record_at(++newest_) = {
      .note = note, .power = power, .is_voiced = pitch.has_value(), .verdict = {}, .so_far = {}};
  const auto place = static_cast<std::size_t>(newest_ % window_ticks);
  Tick& newest =
      window_[place + window_ticks] = {note, decibels_from_power(power + 1e-12F).value, pitch.has_value()};
  compare_with_last_cycle(&newest);
  window_[place] = newest;

  // Each judge has the last word on the ticks from its own lag back to that of the judge before it.
  std::int64_t tick = newest_ - judge_lags[0];
  Evidence so_far = record_at(tick - 1).so_far;
  for (int index = 0; index < std::ssize(judge_lags); ++index) {
    const int lag = judge_lags[index];
    Record& judged = record_at(newest_ - lag);
    judged.verdict = judge(kernels_, index, &window_[place + window_ticks - lag],
                           joined(so_far, {judged.note, least_weight}));
    for (; tick <= newest_ - lag; ++tick) {
      Record& record = record_at(tick);
      so_far.weight *= record.verdict.kept;
      record.so_far = so_far = joined(so_far, {record.note, record.verdict.weight});
    }
  }
}

std::optional<Centre> NoteModel::centre_at(std::int64_t tick) const noexcept {
  const Record& here = record_at(tick);
  if (tick > newest_ || !here.is_voiced) return std::nullopt;
  float weight = here.so_far.weight + least_weight;
  float moment = here.so_far.weight * (here.so_far.note - here.note);
  float reach = 1;
  while (++tick <= newest_ && reach > least_reach) {
    const Record& later = record_at(tick);
    reach *= later.verdict.kept;
    weight += reach * later.verdict.weight;
    moment += reach * later.verdict.weight * (later.note - here.note);
  }
  return Centre{Pitch(double{here.note} + moment / weight + here.verdict.lead_semitones),
                Interval(std::sqrt(1 / weight + here.verdict.doubt))};
}

std::optional<Centre> NoteModel::centre_near(std::int64_t tick) const noexcept {
  tick = std::min(tick, newest_);
  // At a note's start the pitch is often known a little before the first tick has it.
  for (const int later : {0, 1, 2}) {
    if (const auto centre = centre_at(tick + later)) return centre;
  }
  return std::nullopt;
}

}  // namespace pitchwell
