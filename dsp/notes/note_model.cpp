#include "dsp/notes/note_model.h"

#include <algorithm>
#include <array>
#include <cmath>
#include <utility>

#include "dsp/signal/decibels.h"
#include "dsp/signal/smoothing.h"

namespace pitchwell {
namespace {

/// A jump of an octave that lasts longer is believed.
constexpr int longest_slip_ticks = 2;
/// A sine at full scale. An overload dies away so slowly that it would pass for the end of a note.
constexpr float loudest_power = 0.5F;
/// An onset is found about so much after it.
constexpr int early_onset_age = 2;
/// How much is compared on either side of an onset that is in doubt. What follows may be a short note.
constexpr int compared_before_ticks = 64;
constexpr int compared_after_ticks = 16;
/// A drift is a mean of the forecasts within this reach, which follow the pitch a little late. So much
/// weight, in inverse square semitones, is on the side of no drift.
constexpr int drift_reach_ticks = 12;
constexpr int forecast_lag_ticks = 2;
constexpr float no_drift_weight = 8;
/// All of a long note tells more than the part that any forecast had, so its spread is less by this share.
constexpr double long_note_gain = 0.3;
constexpr int short_note_ticks = 20;
constexpr int long_note_ticks = 50;
/// Talk is believed above the one logit, and singing again below the other.
constexpr double talk_above_logit = 0.3;
constexpr double singing_below_logit = -0.7;

/// How far a tick's forecast is from a centre. It may lag after a narrow step, so this is no further than the
/// pitch is.
float forecast_away(const NoteModel::Tick& tick, Pitch centre) noexcept {
  const auto note = static_cast<float>(centre.note);
  const float most = std::abs(tick.note - note);
  return std::clamp(tick.forecast.note - note, -most, most);
}

}  // namespace

Interval octave_slip(Pitch pitch, Pitch before) noexcept {
  const double jump = pitch.note - before.note;
  if (std::abs(jump) < 11) return Interval(0);
  const double octaves = 12 * std::round(jump / 12);
  return Interval(std::abs(jump - octaves) < 1 ? octaves : 0);
}

Interval spread_about(Pitch centre, std::span<const NoteModel::Tick> ticks) noexcept {
  float precision = 0;
  int count = 0;
  for (const NoteModel::Tick& tick : ticks) {
    if (tick.note == 0) continue;
    const float spread = tick.forecast.spread_semitones;
    const float away = forecast_away(tick, centre);
    precision += 1 / (away * away + spread * spread);
    ++count;
  }
  if (count == 0) return Centre::unknown_spread;
  const double share = 1 - long_note_gain * smooth_rise(count, short_note_ticks, long_note_ticks);
  return Interval(share * std::sqrt(static_cast<float>(count) / precision));
}

Pitch centre_around(Pitch overall, std::span<const NoteModel::Tick> ticks, std::ptrdiff_t place) noexcept {
  const std::ptrdiff_t middle = place + forecast_lag_ticks;
  float moment = 0;
  float total = no_drift_weight * drift_reach_ticks * drift_reach_ticks;
  for (std::ptrdiff_t index = std::max<std::ptrdiff_t>(middle - drift_reach_ticks + 1, 0);
       index < std::min(middle + drift_reach_ticks, std::ssize(ticks)); ++index) {
    if (ticks[index].note == 0) continue;
    const float spread = ticks[index].forecast.spread_semitones;
    const float away = forecast_away(ticks[index], overall);
    const float swing = ticks[index].note - ticks[index].forecast.note;
    // One that is far off is of a scoop or a fall, and one within a wide vibrato still leans to the note
    // before.
    const float weight = static_cast<float>(drift_reach_ticks - std::abs(index - middle)) /
                         (spread * spread + swing * swing + away * away * (0.2F + away * away));
    moment += weight * away;
    total += weight;
  }
  return Pitch(overall.note + moment / total);
}

NoteModel::NoteModel(Seconds tick) : tick_(tick), ticks_(std::size_t{2} * kept_ticks) {
  reset();
}

void NoteModel::reset() noexcept {
  networks_.reset();
  late_onsets_ = {};
  std::ranges::fill(ticks_, Tick{});
  first_ = last_voiced_tick_ = passage_tick_ = -kept_ticks;
  newest_ = discarded_tick_ = -1;
  slipped_ticks_ = 0;
  sung_end_tick_ = 0;
  open_onset_tick_.reset();
}

std::span<const NoteModel::Tick> NoteModel::ticks_between(std::int64_t begin,
                                                          std::int64_t end) const noexcept {
  begin = std::max(begin, newest_ + 1 - kept_ticks);
  return {&at(begin), static_cast<std::size_t>(end - begin)};
}

std::optional<float> NoteModel::without_slip(std::optional<Pitch> pitch) noexcept {
  const float before = at(newest_).note;
  const double slip = pitch && before > 0 && slipped_ticks_ < longest_slip_ticks
                          ? octave_slip(*pitch, Pitch(before)).semitones
                          : 0;
  slipped_ticks_ = slip != 0 ? slipped_ticks_ + 1 : 0;
  return pitch ? std::optional(static_cast<float>(pitch->note - slip)) : std::nullopt;
}

std::optional<HeldNote> NoteModel::push(std::optional<Pitch> pitch, float power) noexcept {
  const std::optional<float> note = without_slip(pitch);
  if (++newest_ - first_ == std::ssize(ticks_)) {
    std::shift_left(ticks_.begin(), ticks_.end(), kept_ticks);
    first_ += kept_ticks;
  }
  const Tick& before = at(newest_ - 1);
  tick_at(newest_) = {
      .note = note.value_or(0), .power = power, .onset_tick = before.onset_tick, .is_talk = before.is_talk};
  if (const auto output =
          networks_.push(note, decibels_from_power(std::min(power, loudest_power) + 1e-12F).value))
    follow(*output);
  return settle();
}

void NoteModel::follow(const NoteNetworks::Output& output) noexcept {
  if (newest_ - passage_tick_ >= NoteNetworks::revised_age)
    tick_at(newest_ - NoteNetworks::revised_age).forecast = output.revised;
  Tick& tick = tick_at(newest_);
  if (tick.note == 0) return;
  tick.forecast = output.newest;
  const std::int64_t gap_ticks = newest_ - 1 - std::exchange(last_voiced_tick_, newest_);
  if (gap_ticks >= NoteNetworks::rest_ticks) passage_tick_ = newest_;
  if (gap_ticks > longest_dropout_ticks) {
    early_onsets_ = {};
    tick.onset_tick = newest_;
  }
  if (early_onsets_.push(output)) {
    std::int64_t onset = newest_;
    while (newest_ - onset < early_onset_age && onset - 1 > tick.onset_tick && at(onset - 1).note > 0)
      --onset;
    for (std::int64_t later = onset; later <= newest_; ++later) tick_at(later).onset_tick = onset;
  }
  follow_talk(output.talk_logit);
}

void NoteModel::follow_talk(float logit) noexcept {
  const bool was_talk = at(newest_).is_talk;
  const bool is_talk = logit > (was_talk ? singing_below_logit : talk_above_logit);
  if (is_talk == was_talk) return;
  // It takes a while to tell, so the answer holds for what led up to it too.
  for (std::int64_t tick = std::max(passage_tick_, newest_ - talk_settled_age); tick <= newest_; ++tick)
    tick_at(tick).is_talk = is_talk;
}

bool NoteModel::begins_note(std::int64_t tick, float chance) const noexcept {
  if (!open_onset_tick_) return true;
  if (!has_hindsight_) return at(tick).onset_tick == tick;
  if (chance == 0 || tick - *open_onset_tick_ <= longest_dropout_ticks) return false;
  const Pitch before =
      centre_in(ticks_between(std::max(*open_onset_tick_, tick - compared_before_ticks), tick)).pitch;
  // By the forecasts, since half a swing of vibrato has a median of its own.
  float moment = 0;
  float total = 1e-6F;
  float swing = 0;
  const std::span<const Tick> after =
      ticks_between(tick + compared_after_ticks / 3, tick + compared_after_ticks);
  for (const Tick& later : after) {
    if (later.note == 0) continue;
    const float weight = 1 / (later.forecast.spread_semitones * later.forecast.spread_semitones);
    moment += weight * (later.forecast.note - static_cast<float>(before.note));
    swing += weight * std::abs(later.note - later.forecast.note);
    total += weight;
  }
  return LateOnsets::is_enough(chance, Interval(moment / total), Interval(swing / total));
}

std::optional<HeldNote> NoteModel::settle() noexcept {
  const bool is_weighed = has_hindsight_ && at(newest_ - NoteNetworks::onset_age).note > 0;
  const float chance = late_onsets_.push(is_weighed ? 1 / (1 + std::exp(-networks_.onset_logit())) : 0);
  const std::int64_t place = newest_ - settled_age;
  Tick& tick = tick_at(place);
  const bool begins = tick.note > 0 && begins_note(place, chance);

  std::optional<HeldNote> ended;
  if (open_onset_tick_ && (begins || (tick.note == 0 && place - open_end_tick_ >= longest_dropout_ticks))) {
    const std::span<const Tick> ticks = ticks_between(*open_onset_tick_, open_end_tick_);
    if (!ticks.back().is_talk && *open_onset_tick_ > discarded_tick_) {
      const Centre centre = centre_in(ticks);
      const Seconds length(static_cast<double>(open_end_tick_ - *open_onset_tick_) * tick_.value);
      ended = {
          centre.pitch, Seconds(length.value * centre.certainty()),
          Seconds(static_cast<double>(*open_onset_tick_ - std::exchange(sung_end_tick_, open_end_tick_)) *
                  tick_.value)};
    }
    open_onset_tick_.reset();
  }
  if (begins) open_onset_tick_ = place;
  if (tick.note > 0) open_end_tick_ = place + 1;
  tick.onset_tick = open_onset_tick_.value_or(tick.onset_tick);
  return ended;
}

Centre NoteModel::centre_in(std::span<const Tick> ticks) const noexcept {
  std::array<float, kept_ticks> notes;
  std::ranges::transform(ticks, notes.begin(), &Tick::note);
  const Pitch pitch(centre_of(std::span(notes).first(ticks.size()), tick_).value_or(0));
  return {pitch, spread_about(pitch, ticks)};
}

NoteEstimate NoteModel::in_hindsight(std::int64_t tick) const noexcept {
  const Tick& here = at(tick);
  std::int64_t end = tick + 1;
  while (end <= newest_ && at(end).onset_tick != end) ++end;
  while (at(end - 1).note == 0) --end;
  const std::span<const Tick> note = ticks_between(here.onset_tick, end);
  const Centre overall = centre_in(note);
  return {here.onset_tick,
          Pitch(here.note),
          {centre_around(overall.pitch, note, &here - note.data()), overall.spread},
          overall.pitch,
          Seconds(static_cast<double>(end - here.onset_tick) * tick_.value),
          here.is_talk};
}

std::optional<NoteEstimate> NoteModel::note_near(std::int64_t tick) const noexcept {
  tick = std::min(tick, newest_);
  // At a note's start the pitch is often known a little before the first tick has it.
  const std::int64_t last = std::min(tick + 2, newest_);
  while (tick < last && at(tick).note == 0) ++tick;
  const Tick& here = at(tick);
  if (here.note == 0) return std::nullopt;
  if (has_hindsight_ && newest_ - tick >= settled_age) return in_hindsight(tick);
  const Centre centre{Pitch(here.forecast.note), Interval(here.forecast.spread_semitones)};
  return NoteEstimate{here.onset_tick,
                      Pitch(here.note),
                      centre,
                      centre.pitch,
                      Seconds(static_cast<double>(tick + 1 - here.onset_tick) * tick_.value),
                      here.is_talk};
}

}  // namespace pitchwell
