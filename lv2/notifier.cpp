#include "lv2/notifier.h"

#include "lv2/sequence.h"

namespace pitchwell::lv2 {

Notifier::Notifier(LV2_URID_Map& map, const Urids& urids) noexcept : urids_(urids) {
  lv2_atom_forge_init(&forge_, &map);
}

void Notifier::begin(LV2_Atom_Sequence* port) noexcept {
  is_open_ = open_sequence(forge_, sequence_, port);
}

void Notifier::announce_error(const char* cause) noexcept {
  own_error_ = cause;
  due_ |= error;
}

void Notifier::send(std::uint32_t frame, const TracePoint& point) noexcept {
  if (start_event(frame, sizeof point)) write_trace(forge_, urids_, point);
}

void Notifier::send_due(std::uint32_t frame, const TextSnapshot& snapshot) noexcept {
  if (!is_open_) return;
  if (start_if_due(unsaved, frame, 0)) write_signal(forge_, urids_.state_changed);
  for (const TextSetting setting : text_settings) {
    const std::string& text = snapshot.texts[setting];
    if (start_if_due(1U << static_cast<unsigned>(setting), frame, text.size()))
      write_text(forge_, urids_, {urids_.text[setting], text});
  }
  const std::string_view cause = own_error_ != nullptr ? own_error_ : std::string_view(snapshot.error);
  if (start_if_due(error, frame, cause.size())) {
    write_text(forge_, urids_, {urids_.error, cause});
    own_error_ = nullptr;
  }
  if (start_if_due(tuning, frame, sizeof(Tuning))) write_tuning(forge_, urids_, snapshot.tuning);
}

bool Notifier::start_event(std::uint32_t frame, std::size_t bytes) noexcept {
  if (!is_open_ || bytes + message_overhead_bytes > forge_.size - forge_.offset) return false;
  lv2_atom_forge_frame_time(&forge_, frame);
  return true;
}

bool Notifier::start_if_due(unsigned bit, std::uint32_t frame, std::size_t bytes) noexcept {
  if ((due_ & bit) == 0 || !start_event(frame, bytes)) return false;
  due_ &= ~bit;
  return true;
}

}  // namespace pitchwell::lv2
