#pragma once

#include <cstdint>
#include <span>
#include <vector>

#include "dsp/correct/intonation.h"
#include "dsp/engine/control_delay.h"
#include "dsp/engine/listener.h"
#include "dsp/engine/mode_switch.h"

namespace pitchwell {

/// What is behind Corrector, whose header says what each member does: it wires the listener, the musical
/// rules and the shifters together, one step at a time.
class Engine {
 public:
  Engine(const TimeGrid& grid, int channels);

  void reset() noexcept;
  void restart() noexcept;
  void set(const Settings& settings) noexcept;
  void set_notes(const NoteList& notes) noexcept;
  void set_tuning(const Tuning& tuning) noexcept;
  void receive_midi(std::span<const std::uint8_t> message) noexcept;
  void process(const float* const* input, float* const* output, std::size_t frames) noexcept;

  float meter(Meter meter) const noexcept;
  int latency_frames() const noexcept;
  const Settings& settings() const noexcept { return newest_.settings; }
  std::optional<Key> heard_key() const noexcept { return intonation_.heard_key(); }

 private:
  /// The settings that were given with the input at `frame`.
  const SettingsDelay::Entry& settings_at(double frame) const noexcept;
  void release_events(double frame) noexcept;
  void begin_step() noexcept;

  TimeGrid grid_;
  History input_;
  std::vector<float> clean_;
  Listener listener_;
  Intonation intonation_;
  ModeSwitch modes_;

  SettingsDelay::Entry newest_;
  SettingsDelay delayed_;
  EventDelay<MidiMessage, 2048> midi_;
  EventDelay<NoteList, 8> notes_;
  EventDelay<Tuning, 8> tunings_;
  std::uint32_t listener_version_ = 0;
  std::uint32_t intonation_version_ = 0;

  std::int64_t step_ = 0;
  int frame_in_step_ = 0;
  Heard heard_;
  Wanted wanted_;
  bool played_enabled_ = true;
};

}  // namespace pitchwell
