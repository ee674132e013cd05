#pragma once

#include <cstdint>
#include <memory>
#include <span>
#include <vector>

#include "dsp/correct/intonation.h"
#include "dsp/corrector.h"
#include "dsp/engine/control_delay.h"
#include "dsp/engine/harmony_voices.h"
#include "dsp/engine/mode_switch.h"
#include "dsp/engine/note_tracker.h"

namespace pitchwell {

/// What is behind Corrector and Harmonizer, whose headers say what each member does: it wires the note
/// tracker, the musical rules, the shifters and any harmony voices together, one step at a time.
class Engine {
 public:
  Engine(const TimeGrid& grid, int channels);
  /// Before any audio. It allocates.
  void add_harmony(int output_channels);
  /// Null in a plain corrector.
  HarmonyVoices* harmony() const noexcept { return harmony_.get(); }

  void reset() noexcept;
  void restart() noexcept;
  void set(const Settings& settings) noexcept;
  void set_notes(const NoteList& notes) noexcept;
  void set_tuning(const Tuning& tuning) noexcept;
  void receive_midi(std::span<const std::uint8_t> message) noexcept;
  void process(const float* const* input, float* const* output, std::size_t frames) noexcept;

  float meter(Meter meter) const noexcept;
  int latency_frames() const noexcept;
  const Settings& settings() const noexcept { return delayed_.newest().settings; }
  std::optional<Key> heard_key() const noexcept { return intonation_.heard_key(); }

 private:
  /// The step that recorded the settings which were given with the input at `frame`.
  std::int64_t step_at(double frame) const noexcept;
  /// Hands the settings of that step to the musical rules, and returns them.
  const Settings& steer_by(std::int64_t step) noexcept;
  void release_events(double frame) noexcept;
  void begin_step() noexcept;

  TimeGrid grid_;
  History input_;
  std::vector<float> clean_;
  NoteTracker note_tracker_;
  Intonation intonation_;
  ModeSwitch modes_;
  std::unique_ptr<HarmonyVoices> harmony_;

  SettingsDelay<Settings> delayed_;
  EventDelay<MidiMessage, 2048> midi_;
  EventDelay<NoteList, 8> notes_;
  EventDelay<Tuning, 8> tunings_;
  std::uint32_t tracker_version_ = 0;
  std::uint32_t intonation_version_ = 0;

  std::int64_t step_ = 0;
  int frame_in_step_ = 0;
  Heard heard_;
  Wanted wanted_;
  bool played_enabled_ = true;
};

class Corrector::Engine : public pitchwell::Engine {
 public:
  using pitchwell::Engine::Engine;
};

}  // namespace pitchwell
