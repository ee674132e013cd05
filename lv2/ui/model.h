#pragma once

#include <lv2/ui/ui.h>

#include <cstdint>
#include <optional>
#include <string>
#include <utility>

#include "draw/cents_meter.h"
#include "draw/live_trace.h"
#include "dsp/music/choices.h"
#include "lv2/messages.h"
#include "lv2/ports.h"

namespace pitchwell::lv2::ui {

/// What the window knows of the plugin, and its only way to it: through the host's ports.
class Model {
 public:
  /// Throws Error if the host has no urid:map.
  Model(const CorrectorLayout& layout, LV2UI_Write_Function write, LV2UI_Controller controller,
        const LV2_Feature* const* features);

  void receive(std::uint32_t port, std::uint32_t size, std::uint32_t format, const void* data);
  /// Keeps the trace coming. Call it well within every watch_seconds.
  void watch();

  void set(AnyParameter parameter, float value);
  /// Tells the host that a control is in hand, for its automation.
  void touch(AnyParameter parameter, bool is_held);
  /// One whole gesture.
  void choose(AnyParameter parameter, float value);
  /// A choice from a menu, with what it displaces by the rule in Choices.
  void pick(AnyParameter parameter, float value);
  void set_text(TextSetting setting, std::string_view text);
  /// Asks the host to show its file dialog; false if it has none.
  bool request_file(TextSetting setting);
  void show_error(std::string error);

  bool has_voices() const noexcept { return layout_.has_voices; }
  const Choices& sound() const noexcept { return sound_; }
  const Settings& settings() const noexcept { return sound_.settings; }
  float value(AnyParameter parameter) const noexcept { return sound_[parameter]; }
  const std::string& text(TextSetting setting) const noexcept { return texts_[setting]; }
  const std::string& error() const noexcept { return error_; }
  const draw::Lanes& lanes() const noexcept { return lanes_; }
  const draw::LiveTrace& trace() const noexcept { return trace_; }
  const draw::PitchReading& reading() const noexcept { return reading_; }
  std::optional<Key> heard_key() const noexcept { return heard_key_; }
  bool hears_talk() const noexcept { return hears_talk_; }
  /// Empty until the plugin has run.
  std::optional<float> latency_ms() const noexcept { return latency_ms_; }

  /// Whether anything but the voice has changed since the last call.
  bool take_change() noexcept { return std::exchange(has_changed_, false); }
  /// Whether the picture of the voice has.
  bool take_movement() noexcept { return std::exchange(has_moved_, false); }

 private:
  void receive_text(TextMessage message);
  void receive_point(const TracePoint& point);
  void update_lanes();
  Choices choices() const;
  void adopt(const Choices& choices);
  template <typename Write>
  void send(std::size_t text_bytes, Write write);

  CorrectorLayout layout_;
  LV2UI_Write_Function write_;
  LV2UI_Controller controller_;
  const LV2UI_Touch* touch_;
  const LV2UI_Request_Value* request_;
  Urids urids_;
  LV2_Atom_Forge forge_{};

  /// For its numbers.
  Choices sound_;
  PerText<std::string> texts_;
  NoteList notes_;
  Tuning tuning_;
  std::string error_;
  bool knows_texts_ = false;
  /// A Scala file that was asked for here is meant to be heard, so its arrival selects the scale.
  bool awaits_tuning_ = false;
  /// Likewise for notes, which displace the skipped ones only once the plugin has accepted them.
  bool awaits_notes_ = false;
  bool has_asked_host_ = false;

  draw::Lanes lanes_;
  draw::LiveTrace trace_;
  draw::PitchReading reading_;
  std::optional<Key> heard_key_;
  std::optional<float> latency_ms_;
  double silent_seconds_ = 0;
  bool hears_talk_ = false;
  bool has_changed_ = true;
  bool has_moved_ = false;
};

}  // namespace pitchwell::lv2::ui
