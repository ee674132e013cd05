#include <lv2/atom/util.h>
#include <lv2/midi/midi.h>
#include <lv2/patch/patch.h>
#include <lv2/state/state.h>

#include <algorithm>
#include <array>
#include <cstdio>
#include <stdexcept>
#include <utility>

#include "tests/lv2/host.h"
#include "tests/support/measure.h"
#include "tests/support/realtime_guard.h"
#include "tests/support/singer.h"

namespace pitchwell::test {
namespace {

int append_to_log(void* log, LV2_URID, const char* format, va_list arguments) {
  std::array<char, 4096> line{};
  const int length = std::vsnprintf(line.data(), line.size(), format, arguments);
  *static_cast<std::string*>(log) += line.data();
  return length;
}

LV2_Atom& first_atom(std::vector<std::uint64_t>& buffer) {
  return *reinterpret_cast<LV2_Atom*>(buffer.data());
}

}  // namespace

Instance::Instance(World& world, const char* uri, Features features, double rate_hz)
    : world_(world),
      plugin_(world.plugin(uri)),
      worker_{this, [](void* self, std::uint32_t size,
                       const void* data) { return static_cast<Instance*>(self)->schedule(size, data); }},
      log_{&log, nullptr, append_to_log},
      values_(lilv_plugin_get_num_ports(plugin_)) {
  const LV2_Feature map{LV2_URID__map, &world.map};
  const LV2_Feature worker{LV2_WORKER__schedule, &worker_};
  const LV2_Feature logging{LV2_LOG__log, &log_};
  std::array<const LV2_Feature*, 4> offered{};
  if (features == Features::map_only) offered = {&map};
  if (features == Features::all) offered = {&map, &worker, &logging};
  instance_ = lilv_plugin_instantiate(plugin_, rate_hz, offered.data());
  if (instance_ == nullptr) throw std::runtime_error(log);
  lv2_atom_forge_init(&forge_, &world.map);
  lilv_plugin_get_port_ranges_float(plugin_, nullptr, nullptr, values_.data());
  connect_ports();
  lilv_instance_activate(instance_);
}

Instance::~Instance() {
  lilv_instance_deactivate(instance_);
  lilv_instance_free(instance_);
}

void Instance::connect_ports() {
  for (std::uint32_t number = 0; number < values_.size(); ++number) {
    const LilvPort* port = lilv_plugin_get_port_by_index(plugin_, number);
    const auto is = [&](const char* type) { return lilv_port_is_a(plugin_, port, world_.node(type)); };
    if (is(LV2_CORE__AudioPort)) {
      (is(LV2_CORE__InputPort) ? inputs_ : outputs_).push_back(number);
    } else if (!is(LV2_ATOM__AtomPort)) {
      lilv_instance_connect_port(instance_, number, &values_[number]);
    } else if (is(LV2_CORE__InputPort)) {
      lilv_instance_connect_port(instance_, number, &events_[1]);
    } else {
      notify_index_ = number;
      owns_notify_ = true;
    }
  }
}

std::uint32_t Instance::index(const std::string& symbol) const {
  for (std::uint32_t number = 0; number < values_.size(); ++number) {
    const LilvPort* port = lilv_plugin_get_port_by_index(plugin_, number);
    if (lilv_node_as_string(lilv_port_get_symbol(plugin_, port)) == symbol) return number;
  }
  throw std::runtime_error("no port " + symbol);
}

void Instance::connect(const std::string& symbol, void* data) {
  const std::uint32_t number = index(symbol);
  lilv_instance_connect_port(instance_, number, data);
  if (number == notify_index_) owns_notify_ = false;
  // run() leaves such a port alone from now on.
  for (auto* ports : {&inputs_, &outputs_}) std::replace(ports->begin(), ports->end(), number, UINT32_MAX);
}

void Instance::restart() {
  lilv_instance_deactivate(instance_);
  lilv_instance_activate(instance_);
}

void Instance::send_bytes(const char* type, const std::vector<std::uint8_t>& bytes, std::int64_t frame) {
  queue_.push_back({frame, world_.number(type), bytes});
}

void Instance::send_midi(std::int64_t frame, const std::vector<std::uint8_t>& bytes) {
  send_bytes(LV2_MIDI__MidiEvent, bytes, frame);
}

void Instance::send_object(const char* type) {
  const LV2_Atom_Object_Body body{0, world_.number(type)};
  const auto* bytes = reinterpret_cast<const std::uint8_t*>(&body);
  send_bytes(LV2_ATOM__Object, {bytes, bytes + sizeof body});
}

void Instance::send_text(const char* property, const std::string& text) {
  std::vector<std::uint8_t> bytes(text.size() + 128);
  lv2_atom_forge_set_buffer(&forge_, bytes.data(), bytes.size());
  LV2_Atom_Forge_Frame frame;
  lv2_atom_forge_object(&forge_, &frame, 0, world_.number(LV2_PATCH__Set));
  lv2_atom_forge_key(&forge_, world_.number(LV2_PATCH__property));
  lv2_atom_forge_urid(&forge_, world_.number(property));
  lv2_atom_forge_key(&forge_, world_.number(LV2_PATCH__value));
  lv2_atom_forge_typed_string(&forge_, std::string(property) == notes_uri ? forge_.String : forge_.Path,
                              text.c_str(), static_cast<std::uint32_t>(text.size()));
  lv2_atom_forge_pop(&forge_, &frame);
  send_bytes(LV2_ATOM__Object, {bytes.begin() + sizeof(LV2_Atom), bytes.begin() + forge_.offset});
}

void Instance::fill_events(std::int64_t start, std::int64_t end, bool is_last) {
  lv2_atom_forge_set_buffer(&forge_, reinterpret_cast<std::uint8_t*>(&events_[1]), (events_.size() - 1) * 4);
  LV2_Atom_Forge_Frame frame;
  lv2_atom_forge_sequence_head(&forge_, &frame, 0);
  auto event = queue_.begin();
  for (; event != queue_.end() && (event->frame < end || is_last); ++event) {
    const auto size = static_cast<std::uint32_t>(event->body.size());
    lv2_atom_forge_frame_time(&forge_, event->frame - start);
    lv2_atom_forge_atom(&forge_, size, event->type);
    if (size > 0) lv2_atom_forge_write(&forge_, event->body.data(), size);
  }
  queue_.erase(queue_.begin(), event);
  lv2_atom_forge_pop(&forge_, &frame);
}

Audio Instance::run(const Audio& input, std::size_t block) {
  const std::size_t frames = input[0].size();
  Audio output = in_place ? input : Audio();
  output.resize(outputs_.size(), Signal(frames, 1));
  // Of the exact size, so that a sanitizer sees any write past it.
  notify_ = std::vector<std::uint64_t>(notify_bytes / 8);
  if (owns_notify_) lilv_instance_connect_port(instance_, notify_index_, notify_.data());
  std::size_t start = 0;
  do {
    const std::size_t end = std::min(frames, start + block);
    for (std::size_t channel = 0; channel < inputs_.size(); ++channel) {
      const float* source = (in_place ? output : input).at(channel).data() + start;
      lilv_instance_connect_port(instance_, inputs_[channel], const_cast<float*>(source));
    }
    for (std::size_t channel = 0; channel < outputs_.size(); ++channel)
      lilv_instance_connect_port(instance_, outputs_[channel], output[channel].data() + start);
    fill_events(static_cast<std::int64_t>(start), static_cast<std::int64_t>(end), end == frames);
    first_atom(notify_) = {notify_bytes - 8, forge_.Chunk};
    const RealtimeGuard guard;
    lilv_instance_run(instance_, static_cast<std::uint32_t>(end - start));
    violations += guard.violations() - std::exchange(excused_, 0);
    collect_notifications(static_cast<std::int64_t>(start), static_cast<std::int64_t>(end));
    start = end;
  } while (start < frames);
  return output;
}

Signal Instance::run(const Signal& input, std::size_t block) {
  return run(Audio{input}, block)[0];
}

void Instance::collect_notifications(std::int64_t start, std::int64_t end) {
  if (first_atom(notify_).type != forge_.Sequence) return;
  if (first_atom(notify_).size > notify_bytes - 8) throw std::runtime_error("the notify port overflowed");
  std::int64_t frame = 0;
  LV2_ATOM_SEQUENCE_FOREACH(reinterpret_cast<LV2_Atom_Sequence*>(notify_.data()), event) {
    if (std::exchange(frame, event->time.frames) > event->time.frames)
      throw std::runtime_error("events are out of order");
    if (listener) listener(event->body);
    if (event->body.type == world_.number(LV2_MIDI__MidiEvent)) {
      if (event->body.size != 3 || start + frame >= end)
        throw std::runtime_error("a MIDI event is malformed");
      const auto* bytes = reinterpret_cast<const std::uint8_t*>(event + 1);
      midi.push_back({start + frame, {bytes[0], bytes[1], bytes[2]}});
    }
    if (event->body.type != forge_.Object) continue;
    const auto* object = reinterpret_cast<const LV2_Atom_Object*>(&event->body);
    ++received[world_.uri(object->body.otype)];
    const LV2_Atom_URID* property = nullptr;
    const LV2_Atom* value = nullptr;
    lv2_atom_object_get(object, world_.number(LV2_PATCH__property), &property,
                        world_.number(LV2_PATCH__value), &value, 0);
    if (property != nullptr && value != nullptr)
      announced[world_.uri(property->body)] = reinterpret_cast<const char*>(value + 1);
  }
}

LV2_Worker_Status Instance::schedule(std::uint32_t size, const void* data) {
  if (worker_is_full) return LV2_WORKER_ERR_NO_SPACE;
  const RealtimeGuard guard;
  {
    const std::lock_guard lock(work_mutex_);
    work_.emplace_back(static_cast<const char*>(data), static_cast<const char*>(data) + size);
  }
  excused_ += guard.violations();
  return LV2_WORKER_SUCCESS;
}

void Instance::work() {
  std::vector<std::vector<char>> jobs;
  {
    const std::lock_guard lock(work_mutex_);
    jobs.swap(work_);
  }
  const auto* worker = static_cast<const LV2_Worker_Interface*>(
      lilv_instance_get_extension_data(instance_, LV2_WORKER__interface));
  const auto respond = [](void*, std::uint32_t, const void*) { return LV2_WORKER_ERR_NO_SPACE; };
  for (const auto& job : jobs)
    worker->work(lilv_instance_get_handle(instance_), respond, nullptr,
                 static_cast<std::uint32_t>(job.size()), job.data());
}

void Instance::load(const char* property, const std::string& text) {
  send_text(property, text);
  run(Audio(inputs_.size()));
  work();
  run(Audio(inputs_.size()));
}

std::string Instance::save() {
  const auto get = [](const char* symbol, void* self, std::uint32_t* size,
                      std::uint32_t* type) -> const void* {
    auto& instance = *static_cast<Instance*>(self);
    *size = sizeof(float);
    *type = instance.forge_.Float;
    return &instance[symbol];
  };
  LilvState* state = lilv_state_new_from_instance(plugin_, instance_, &world_.map, nullptr, nullptr, nullptr,
                                                  nullptr, get, this, LV2_STATE_IS_POD, nullptr);
  char* text =
      lilv_state_to_string(world_.get(), &world_.map, &world_.unmap, state, "urn:test:state", nullptr);
  std::string turtle = text;
  lilv_free(text);
  lilv_state_free(state);
  return turtle;
}

void Instance::restore(const LilvState& state) {
  const auto set = [](const char* symbol, void* self, const void* value, std::uint32_t, std::uint32_t type) {
    auto& instance = *static_cast<Instance*>(self);
    if (type != instance.forge_.Float) throw std::runtime_error(std::string(symbol) + " is not a float");
    instance[symbol] = *static_cast<const float*>(value);
  };
  lilv_state_restore(&state, instance_, set, this, 0, nullptr);
}

void Instance::restore(const std::string& turtle) {
  const std::unique_ptr<LilvState, void (*)(LilvState*)> state(
      lilv_state_new_from_string(world_.get(), &world_.map, turtle.c_str()), lilv_state_free);
  if (!state) throw std::runtime_error("not a state: " + turtle);
  restore(*state);
}

const LV2_State_Interface& Instance::state_interface() const {
  return *static_cast<const LV2_State_Interface*>(
      lilv_instance_get_extension_data(instance_, LV2_STATE__interface));
}

void Instance::save_into(Store& store) {
  const auto put = [](void* to, LV2_URID key, const void* value, std::size_t size, LV2_URID type,
                      std::uint32_t) {
    if (size == 0) return LV2_STATE_ERR_NO_PROPERTY;
    (*static_cast<Store*>(to))[key] = {type, {static_cast<const char*>(value), size}};
    return LV2_STATE_SUCCESS;
  };
  if (state_interface().save(lilv_instance_get_handle(instance_), put, &store, LV2_STATE_IS_POD, nullptr) !=
      0)
    throw std::runtime_error("the plugin could not save");
}

void Instance::restore(const Store& store) {
  const auto get = [](void* from, LV2_URID key, std::size_t* size, LV2_URID* type,
                      std::uint32_t*) -> const void* {
    const Store& stored = *static_cast<const Store*>(from);
    if (!stored.contains(key)) return nullptr;
    *type = stored.at(key).first;
    *size = stored.at(key).second.size();
    return stored.at(key).second.data();
  };
  state_interface().restore(lilv_instance_get_handle(instance_), get, const_cast<Store*>(&store), 0, nullptr);
}

double tuned_note(Instance& instance, double sung_note, std::size_t block) {
  return steady_note(part(instance.run(sing(sung_note, 0.5), block), 0.3, 0.48));
}

}  // namespace pitchwell::test
