#include "lv2/ui/model.h"

#include <vector>

#include "dsp/error.h"
#include "dsp/music/pitch.h"
#include "lv2/features.h"

namespace pitchwell::lv2::ui {
namespace {

// Hosts go on running a plugin when the transport stops. The graph then waits, with the last phrase in view.
constexpr double longest_shown_pause_seconds = 1;

std::optional<Key> heard_key_of(const TracePoint& point) {
  const auto is_within = [](float value, Parameter range) {
    return value >= 0 && value <= info(range).maximum;
  };
  if (!is_within(point.heard_root, Parameter::root) || !is_within(point.heard_scale, Parameter::scale))
    return std::nullopt;
  return Key{static_cast<int>(point.heard_root), static_cast<Scale>(static_cast<int>(point.heard_scale))};
}

}  // namespace

Model::Model(const CorrectorLayout& layout, LV2UI_Write_Function write, LV2UI_Controller controller,
             const LV2_Feature* const* features)
    : layout_(layout),
      write_(write),
      controller_(controller),
      touch_(find_feature<LV2UI_Touch>(features, LV2_UI__touch)),
      request_(find_feature<LV2UI_Request_Value>(features, LV2_UI__requestValue)) {
  auto* map = find_feature<LV2_URID_Map>(features, LV2_URID__map);
  if (map == nullptr) throw Error("the window needs the host feature urid:map");
  urids_ = Urids(*map);
  lv2_atom_forge_init(&forge_, map);
  update_lanes();
}

void Model::receive(std::uint32_t port, std::uint32_t size, std::uint32_t format, const void* data) {
  const std::optional<AnyParameter> parameter = layout_.parameter_at(port);
  if (format == 0 && size == sizeof(float) && parameter) {
    const Choices before = sound_;
    sound_.set(*parameter, *static_cast<const float*>(data));
    if (sound_ != before) update_lanes();
    return;
  }
  if (format != urids_.atom_event_transfer || port != layout_.notify() || size < sizeof(LV2_Atom)) return;
  const auto& atom = *static_cast<const LV2_Atom*>(data);
  if (atom.size > size - sizeof(LV2_Atom)) return;
  if (const auto point = read_trace(atom, urids_)) receive_point(*point);
  if (const auto message = read_text(atom, urids_)) receive_text(*message);
  if (const auto tuning = read_tuning(atom, urids_)) {
    tuning_ = *tuning;
    update_lanes();
  }
}

void Model::receive_text(TextMessage message) {
  has_changed_ = true;
  if (message.property == urids_.error) {
    // It follows the values, so the answer is now complete.
    error_ = message.text;
    knows_texts_ = true;
    const bool has_file = !text(TextSetting::scala_file).empty() || !text(TextSetting::keymap_file).empty();
    if (std::exchange(awaits_tuning_, false) && error_.empty() && has_file)
      pick(Parameter::scale, static_cast<float>(Scale::scala));
    if (std::exchange(awaits_notes_, false) && error_.empty()) {
      Choices chosen = choices();
      chosen.choose_notes(text(TextSetting::notes));
      adopt(chosen);
    }
  } else if (const auto setting = urids_.text_setting(message.property)) {
    // The host says nothing if its dialog is cancelled, so only another file counts as its answer.
    if (is_file(*setting) && texts_[*setting] != message.text && std::exchange(has_asked_host_, false))
      awaits_tuning_ = true;
    texts_[*setting] = message.text;
    if (*setting != TextSetting::notes) return;
    notes_ = parse_notes(message.text);
    update_lanes();
  }
}

void Model::receive_point(const TracePoint& point) {
  const bool is_voiced = point.pitch_hz > 0;
  reading_ = {};
  if (is_voiced) {
    const auto sung = note_from_hz(point.pitch_hz);
    reading_ = {sung, sung + point.correction_cents / 100, point.note};
  }
  silent_seconds_ = is_voiced ? 0 : silent_seconds_ + point.elapsed_seconds;
  if (silent_seconds_ < longest_shown_pause_seconds) {
    trace_.add(point.elapsed_seconds, reading_.sung_note, reading_.corrected_note);
    has_moved_ = true;
  }
  const bool is_talk = point.hearing == static_cast<float>(Activity::talk);
  if (std::exchange(hears_talk_, is_talk) != is_talk) has_moved_ = true;
  if (std::exchange(latency_ms_, point.latency_ms) != point.latency_ms) has_changed_ = true;
  const std::optional<Key> heard = heard_key_of(point);
  if (std::exchange(heard_key_, heard) != heard) update_lanes();
}

void Model::update_lanes() {
  Settings shown = settings();
  if (settings().scale() == Scale::automatic && heard_key_) {
    set_key(shown, *heard_key_);
  }
  lanes_ = draw::lanes_for(shown, notes_, tuning_);
  has_changed_ = true;
}

template <typename Write>
void Model::send(std::size_t text_bytes, Write write) {
  std::vector<LV2_Atom> buffer((text_bytes + message_overhead_bytes) / sizeof(LV2_Atom) + 1);
  lv2_atom_forge_set_buffer(&forge_, reinterpret_cast<std::uint8_t*>(buffer.data()),
                            buffer.size() * sizeof(LV2_Atom));
  write();
  write_(controller_, layout_.events(), lv2_atom_total_size(buffer.data()), urids_.atom_event_transfer,
         buffer.data());
}

void Model::watch() {
  if (!knows_texts_) send(0, [this] { write_signal(forge_, urids_.patch_get); });
  send(0, [this] { write_signal(forge_, urids_.watch); });
}

void Model::set(AnyParameter parameter, float value) {
  const float before = sound_[parameter];
  sound_.set(parameter, value);
  const float legal = sound_[parameter];
  if (legal == before) return;
  write_(controller_, layout_.port_of(parameter), sizeof legal, 0, &legal);
  update_lanes();
}

void Model::touch(AnyParameter parameter, bool is_held) {
  if (touch_ != nullptr && touch_->touch != nullptr)
    touch_->touch(touch_->handle, layout_.port_of(parameter), is_held);
}

void Model::choose(AnyParameter parameter, float value) {
  if (sound_[parameter] == value) return;
  touch(parameter, true);
  set(parameter, value);
  touch(parameter, false);
}

Choices Model::choices() const {
  Choices all = sound_;
  all.notes = text(TextSetting::notes);
  return all;
}

void Model::adopt(const Choices& choices) {
  for (const AnyParameter parameter : all_parameters) choose(parameter, choices[parameter]);
  if (choices.notes != text(TextSetting::notes)) set_text(TextSetting::notes, choices.notes);
}

void Model::pick(AnyParameter parameter, float value) {
  Choices chosen = choices();
  chosen.choose(parameter, value);
  adopt(chosen);
}

void Model::set_text(TextSetting setting, std::string_view text) {
  awaits_notes_ = !is_file(setting) && !text.empty();
  awaits_tuning_ = is_file(setting) && !text.empty();
  send(text.size(), [&] { write_text(forge_, urids_, {urids_.text[setting], text}); });
}

bool Model::request_file(TextSetting setting) {
  // jalv's console offers the feature with no function in it.
  if (request_ == nullptr || request_->request == nullptr) return false;
  has_asked_host_ = true;
  const auto status = request_->request(request_->handle, urids_.text[setting], urids_.atom_path, nullptr);
  return status == LV2UI_REQUEST_VALUE_SUCCESS || status == LV2UI_REQUEST_VALUE_BUSY;
}

void Model::show_error(std::string error) {
  error_ = std::move(error);
  has_changed_ = true;
}

}  // namespace pitchwell::lv2::ui
