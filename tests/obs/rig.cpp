#include "tests/obs/rig.h"

#include <gtest/gtest.h>
#include <util/platform.h>

#include <filesystem>
#include <optional>

#include "tests/support/measure.h"
#include "tests/support/realtime_guard.h"

namespace pitchwell::test {
namespace {

Rig* current_rig = nullptr;
std::optional<RealtimeGuard> guard;

/// Filters that go on either side of ours, so that the guard sees nothing else.
template <bool is_before>
obs_audio_data* watch(void*, obs_audio_data* audio) {
  if (is_before) guard.emplace();
  if (!is_before && guard) current_rig->violations += guard->violations();
  return audio;
}

void add_kind(const char* id, decltype(obs_source_info::filter_audio) filter_audio) {
  obs_source_info kind{};
  kind.id = id;
  kind.type = filter_audio != nullptr ? OBS_SOURCE_TYPE_FILTER : OBS_SOURCE_TYPE_INPUT;
  kind.output_flags = OBS_SOURCE_AUDIO;
  kind.get_name = [](void*) { return "Test"; };
  kind.create = [](obs_data_t*, obs_source_t* source) -> void* { return source; };
  kind.destroy = [](void*) {};
  kind.filter_audio = filter_audio;
  obs_register_source(&kind);
}

class Libobs : public testing::Environment {
  void SetUp() override {
    const auto log = [](int level, const char* form, va_list values, void*) {
      if (level <= LOG_WARNING && std::vfprintf(stderr, form, values) > 0) std::fputc('\n', stderr);
    };
    base_set_log_handler(log, nullptr);
    ASSERT_TRUE(obs_startup("en-US", nullptr, nullptr)) << "libobs needs a display";
    const std::string path =
        std::filesystem::read_symlink("/proc/self/exe").parent_path() / "../../obs/pitchwell.so";
    obs_module_t* module = nullptr;
    ASSERT_EQ(obs_open_module(&module, path.c_str(), ""), MODULE_SUCCESS);
    ASSERT_TRUE(obs_init_module(module));
    add_kind("test-input", nullptr);
    add_kind("test-before", watch<true>);
    add_kind("test-after", watch<false>);
  }

  void TearDown() override {
    obs_shutdown();
    EXPECT_EQ(bnum_allocs(), 0) << "libobs's memory has leaked";
  }
};
const testing::Environment* const libobs = testing::AddGlobalTestEnvironment(new Libobs);

}  // namespace

Rig::Rig(const std::string& settings, speaker_layout speakers, std::uint32_t rate_hz,
         bool has_low_latency_buffering)
    : speakers_(speakers), rate_hz_(rate_hz) {
  const obs_audio_info2 format{rate_hz, speakers, has_low_latency_buffering ? 20U : 0U,
                               has_low_latency_buffering};
  if (!obs_reset_audio2(&format)) throw std::runtime_error("libobs refuses the format");
  current_rig = this;
  now_ns = os_gettime_ns();
  source = obs_source_create("test-input", "Mic", nullptr, nullptr);
  const OBSDataAutoRelease data = obs_data_create_from_json(settings.c_str());
  filter = obs_source_create("pitchwell", "Pitchwell", data, nullptr);
  const OBSSourceAutoRelease before = obs_source_create("test-before", "Before", nullptr, nullptr);
  const OBSSourceAutoRelease after = obs_source_create("test-after", "After", nullptr, nullptr);
  for (obs_source_t* each : {before.Get(), filter.Get(), after.Get()}) obs_source_filter_add(source, each);
  listen();
}

Rig::~Rig() {
  EXPECT_EQ(violations, 0);
  release();
}

void Rig::release() {
  filter = nullptr;
  source = nullptr;
  // Without video, libobs has no call that waits for its thread of destruction.
  obs_queue_task(
      OBS_TASK_DESTROY, [](void*) {}, nullptr, true);
}

void Rig::listen() {
  const auto collect = [](void* self, obs_source_t*, const audio_data* audio, bool) {
    Rig& rig = *static_cast<Rig*>(self);
    Packet& packet = rig.packets.emplace_back(Packet{audio->timestamp, {}});
    for (std::uint32_t channel = 0; channel < get_audio_channels(rig.speakers_); ++channel) {
      const auto* samples = reinterpret_cast<const float*>(audio->data[channel]);
      packet.audio.emplace_back(samples, samples + audio->frames);
    }
  };
  obs_source_add_audio_capture_callback(source, collect, this);
}

void Rig::update(const std::string& settings) const {
  const OBSDataAutoRelease data = obs_data_create_from_json(settings.c_str());
  ASSERT_NE(data.Get(), nullptr) << settings;
  obs_source_update(filter, data);
}

std::string Rig::text(const char* name) const {
  const OBSDataAutoRelease data = obs_source_get_settings(filter);
  return obs_data_get_string(data, name);
}

void Rig::restart() {
  const std::string saved = obs_data_get_json(OBSDataAutoRelease(obs_save_source(source)));
  release();
  source = obs_load_source(OBSDataAutoRelease(obs_data_create_from_json(saved.c_str())));
  filter = obs_source_get_filter_by_name(source, "Pitchwell");
  listen();
}

void Rig::push(const Audio& input, std::size_t first, std::size_t frames) {
  obs_source_audio audio{};
  for (std::size_t channel = 0; channel < input.size(); ++channel)
    audio.data[channel] = reinterpret_cast<const std::uint8_t*>(&input[channel][first]);
  audio.frames = static_cast<std::uint32_t>(frames);
  audio.speakers = speakers_;
  audio.format = AUDIO_FORMAT_FLOAT_PLANAR;
  audio.samples_per_sec = rate_hz_;
  audio.timestamp = now_ns;
  obs_source_output_audio(source, &audio);
  now_ns += duration_ns(frames);
}

Audio Rig::run(const Audio& input) {
  packets.clear();
  for (std::size_t first = 0; first < input[0].size(); first += packet_frames)
    push(input, first, std::min(packet_frames, input[0].size() - first));
  Audio output(input.size());
  for (const Packet& packet : packets) {
    for (std::size_t channel = 0; channel < output.size(); ++channel)
      output[channel].insert(output[channel].end(), packet.audio[channel].begin(),
                             packet.audio[channel].end());
  }
  return output;
}

double Rig::tuned_note(double sung_note) {
  return steady_note(part(run({sing(sung_note, 0.7)})[0], 0.5, 0.68));
}

}  // namespace pitchwell::test
