#include "apps/mic/pipewire/nodes.h"

#include <spa/control/control.h>
#include <spa/param/audio/format-utils.h>

#include <algorithm>

#include "apps/mic/names.h"
#include "dsp/error.h"

namespace pitchwell::mic {
namespace {

// Eight times PipeWire's usual limit.
constexpr std::size_t longest_cycle_frames = 65536;
constexpr const char* audio_format = "32 bit float mono audio";
// Makes the two nodes start, stop and follow a clock as one.
constexpr const char* group = "pitchwell-mic";

[[noreturn]] void refuse() {
  throw Error("PipeWire could not start the microphone");
}

}  // namespace

Nodes::Nodes(Connection& connection, Voice& voice, int buffer_frames, bool is_passive)
    : voice_(voice), samples_(longest_cycle_frames) {
  make_source(connection.core());
  make_filter(connection.core(), buffer_frames, is_passive);
}

void Nodes::make_source(pw_core* core) {
  static constexpr auto events = [] {
    pw_stream_events table{};
    table.version = PW_VERSION_STREAM_EVENTS;
    table.state_changed = [](void* self, pw_stream_state, pw_stream_state state, const char*) {
      static_cast<Nodes*>(self)->is_supplying_ = state == PW_STREAM_STATE_STREAMING;
    };
    table.process = [](void* self) { static_cast<Nodes*>(self)->supply(); };
    return table;
  }();
  source_.reset(pw_stream_new(core, "Pitchwell",
                              new_properties({{PW_KEY_NODE_NAME, microphone_node},
                                              {PW_KEY_NODE_DESCRIPTION, "Pitchwell"},
                                              {PW_KEY_MEDIA_CLASS, "Audio/Source"},
                                              {PW_KEY_NODE_VIRTUAL, "true"},
                                              {PW_KEY_NODE_GROUP, group},
                                              {PW_KEY_NODE_LINK_GROUP, group},
                                              // It is given audio at the graph's own rate.
                                              {"resample.disable", "true"}})));
  if (!source_) refuse();
  pw_stream_add_listener(source_.get(), &source_hook_, &events, this);

  spa_audio_info_raw format{};
  format.format = SPA_AUDIO_FORMAT_F32P;
  format.channels = 1;
  format.position[0] = SPA_AUDIO_CHANNEL_MONO;
  PodBuilder builder;
  const spa_pod* parameter = spa_format_audio_raw_build(builder.get(), SPA_PARAM_EnumFormat, &format);
  // NOLINTNEXTLINE(clang-analyzer-optin.core.EnumCastOutOfRange): the values are bits
  const auto flags = static_cast<pw_stream_flags>(PW_STREAM_FLAG_MAP_BUFFERS | PW_STREAM_FLAG_RT_PROCESS |
                                                  PW_STREAM_FLAG_TRIGGER);
  if (pw_stream_connect(source_.get(), PW_DIRECTION_OUTPUT, PW_ID_ANY, flags, &parameter, 1) < 0) refuse();
}

void Nodes::make_filter(pw_core* core, int buffer_frames, bool is_passive) {
  static constexpr auto events = [] {
    pw_filter_events table{};
    table.version = PW_VERSION_FILTER_EVENTS;
    table.param_changed = [](void* self, void* port, std::uint32_t id, const spa_pod* parameter) {
      Nodes& nodes = *static_cast<Nodes*>(self);
      if (port == nodes.input_port_ && id == SPA_PARAM_Latency) nodes.hear_latency(parameter);
    };
    table.process = [](void* self, spa_io_position* position) {
      if (position != nullptr) static_cast<Nodes*>(self)->listen(position->clock);
    };
    return table;
  }();
  const std::string latency = std::to_string(buffer_frames) + "/" + std::to_string(usual_rate_hz);
  filter_.reset(pw_filter_new(core, "Pitchwell",
                              new_properties({{PW_KEY_NODE_NAME, listening_node},
                                              {PW_KEY_NODE_DESCRIPTION, "Pitchwell input"},
                                              {PW_KEY_MEDIA_TYPE, "Audio"},
                                              {PW_KEY_MEDIA_CATEGORY, "Filter"},
                                              {PW_KEY_NODE_LATENCY, latency},
                                              {PW_KEY_NODE_GROUP, group},
                                              {PW_KEY_NODE_LINK_GROUP, group}})));
  if (!filter_) refuse();
  pw_filter_add_listener(filter_.get(), &filter_hook_, &events, this);
  input_port_ = add_port(PW_DIRECTION_INPUT, "input_MONO", audio_format, is_passive);
  midi_port_ = add_port(PW_DIRECTION_INPUT, "midi", "8 bit raw midi", true);
  monitor_port_ = add_port(PW_DIRECTION_OUTPUT, "output_MONO", audio_format, false);
  if (pw_filter_connect(filter_.get(), PW_FILTER_FLAG_RT_PROCESS, nullptr, 0) < 0) refuse();
}

void* Nodes::add_port(pw_direction direction, const char* name, const char* format, bool is_passive) {
  // Newer daemons take passiveness from a link's ports, and older ones from the link.
  pw_properties* properties = new_properties({{PW_KEY_PORT_NAME, name},
                                              {PW_KEY_FORMAT_DSP, format},
                                              {"port.passive", is_passive ? "true" : "false"}});
  void* port = pw_filter_add_port(filter_.get(), direction, PW_FILTER_PORT_FLAG_MAP_BUFFERS, 0, properties,
                                  nullptr, 0);
  if (port == nullptr) refuse();
  return port;
}

bool Nodes::has_ended() const noexcept {
  return pw_filter_get_state(filter_.get(), nullptr) <= PW_FILTER_STATE_UNCONNECTED ||
         pw_stream_get_state(source_.get(), nullptr) <= PW_STREAM_STATE_UNCONNECTED;
}

void Nodes::set_input_channels(std::size_t count) noexcept {
  input_gain_ = 1 / static_cast<float>(std::max<std::size_t>(count, 1));
}

void Nodes::hear_latency(const spa_pod* parameter) noexcept {
  spa_latency_info latency{};
  if (parameter == nullptr || spa_latency_parse(parameter, &latency) < 0) return;
  if (latency.direction != SPA_DIRECTION_OUTPUT) return;
  input_latency_ = latency;
  repeat_latency();
}

void Nodes::report_latency(int frames) {
  if (std::exchange(reported_frames_, frames) == frames) return;
  PodBuilder builder;
  spa_process_latency_info own{};
  own.rate = frames;
  const spa_pod* parameter = spa_process_latency_build(builder.get(), SPA_PARAM_ProcessLatency, &own);
  pw_filter_update_params(filter_.get(), nullptr, &parameter, 1);

  // No link joins the two nodes, and the filter itself adds up only when a link changes.
  spa_latency_info total = input_latency_;
  total.direction = SPA_DIRECTION_OUTPUT;
  spa_process_latency_info_add(&own, &total);
  parameter = spa_latency_build(builder.get(), SPA_PARAM_Latency, &total);
  pw_stream_update_params(source_.get(), &parameter, 1);
  pw_filter_update_params(filter_.get(), monitor_port_, &parameter, 1);
}

bool Nodes::force_usual_rate() {
  if (std::exchange(forces_rate_, true)) return false;
  const Handle<pw_properties, pw_properties_free> properties(
      new_properties({{PW_KEY_NODE_FORCE_RATE, std::to_string(usual_rate_hz)}}));
  pw_filter_update_properties(filter_.get(), nullptr, &properties->dict);
  return true;
}

void Nodes::listen(const spa_io_clock& clock) noexcept {
  cycle_ = std::span(samples_).first(std::min<std::size_t>(clock.duration, samples_.size()));
  const auto frames = static_cast<std::uint32_t>(cycle_.size());
  if (const auto* input = static_cast<const float*>(pw_filter_get_dsp_buffer(input_port_, frames))) {
    std::transform(input, input + frames, cycle_.begin(),
                   [gain = input_gain_.load()](float sample) { return gain * sample; });
  } else {
    std::ranges::fill(cycle_, 0.0F);
  }

  voice_.begin(static_cast<int>(clock.rate.denom), clock.nsec);
  std::size_t done = 0;
  if (pw_buffer* midi = pw_filter_dequeue_buffer(midi_port_)) {
    done = play_midi(midi->buffer->datas[0]);
    pw_filter_queue_buffer(midi_port_, midi);
  }
  voice_.process(cycle_.subspan(done));

  if (auto* monitor = static_cast<float*>(pw_filter_get_dsp_buffer(monitor_port_, frames)))
    std::ranges::copy(cycle_, monitor);
  if (is_supplying_) pw_stream_trigger_process(source_.get());
}

/// Runs the voice up to the last event, and says how far that is.
std::size_t Nodes::play_midi(const spa_data& events) noexcept {
  if (events.data == nullptr) return 0;
  auto* pod = static_cast<spa_pod*>(
      spa_pod_from_data(events.data, events.maxsize, events.chunk->offset, events.chunk->size));
  if (pod == nullptr || !spa_pod_is_sequence(pod)) return 0;
  std::size_t done = 0;
  spa_pod_control* event = nullptr;
  SPA_POD_SEQUENCE_FOREACH(reinterpret_cast<spa_pod_sequence*>(pod), event) {
    if (event->type != SPA_CONTROL_Midi) continue;
    const std::size_t frame = std::clamp<std::size_t>(event->offset, done, cycle_.size());
    voice_.process(cycle_.subspan(done, frame - done));
    done = frame;
    voice_.receive_midi({static_cast<const std::uint8_t*>(SPA_POD_BODY(&event->value)), event->value.size});
  }
  return done;
}

void Nodes::supply() noexcept {
  pw_buffer* buffer = pw_stream_dequeue_buffer(source_.get());
  if (buffer == nullptr) return;
  const spa_data& plane = buffer->buffer->datas[0];
  const std::size_t frames =
      plane.data != nullptr ? std::min(cycle_.size(), plane.maxsize / sizeof(float)) : 0;
  std::copy_n(cycle_.begin(), frames, static_cast<float*>(plane.data));
  *plane.chunk = {.offset = 0,
                  .size = static_cast<std::uint32_t>(frames * sizeof(float)),
                  .stride = sizeof(float),
                  .flags = 0};
  pw_stream_queue_buffer(source_.get(), buffer);
}

}  // namespace pitchwell::mic
