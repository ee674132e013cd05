#include "lv2/plugin.h"

#include <algorithm>
#include <cstdlib>
#include <cstring>
#include <utility>
#include <vector>

#include "dsp/error.h"
#include "lv2/features.h"

namespace pitchwell::lv2 {
namespace {

constexpr double point_spacing_seconds = 0.005;

// A host may give a path in a state relative to the session.
void make_absolute(std::string& path, const LV2_Feature* const* features) {
  const auto* paths = find_feature<LV2_State_Map_Path>(features, LV2_STATE__mapPath);
  char* absolute = paths != nullptr ? paths->absolute_path(paths->handle, path.c_str()) : nullptr;
  if (absolute == nullptr) return;
  path = absolute;
  if (const auto* release = find_feature<LV2_State_Free_Path>(features, LV2_STATE__freePath)) {
    release->free_path(release->handle, absolute);
  } else {
    std::free(absolute);
  }
}

Harmonizer make_core(const CorrectorLayout& layout, double sample_rate_hz) {
  const auto channels = static_cast<int>(layout.channels);
  return layout.has_voices ? Harmonizer(sample_rate_hz, channels, static_cast<int>(layout.output_channels))
                           : Harmonizer(Corrector(sample_rate_hz, channels));
}

}  // namespace

LV2_Log_Logger make_logger(const LV2_Feature* const* features) noexcept {
  auto* map = find_feature<LV2_URID_Map>(features, LV2_URID__map);
  LV2_Log_Logger logger{};
  lv2_log_logger_init(&logger, map,
                      map != nullptr ? find_feature<LV2_Log_Log>(features, LV2_LOG__log) : nullptr);
  return logger;
}

Plugin::Plugin(const CorrectorLayout& layout, double sample_rate_hz, const LV2_Feature* const* features)
    : corrector_(make_core(layout, sample_rate_hz)),
      layout_(layout),
      point_spacing_frames_(static_cast<std::uint32_t>(point_spacing_seconds * sample_rate_hz)),
      frames_to_point_(point_spacing_frames_),
      sample_rate_hz_(sample_rate_hz),
      worker_(find_feature<LV2_Worker_Schedule>(features, LV2_WORKER__schedule)),
      logger_(make_logger(features)) {
  if (auto* map = find_feature<LV2_URID_Map>(features, LV2_URID__map)) {
    has_atoms_ = true;
    urids_ = Urids(*map);
    notifier_ = Notifier(*map, urids_);
  }
}

void Plugin::activate() noexcept {
  corrector_.reset();
}

void Plugin::connect(std::uint32_t port, void* data) noexcept {
  if (port < layout_.output(0)) {
    inputs_[port] = static_cast<const float*>(data);
  } else if (port < layout_.events()) {
    outputs_[port - layout_.output(0)] = static_cast<float*>(data);
  } else if (port == layout_.events()) {
    events_ = has_atoms_ ? static_cast<const LV2_Atom_Sequence*>(data) : nullptr;
  } else if (port == layout_.notify()) {
    notify_ = has_atoms_ ? static_cast<LV2_Atom_Sequence*>(data) : nullptr;
  } else if (const auto* meter = layout_.control_at<Meter>(port)) {
    meters_[static_cast<std::size_t>(*meter)] = static_cast<float*>(data);
  } else if (const auto parameter = layout_.parameter_at(port)) {
    controls_.connect(*parameter, static_cast<const float*>(data));
  }
}

void Plugin::run(std::uint32_t frames) noexcept {
  position_ = 0;
  controls_.read([this](AnyParameter parameter, float value) {
    parameter.visit([&](auto which) { corrector_.set(which, value); });
  });
  take_text_settings();
  notifier_.begin(notify_);
  if (events_ != nullptr && events_->atom.type == urids_.atom_sequence) play_events(frames);
  advance_to(frames);
  notifier_.flush(std::max(frames, 1U) - 1, texts_.snapshot());
  for (const Meter meter : all_meters) {
    if (float* port = meters_[static_cast<std::size_t>(meter)]) *port = corrector_.meter(meter);
  }
}

void Plugin::take_text_settings() noexcept {
  if (!texts_.deliver(corrector_)) return;
  const TextSnapshot& snapshot = texts_.snapshot();
  notifier_.announce();
  if (std::exchange(edits_announced_, snapshot.edits) != snapshot.edits) notifier_.announce_unsaved();
}

void Plugin::play_events(std::uint32_t frames) noexcept {
  const auto* body = reinterpret_cast<const std::byte*>(&events_->body);
  const std::size_t size = events_->atom.size;
  std::size_t at = sizeof(LV2_Atom_Sequence_Body);
  while (at + sizeof(LV2_Atom_Event) <= size) {
    // jalv aligns its buffers well enough for an atom, but not for a 64-bit time.
    std::int64_t frame = 0;
    std::memcpy(&frame, body + at, sizeof frame);
    const auto& atom = *reinterpret_cast<const LV2_Atom*>(body + at + sizeof frame);
    at += sizeof(LV2_Atom_Event);
    if (atom.size > size - at) break;
    at += lv2_atom_pad_size(atom.size);
    advance_to(static_cast<std::uint32_t>(std::clamp<std::int64_t>(frame, position_, frames)));
    receive(atom);
  }
}

void Plugin::receive(const LV2_Atom& atom) noexcept {
  if (atom.type == urids_.midi_event) {
    corrector_.receive_midi({reinterpret_cast<const std::uint8_t*>(&atom + 1), atom.size});
    return;
  }
  const LV2_URID type = object_type(atom, urids_);
  if (type == urids_.watch) {
    points_wanted_ = static_cast<std::uint32_t>(watch_seconds / point_spacing_seconds);
  } else if (type == urids_.patch_get) {
    notifier_.announce();
  } else if (const auto message = read_text(atom, urids_);
             message && urids_.text_setting(message->property)) {
    schedule(atom);
  }
}

void Plugin::schedule(const LV2_Atom& message) noexcept {
  if (worker_ == nullptr) {
    notifier_.announce_error("this host has no worker thread, which loading files and notes needs");
  } else if (worker_->schedule_work(worker_->handle, lv2_atom_total_size(&message), &message) !=
             LV2_WORKER_SUCCESS) {
    notifier_.announce_error("the host had no room to pass the file's name or the notes on");
  }
  // A host that is exporting does the work at once, and then the change falls on its frame.
  take_text_settings();
}

void Plugin::advance_to(std::uint32_t frame) noexcept {
  while (points_wanted_ > 0 && frame - position_ >= frames_to_point_) {
    process_to(position_ + frames_to_point_);
    notifier_.send(position_ - 1, trace_point());
    frames_to_point_ = point_spacing_frames_;
    --points_wanted_;
  }
  if (points_wanted_ > 0) frames_to_point_ -= frame - position_;
  process_to(frame);
}

void Plugin::process_to(std::uint32_t frame) noexcept {
  const std::uint32_t start = std::exchange(position_, frame);
  if (frame == start) return;
  decltype(inputs_) inputs{};
  decltype(outputs_) outputs{};
  for (std::uint32_t channel = 0; channel < layout_.output_channels; ++channel) {
    const float* const input = inputs_[std::min(channel, layout_.channels - 1)];
    if (input == nullptr || outputs_[channel] == nullptr) {
      for (float* output : outputs_) {
        if (output != nullptr) std::fill(output + start, output + frame, 0.0F);
      }
      return;
    }
    inputs[channel] = input + start;
    outputs[channel] = outputs_[channel] + start;
  }
  corrector_.process(inputs.data(), outputs.data(), frame - start);
}

TracePoint Plugin::trace_point() const noexcept {
  const Key heard = corrector_.heard_key().value_or(Key{-1, Scale::chromatic});
  return {.elapsed_seconds = static_cast<float>(point_spacing_frames_ / sample_rate_hz_),
          .pitch_hz = corrector_.meter(Meter::pitch),
          .note = corrector_.meter(Meter::note),
          .correction_cents = corrector_.meter(Meter::correction),
          .latency_ms = static_cast<float>(corrector_.latency_frames() * 1000 / sample_rate_hz_),
          .heard_root = static_cast<float>(heard.root),
          .heard_scale = static_cast<float>(heard.scale),
          .hearing = corrector_.meter(Meter::hearing)};
}

LV2_Worker_Status Plugin::work(std::uint32_t size, const void* data) {
  if (size < sizeof(LV2_Atom)) return LV2_WORKER_ERR_UNKNOWN;
  // The host's copy need not be aligned.
  std::vector<LV2_Atom> copy(size / sizeof(LV2_Atom) + 1);
  std::memcpy(copy.data(), data, size);
  const auto message = copy[0].size <= size - sizeof(LV2_Atom) ? read_text(copy[0], urids_) : std::nullopt;
  if (!message) return LV2_WORKER_ERR_UNKNOWN;
  if (const auto setting = urids_.text_setting(message->property))
    log_error(texts_.edit(*setting, message->text));
  return LV2_WORKER_SUCCESS;
}

LV2_State_Status Plugin::save(LV2_State_Store_Function store, LV2_State_Handle handle) const {
  return has_atoms_ ? write_state(texts_.values(), urids_, store, handle) : LV2_STATE_SUCCESS;
}

LV2_State_Status Plugin::restore(LV2_State_Retrieve_Function retrieve, LV2_State_Handle handle,
                                 const LV2_Feature* const* features) {
  if (!has_atoms_) return LV2_STATE_SUCCESS;
  std::string error;
  try {
    TextChanges changes = read_state(urids_, retrieve, handle);
    for (const TextSetting setting : text_settings) {
      std::optional<TextValue>& value = changes[setting];
      if (is_file(setting) && value && !value->text.empty() && value->contents.empty())
        make_absolute(value->text, features);
    }
    error = texts_.restore(changes);
  } catch (const Error& refusal) {
    error = refusal.what();
    texts_.report(error);
  }
  log_error(error);
  return error.empty() ? LV2_STATE_SUCCESS : LV2_STATE_ERR_UNKNOWN;
}

void Plugin::log_error(const std::string& error) {
  if (!error.empty()) lv2_log_error(&logger_, "Pitchwell: %s\n", error.c_str());
}

}  // namespace pitchwell::lv2
