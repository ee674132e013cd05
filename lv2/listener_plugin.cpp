#include "lv2/listener_plugin.h"

#include <lv2/midi/midi.h>

#include "lv2/features.h"
#include "lv2/sequence.h"

namespace pitchwell::lv2 {

ListenerPlugin::ListenerPlugin(const ListenerLayout& layout, double sample_rate_hz,
                               const LV2_Feature* const* features)
    : transcriber_(sample_rate_hz, static_cast<int>(layout.channels)), layout_(layout) {
  if (auto* map = find_feature<LV2_URID_Map>(features, LV2_URID__map)) {
    lv2_atom_forge_init(&forge_, map);
    midi_event_ = map->map(map->handle, LV2_MIDI__MidiEvent);
  }
}

void ListenerPlugin::connect(std::uint32_t port, void* data) noexcept {
  if (port < layout_.output(0)) {
    inputs_[port] = static_cast<const float*>(data);
  } else if (port < layout_.after_audio()) {
    outputs_[port - layout_.output(0)] = static_cast<float*>(data);
  } else if (port == layout_.midi_out()) {
    midi_out_ = midi_event_ != 0 ? static_cast<LV2_Atom_Sequence*>(data) : nullptr;
  } else if (const std::uint32_t row = port - layout_.first_control(); row < listener_parameter_count) {
    controls_.connect(static_cast<ListenerParameter>(row), static_cast<const float*>(data));
  }
}

void ListenerPlugin::run(std::uint32_t frames) noexcept {
  ListenerSettings settings = transcriber_.settings();
  if (controls_.read([&](ListenerParameter parameter, float value) { settings.set(parameter, value); }))
    transcriber_.set(settings);
  is_open_ = open_sequence(forge_, sequence_, midi_out_);
  // One side stands in for another that is not connected.
  const std::array heard{inputs_[0] != nullptr ? inputs_[0] : inputs_[1],
                         inputs_[1] != nullptr ? inputs_[1] : inputs_[0]};
  if (heard[0] != nullptr) {
    transcriber_.hear(heard.data(), static_cast<int>(frames), 0, *this);
  } else if (frames > 0) {
    transcriber_.reset();
    transcriber_.send(0, *this);
  }
  pass_audio(frames);
}

bool ListenerPlugin::take(std::int64_t frame, MidiMessage message) noexcept {
  const std::array bytes = message.bytes();
  constexpr auto size = static_cast<std::uint32_t>(bytes.size());
  if (!is_open_ || sizeof(LV2_Atom_Event) + lv2_atom_pad_size(size) > forge_.size - forge_.offset)
    return false;
  lv2_atom_forge_frame_time(&forge_, frame);
  lv2_atom_forge_atom(&forge_, size, midi_event_);
  lv2_atom_forge_write(&forge_, bytes.data(), size);
  return true;
}

void ListenerPlugin::pass_audio(std::uint32_t frames) const noexcept {
  if (inputs_[0] == outputs_[0] && inputs_[1] == outputs_[1]) return;
  // Frame by frame, because a host may give an output the buffer of either input.
  for (std::uint32_t frame = 0; frame < frames; ++frame) {
    std::array<float, most_sides> samples{};
    for (std::size_t side = 0; side < most_sides; ++side) {
      if (inputs_[side] != nullptr) samples[side] = inputs_[side][frame];
    }
    for (std::size_t side = 0; side < most_sides; ++side) {
      if (outputs_[side] != nullptr) outputs_[side][frame] = samples[side];
    }
  }
}

}  // namespace pitchwell::lv2
