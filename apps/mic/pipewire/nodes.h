#pragma once

#include <spa/param/latency-utils.h>

#include <atomic>
#include <vector>

#include "apps/mic/pipewire/connection.h"
#include "apps/mic/voice.h"

namespace pitchwell::mic {

/// The microphone's two nodes. The listening one has plain ports, which the session manager never links or
/// moves: audio in, MIDI in, and the tuned voice out. It runs the Voice, and then in the same cycle sets off
/// the other, which is what programs record from.
class Nodes {
 public:
  /// If `is_passive`, a link to the input does not keep the real microphone open. Throws Error.
  Nodes(Connection& connection, Voice& voice, int buffer_frames, bool is_passive);
  Nodes(const Nodes&) = delete;
  Nodes& operator=(const Nodes&) = delete;

  /// No object's, until the daemon has answered.
  Id listening_id() const noexcept { return pw_filter_get_node_id(filter_.get()); }
  /// Whether the daemon has ended either node.
  bool has_ended() const noexcept;

  /// PipeWire adds up the channels that are linked to the input. This makes that their mean.
  void set_input_channels(std::size_t count) noexcept;
  /// Tells PipeWire, if it or the real microphone's has changed.
  void report_latency(int frames);
  /// Makes the next report go out anyway: a port that the session manager sets up later starts without it.
  void repeat_latency() noexcept { reported_frames_ = -1; }
  /// Holds PipeWire to the usual rate while the microphone runs. False if it had been asked already.
  bool force_usual_rate();

 private:
  void make_source(pw_core* core);
  void make_filter(pw_core* core, int buffer_frames, bool is_passive);
  void* add_port(pw_direction direction, const char* name, const char* format, bool is_passive);
  void hear_latency(const spa_pod* parameter) noexcept;

  // Audio thread.
  void listen(const spa_io_clock& clock) noexcept;
  std::size_t play_midi(const spa_data& events) noexcept;
  void supply() noexcept;

  Voice& voice_;
  std::vector<float> samples_;
  /// This cycle's part of samples_.
  std::span<float> cycle_;
  std::atomic<float> input_gain_ = 1;
  std::atomic<bool> is_supplying_ = false;

  spa_latency_info input_latency_{};
  int reported_frames_ = -1;
  bool forces_rate_ = false;

  // The audio thread calls through the hooks, so they stay until their objects have gone.
  spa_hook source_hook_{};
  spa_hook filter_hook_{};
  void* input_port_ = nullptr;
  void* midi_port_ = nullptr;
  void* monitor_port_ = nullptr;
  Handle<pw_stream, pw_stream_destroy> source_;
  /// Last, because it uses source_ until it goes.
  Handle<pw_filter, pw_filter_destroy> filter_;
};

}  // namespace pitchwell::mic
