#pragma once

#include <lv2/atom/forge.h>
#include <lv2/core/lv2.h>

#include <array>

#include "dsp/listen/transcriber.h"
#include "lv2/control_inputs.h"
#include "lv2/listener_ports.h"

namespace pitchwell::lv2 {

/// One instance: passes audio through, and translates ports for a Transcriber.
///
/// It needs no feature, but without urid:map it never touches the MIDI port, since such hosts point that at
/// anything.
class ListenerPlugin final : private MidiSink {
 public:
  /// Throws Error for a sample rate that the Transcriber does not take.
  ListenerPlugin(const ListenerLayout& layout, double sample_rate_hz, const LV2_Feature* const* features);

  /// No MIDI can be sent at deactivation, so the next run() releases the keys that were down then.
  void activate() noexcept { transcriber_.reset(); }

  // Audio thread.
  void connect(std::uint32_t port, void* data) noexcept;
  void run(std::uint32_t frames) noexcept;

 private:
  static constexpr std::size_t most_sides = 2;

  bool take(std::int64_t frame, MidiMessage message) noexcept override;
  void pass_audio(std::uint32_t frames) const noexcept;

  Transcriber transcriber_;
  ListenerLayout layout_;
  ControlInputs<ListenerParameter, listener_parameter_count> controls_;
  std::array<const float*, most_sides> inputs_{};
  std::array<float*, most_sides> outputs_{};

  /// 0 without urid:map.
  LV2_URID midi_event_ = 0;
  LV2_Atom_Sequence* midi_out_ = nullptr;
  LV2_Atom_Forge forge_{};
  LV2_Atom_Forge_Frame sequence_{};
  bool is_open_ = false;
};

}  // namespace pitchwell::lv2
