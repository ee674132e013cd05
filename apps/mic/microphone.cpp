#include "apps/mic/microphone.h"

#include <utility>

#include "apps/mic/names.h"
#include "dsp/error.h"
#include "dsp/text/text.h"

namespace pitchwell::mic {
namespace {

using namespace std::chrono_literals;

constexpr const char* no_pipewire = "PipeWire is not running";

std::string shown(std::string_view name) {
  return '"' + printable(name, 200) + '"';
}

}  // namespace

Microphone::Microphone(Client& client, MicrophoneSetup setup, Log tell)
    : client_(client), setup_(std::move(setup)), tell_(std::move(tell)) {
  voice_.set(setup_.choices);
}

void Microphone::tend() {
  if (!connection_ && Clock::now() >= next_attempt_) connect();
  client_.wait(100ms);
  control_.serve([this](const std::string& request) { return answer(request); });
  if (!connection_ || !nodes_) return;
  if (connection_->is_lost()) return disconnect(no_pipewire);
  if (nodes_->has_ended()) return disconnect("PipeWire has ended the microphone");

  if (connection_->take_change()) link();
  if (!voice_.follow_rate() && nodes_->force_usual_rate())
    tell_("PipeWire runs at a rate that cannot be tuned, and is asked for 48000 Hz");
  nodes_->report_latency(latency_frames(setup_.choices.settings.mode(), voice_.rate_hz()));
  const std::uint64_t cycles = voice_.cycles();
  if (std::exchange(cycles_, cycles) != cycles) last_cycle_ = Clock::now();
}

void Microphone::connect() {
  try {
    Connection& connection = connection_.emplace(client_);
    nodes_.emplace(connection, voice_, setup_.buffer_frames, !setup_.always_listens);
  } catch (const Error& error) {
    disconnect(connection_ ? error.what() : no_pipewire);
  }
}

void Microphone::disconnect(const std::string& cause) {
  nodes_.reset();
  connection_.reset();
  next_attempt_ = Clock::now() + 250ms;
  voice_.release_keys();
  has_source_ = false;
  tell_news(source_news_, cause + "; the microphone will come back when it can");
}

void Microphone::link() {
  if (!connection_ || !nodes_) return;
  const Graph& graph = connection_->graph();
  const auto inputs = graph.ports_of(nodes_->listening_id(), PortKind::audio_in);
  const auto midi_inputs = graph.ports_of(nodes_->listening_id(), PortKind::midi_in);
  const auto outputs = graph.ports_of(nodes_->listening_id(), PortKind::audio_out);
  if (inputs.empty() || midi_inputs.empty() || outputs.empty()) return;

  Links links;
  if (const Node* source = choose_source(graph)) {
    for (const Port* port : graph.ports_of(source->id, PortKind::audio_out))
      links.insert({port->id, inputs[0]->id, !setup_.always_listens});
  }
  nodes_->set_input_channels(links.size());
  if (!setup_.midi_source.empty()) link_midi(graph, midi_inputs[0]->id, links);
  if (setup_.monitor) link_monitor(graph, outputs[0]->id, links);
  connection_->keep_links(links);
  nodes_->repeat_latency();
}

const Node* Microphone::choose_source(const Graph& graph) {
  const bool is_chosen = !setup_.source.empty();
  // Once found it goes by its name alone, because another device may have the same description.
  const Node* source = !is_chosen             ? graph.default_source(source_name_)
                       : source_name_.empty() ? graph.find_source(setup_.source)
                                              : graph.find_node(source_name_);
  has_source_ = source != nullptr;
  if (source == nullptr) {
    tell_news(source_news_,
              is_chosen ? "the microphone " + shown(setup_.source) + " is not there; silent until it is"
                        : "PipeWire has no microphone to listen to; silent until it has");
    return nullptr;
  }
  source_name_ = source->name;
  tell_news(source_news_,
            "listening to " + shown(source->description.empty() ? source->name : source->description));
  return source;
}

void Microphone::link_midi(const Graph& graph, Id input, Links& links) {
  const auto sources = graph.midi_sources(setup_.midi_source);
  for (const Port* port : sources) links.insert({port->id, input, true});
  if (sources.size() < std::exchange(midi_sources_, sources.size())) voice_.release_keys();
  tell_news(midi_news_, sources.empty()
                            ? "no MIDI output is called " + shown(setup_.midi_source) + "; waiting for one"
                            : "taking MIDI from " + shown(sources[0]->alias));
}

void Microphone::link_monitor(const Graph& graph, Id output, Links& links) {
  const Node* sink = graph.find_node(graph.default_sink_name);
  if (sink == nullptr) return;
  // The first two are left and right.
  for (const Port* port : graph.ports_of(sink->id, PortKind::audio_in)) {
    if (port->index < 2) links.insert({output, port->id, false});
  }
}

bool Microphone::is_present() const {
  return connection_ && connection_->graph().find_node(microphone_node) != nullptr;
}

Status Microphone::status() const {
  const bool is_running = Clock::now() - last_cycle_ < 1s;
  const State state = !connection_   ? State::no_pipewire
                      : !has_source_ ? State::no_source
                      : is_running   ? State::on
                                     : State::idle;
  return {.state = state,
          .source = has_source_ ? source_name_ : setup_.source,
          .monitor = setup_.monitor,
          .rate_hz = voice_.rate_hz(),
          .reading = state == State::on ? voice_.reading() : Voice::Reading{},
          .choices = setup_.choices};
}

std::string Microphone::answer(const std::string& request) {
  try {
    Status wanted = status();
    read_change(request).apply_to(wanted);
    voice_.set(wanted.choices);
    setup_.choices = wanted.choices;
    if (std::exchange(setup_.monitor, wanted.monitor) != wanted.monitor) link();
    return write_status(wanted);
  } catch (const Error& error) {
    return write_refusal(error.what());
  }
}

void Microphone::tell_news(std::string& last, const std::string& line) const {
  if (std::exchange(last, line) != line) tell_(line);
}

}  // namespace pitchwell::mic
