#pragma once

#include <cstdint>
#include <optional>
#include <span>
#include <vector>

#include "dsp/music/held_note.h"
#include "dsp/notes/centre.h"
#include "dsp/notes/networks.h"
#include "dsp/notes/onsets.h"

namespace pitchwell {

/// What is known of the note at some moment.
struct NoteEstimate {
  /// Of a note about which nothing is known but one pitch.
  static NoteEstimate guess(std::int64_t onset, Pitch pitch, bool is_talk) noexcept {
    return {onset, pitch, {pitch, Centre::unknown_spread}, pitch, Seconds(0), is_talk};
  }

  /// Where it began, in any unit: that tells it from its neighbours.
  std::int64_t onset = 0;
  /// About now, without the detector's slips.
  Pitch pitch;
  /// About now: in a long note it follows a slow drift.
  Centre centre;
  /// The centre of all that is known of the note, and how long that is.
  Pitch overall;
  Seconds known{0};
  bool is_talk = false;

  bool operator==(const NoteEstimate&) const = default;
};

/// The octaves by which a pitch is off, if it lies about that far from the one just before. A voice passes
/// the notes between, and so only a detector makes such a jump.
Interval octave_slip(Pitch pitch, Pitch before) noexcept;

/// Decides what a note is, for streams and whole takes alike: where it begins, its centre, and whether it is
/// sung or spoken. Only the constructor allocates.
///
/// It works in *ticks*. In hindsight, a note runs from one onset to the next, and its centre is centre_of()
/// its pitch. Without the time for that, it gives a forecast of the same.
class NoteModel {
 public:
  /// A tick is this many steps of a TimeGrid: about 10.7 ms.
  static constexpr int tick_steps = 8;
  /// A shorter gap is the detector's, or a quick consonant, and a note may go on through it.
  static constexpr int longest_dropout_ticks = 4;
  /// A tick's onset is settled once so many have followed it, and whether it is talk after so many.
  static constexpr int settled_age = NoteNetworks::onset_age + LateOnsets::delay_ticks;
  static constexpr int talk_settled_age = 64;

  struct Tick {
    /// 0 if unvoiced.
    float note = 0;
    /// A mean square.
    float power = 0;
    CentreForecast forecast{};
    /// The first tick of its note.
    std::int64_t onset_tick = -1;
    bool is_talk = false;
  };

  explicit NoteModel(Seconds tick);

  void reset() noexcept;
  /// Whether onsets are revised in hindsight, which only pays if ticks are asked about settled_age late.
  void set_hindsight(bool has_hindsight) noexcept { has_hindsight_ = has_hindsight; }
  /// The next tick; they are counted from 0. Returns a sung note that ended settled_age ago, if one did.
  std::optional<HeldNote> push(std::optional<Pitch> pitch, float power) noexcept;
  /// No note that has begun by now will be returned: they were the room.
  void discard_notes() noexcept { discarded_tick_ = newest_; }

  std::int64_t newest() const noexcept { return newest_; }
  /// One of the newest talk_settled_age + 1.
  const Tick& at(std::int64_t tick) const noexcept { return ticks_[tick - first_]; }
  /// For a voiced moment nearest to such a tick. At the edge of a note the tick itself may be unvoiced.
  std::optional<NoteEstimate> note_near(std::int64_t tick) const noexcept;

 private:
  static constexpr int kept_ticks = 192;

  Tick& tick_at(std::int64_t tick) noexcept { return ticks_[tick - first_]; }
  /// As far as they are still kept.
  std::span<const Tick> ticks_between(std::int64_t begin, std::int64_t end) const noexcept;
  Centre centre_in(std::span<const Tick> ticks) const noexcept;
  NoteEstimate in_hindsight(std::int64_t tick) const noexcept;
  std::optional<float> without_slip(std::optional<Pitch> pitch) noexcept;
  void follow(const NoteNetworks::Output& output) noexcept;
  void follow_talk(float logit) noexcept;
  bool begins_note(std::int64_t tick, float chance) const noexcept;
  std::optional<HeldNote> settle() noexcept;

  Seconds tick_;
  NoteNetworks networks_;
  EarlyOnsets early_onsets_;
  LateOnsets late_onsets_;
  bool has_hindsight_ = false;

  /// They move back whenever the room is used up, so that a note's ticks always lie in one run.
  std::vector<Tick> ticks_;
  std::int64_t first_ = 0;
  std::int64_t newest_ = -1;
  std::int64_t passage_tick_ = 0;
  std::int64_t last_voiced_tick_ = 0;
  int slipped_ticks_ = 0;
  /// The note in which the newest settled tick lies, until it is reported.
  std::optional<std::int64_t> open_onset_tick_;
  std::int64_t open_end_tick_ = 0;
  /// Where the last note that was reported ended.
  std::int64_t sung_end_tick_ = 0;
  std::int64_t discarded_tick_ = -1;
};

/// The likely error of a centre, by how sure of it the forecasts for its ticks were. So a scoop, a slide or
/// two notes that were taken for one have a doubtful centre.
Interval spread_about(Pitch centre, std::span<const NoteModel::Tick> ticks) noexcept;
/// A note's centre around one of its ticks: the overall one, moved by the drift that the forecasts there
/// show.
Pitch centre_around(Pitch overall, std::span<const NoteModel::Tick> ticks, std::ptrdiff_t place) noexcept;

}  // namespace pitchwell
