#pragma once

#include <lilv/lilv.h>
#include <lv2/atom/forge.h>
#include <lv2/log/log.h>
#include <lv2/state/state.h>
#include <lv2/worker/worker.h>

#include <array>
#include <cstdint>
#include <functional>
#include <map>
#include <memory>
#include <mutex>
#include <string>
#include <vector>

#include "tests/support/signals.h"

// A small LV2 host. It knows the plugins only through lilv and the built bundle, as any other host does.

namespace pitchwell::test {

inline constexpr const char* mono_uri = "urn:pitchwell:mono";
inline constexpr const char* stereo_uri = "urn:pitchwell:stereo";
inline constexpr const char* harmony_uri = "urn:pitchwell:harmony";
inline constexpr const char* listener_uri = "urn:pitchwell:listener";
inline constexpr const char* mono_listener_uri = "urn:pitchwell:listener-mono";
inline constexpr const char* scala_uri = "urn:pitchwell:scala-file";
inline constexpr const char* keymap_uri = "urn:pitchwell:keymap-file";
inline constexpr const char* notes_uri = "urn:pitchwell:notes";
inline constexpr const char* error_uri = "urn:pitchwell:error";

/// The folder that holds the built bundles.
std::string built_bundles();

/// For one thread at a time, except for the URID map.
class World {
 public:
  explicit World(const std::string& bundle = built_bundles() + "/pitchwell.lv2");
  ~World();
  World(const World&) = delete;
  World& operator=(const World&) = delete;

  LilvWorld* get() const { return world_; }
  /// Owned by the world.
  const LilvNode* node(const std::string& uri);
  /// Throws if there is none.
  const LilvPlugin* plugin(const std::string& uri);
  LV2_URID number(const char* uri);
  const char* uri(LV2_URID number);

  LV2_URID_Map map;
  LV2_URID_Unmap unmap;

 private:
  LilvWorld* world_;
  std::map<std::string, LilvNode*> nodes_;
  std::mutex mutex_;
  std::map<std::string, LV2_URID> numbers_;
};

/// The type and the bytes for each key of a state.
using Store = std::map<LV2_URID, std::pair<LV2_URID, std::string>>;

enum class Features { none, map_only, all };

class Instance {
 public:
  /// Activated, with every control at its default. Throws if the plugin does not instantiate.
  explicit Instance(World& world, const char* uri = mono_uri, Features features = Features::all,
                    double rate_hz = usual_rate_hz);
  ~Instance();
  Instance(const Instance&) = delete;
  Instance& operator=(const Instance&) = delete;

  /// A control port's value.
  float& operator[](const std::string& symbol) { return values_.at(index(symbol)); }
  void connect(const std::string& symbol, void* data);
  void restart();

  // Each queues an event for the next run(); `frame` counts from the start of that.
  void send_midi(std::int64_t frame, const std::vector<std::uint8_t>& bytes);
  void send_text(const char* property, const std::string& text);
  void send_object(const char* type);
  void send_bytes(const char* type, const std::vector<std::uint8_t>& bytes, std::int64_t frame = 0);

  Audio run(const Audio& input, std::size_t block = 256);
  Signal run(const Signal& input, std::size_t block = 256);
  /// Does the work that was scheduled. It may be on another thread than run().
  void work();
  /// Sends a text setting, lets the worker load it, and collects the answer.
  void load(const char* property, const std::string& text);

  /// The ports and the state, as Turtle.
  std::string save();
  void restore(const std::string& turtle);
  void restore(const LilvState& state);
  /// Saves as Carla does, into a store that replaces and adds keys and never drops one.
  void save_into(Store& store);
  void restore(const Store& store);

  bool in_place = false;
  bool worker_is_full = false;
  std::uint32_t notify_bytes = 16384;
  /// Allocations and locks within the plugin's run().
  long violations = 0;
  /// The last value that the plugin announced for each property.
  std::map<std::string, std::string> announced;
  /// How many objects of each type the plugin has sent.
  std::map<std::string, int> received;
  /// The MIDI that it has sent, with frames from the start of each run().
  std::vector<std::pair<std::int64_t, std::array<std::uint8_t, 3>>> midi;
  /// Sees every atom that the plugin sends.
  std::function<void(const LV2_Atom&)> listener;
  std::string log;

 private:
  struct Event {
    std::int64_t frame;
    LV2_URID type;
    std::vector<std::uint8_t> body;
  };

  std::uint32_t index(const std::string& symbol) const;
  const LV2_State_Interface& state_interface() const;
  void connect_ports();
  void fill_events(std::int64_t start, std::int64_t end, bool is_last);
  void collect_notifications(std::int64_t start, std::int64_t end);
  LV2_Worker_Status schedule(std::uint32_t size, const void* data);

  World& world_;
  const LilvPlugin* plugin_;
  LilvInstance* instance_ = nullptr;
  LV2_Worker_Schedule worker_;
  LV2_Log_Log log_;
  LV2_Atom_Forge forge_{};
  std::vector<float> values_;
  std::vector<std::uint32_t> inputs_;
  std::vector<std::uint32_t> outputs_;
  std::vector<Event> queue_;
  /// Used from the second element on, which is as badly aligned as in jalv.
  std::vector<std::uint32_t> events_ = std::vector<std::uint32_t>(65536);
  std::vector<std::uint64_t> notify_;
  std::uint32_t notify_index_ = 0;
  bool owns_notify_ = false;
  /// What the host's own schedule() did, which is not the plugin's fault.
  long excused_ = 0;
  std::mutex work_mutex_;
  std::vector<std::vector<char>> work_;
};

/// A file in a folder of its own, both gone at the end of the scope.
class TemporaryFile {
 public:
  TemporaryFile(const std::string& name, const std::string& contents);
  ~TemporaryFile();
  TemporaryFile(const TemporaryFile&) = delete;
  TemporaryFile& operator=(const TemporaryFile&) = delete;

  const std::string& path() const { return path_; }

 private:
  std::string folder_;
  std::string path_;
};

/// Five equal steps to the octave, so from C3 its notes are 48, 50.4, 52.8, 55.2 and 57.6.
inline constexpr const char* five_step_scala = "Five equal steps\n5\n240.0\n480.0\n720.0\n960.0\n2/1\n";
/// The value of the `scale` port that plays the Scala file.
inline constexpr float scala_scale = 15;

/// The note that comes out once `sung_note` has been held for a while.
double tuned_note(Instance& instance, double sung_note, std::size_t block = 256);

}  // namespace pitchwell::test
