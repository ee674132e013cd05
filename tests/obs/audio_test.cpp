// The filter's sound and timing, through libobs.
#include <gtest/gtest.h>

#include <algorithm>
#include <atomic>
#include <future>
#include <thread>

#include "dsp/corrector.h"
#include "tests/obs/rig.h"
#include "tests/support/measure.h"

namespace pitchwell::test {
namespace {

const auto modes = info(Parameter::mode).choices;

/// Switched off, the core's output is its input, which shows the timing to the frame.
std::string dry_in(std::size_t mode) {
  return R"({"enabled": false, "mode": ")" + std::string(modes[mode]) + "\"}";
}

/// Rises by one step a frame, so that each sample tells where it came from.
Signal ramp(std::size_t frames) {
  Signal signal(frames);
  for (std::size_t frame = 0; frame < frames; ++frame)
    signal[frame] = static_cast<float>(frame + 1) / (1 << 21);
  return signal;
}

double frame_of(float sample) {
  return sample * (1 << 21) - 1;
}

TEST(ObsAudio, EveryChannelOfEveryLayoutIsTunedAndKeepsItsPlace) {
  for (const speaker_layout speakers : {SPEAKERS_MONO, SPEAKERS_STEREO, SPEAKERS_2POINT1, SPEAKERS_4POINT0,
                                        SPEAKERS_4POINT1, SPEAKERS_5POINT1, SPEAKERS_7POINT1}) {
    const std::uint32_t rate_hz = speakers == SPEAKERS_STEREO ? 44100 : 48000;
    Rig rig(R"({"root": "a", "scale": "minor"})", speakers, rate_hz);
    const Signal voice = sing(58.3, 0.5, {.rate_hz = static_cast<double>(rate_hz)});
    Audio input;
    for (std::uint32_t channel = 0; channel < get_audio_channels(speakers); ++channel)
      input.push_back(scaled(voice, 1.0 / (channel + 1)));
    const Audio output = rig.run(input);
    for (std::size_t channel = 0; channel < input.size(); ++channel) {
      const Signal held = part(output[channel], 0.3, 0.45, rate_hz);
      EXPECT_NEAR(steady_note(held, rate_hz), 59, 0.02) << speakers << ' ' << channel;
      EXPECT_NEAR(level_db(held), level_db(input[channel]), 1) << speakers << ' ' << channel;
    }
  }
}

TEST(ObsAudio, EachSampleKeepsItsTimeInEveryModeAndPacketSize) {
  const Audio input{ramp(48000)};
  for (std::size_t mode = 0; mode < modes.size(); ++mode) {
    for (const std::size_t frames : {48, 1200, 6000}) {
      Rig rig(dry_in(mode));
      const std::uint64_t start_ns = rig.now_ns;
      for (std::size_t first = 0; first < 48000; first += frames) rig.push(input, first, frames);
      const Rig::Packet& last = rig.packets.back();
      const double stamped_frame = static_cast<double>(last.timestamp_ns - start_ns) * 48e-6;
      EXPECT_NEAR(frame_of(last.audio[0].back()), stamped_frame + static_cast<double>(frames) - 1, 0.1)
          << modes[mode];
      EXPECT_EQ(frame_of(last.audio[0].back()), 47999 - latency_frames(static_cast<Mode>(mode), 48000));
    }
  }
}

TEST(ObsAudio, InLiveModeASoundLosesNothingOfItsStart) {
  Rig rig(dry_in(0));
  const std::uint64_t start_ns = rig.now_ns;
  EXPECT_EQ(frame_of(rig.run({ramp(4800)})[0][0]), 0);
  EXPECT_EQ(rig.packets[0].timestamp_ns, start_ns);
}

TEST(ObsAudio, AChangeOfModeDoesNotClick) {
  Rig rig;
  const Audio input{sing(57.3, 1.0 * static_cast<double>(modes.size()) + 1)};
  for (std::size_t first = 0; first < input[0].size(); first += Rig::packet_frames) {
    if (first % 48000 == 24000)
      rig.update(R"({"mode": ")" + std::string(modes[(first / 48000 + 1) % modes.size()]) + "\"}");
    rig.push(input, first, Rig::packet_frames);
  }
  std::vector<Signal> parts;
  parts.reserve(rig.packets.size());
  for (const Rig::Packet& packet : rig.packets) parts.push_back(packet.audio[0]);
  EXPECT_LT(click_db(joined(parts)), -60);
}

TEST(ObsAudio, NothingOldComesOutAfterItWasHiddenOrItsSourceStopped) {
  Rig rig(dry_in(1));
  rig.run({noise(0.1, 0.2)});
  obs_source_set_enabled(rig.filter, false);
  rig.run({silence(1.5)});
  obs_source_set_enabled(rig.filter, true);
  EXPECT_EQ(peak(rig.run({silence(0.2)})[0]), 0);
}

TEST(ObsAudio, SettingsChangeFromAnotherThreadWhileItRuns) {
  Rig rig;
  std::atomic<bool> is_done = false;
  std::thread changer([&] {
    for (int count = 0; !is_done; ++count)
      rig.update(count % 2 != 0 ? R"({"notes": "G", "gain": 3})" : R"({"notes": "C4 A3", "gain": 0})");
  });
  EXPECT_LT(peak(rig.run({sing(57.3, 2)})[0]), 1);
  is_done = true;
  changer.join();
  rig.update(R"({"notes": "B"})");
  EXPECT_NEAR(rig.tuned_note(57.3), 59, 0.02);
}

const std::size_t longest_latency_frames = [] {
  int longest = 0;
  for (std::size_t mode = 0; mode < modes.size(); ++mode)
    longest = std::max(longest, latency_frames(static_cast<Mode>(mode), 48000));
  return static_cast<std::size_t>(longest);
}();
/// Half a second, and room for the gap on either side.
const std::size_t turn_frames = (20 + 2 * longest_latency_frames / Rig::packet_frames) * Rig::packet_frames;

/// Feeds a source from OBS's own audio thread, each packet as soon as a microphone would have it, and keeps
/// the mix. So the mixer goes hungry just where it would on air, however busy the machine is.
class OnAir {
 public:
  /// The mode changes to the next of `turns` every turn_frames.
  explicit OnAir(std::vector<std::size_t> turns, bool has_low_latency_buffering = false)
      : turns_(std::move(turns)),
        input_{ramp((turns_.size() + 2) * turn_frames)},
        rig_(dry_in(turns_[0]), SPEAKERS_MONO, 48000, has_low_latency_buffering) {
    obs_source_info kind{};
    kind.id = "test-clock";
    kind.output_flags = OBS_SOURCE_AUDIO;
    kind.get_name = [](void*) { return "Clock"; };
    kind.create = [](obs_data_t* data, obs_source_t*) {
      return reinterpret_cast<void*>(obs_data_get_int(data, "self"));
    };
    kind.destroy = [](void*) {};
    kind.audio_mix = [](void* self, std::uint64_t*, audio_output_data*, std::size_t, std::size_t) {
      static_cast<OnAir*>(self)->tick();
      return false;
    };
    if (obs_source_get_display_name(kind.id) == nullptr) obs_register_source(&kind);
    const OBSDataAutoRelease data = obs_data_create();
    obs_data_set_int(data, "self", reinterpret_cast<std::intptr_t>(this));
    const OBSSourceAutoRelease clock = obs_source_create("test-clock", "Clock", data, nullptr);
    // In this order, so that packets come before the mixer looks at the source.
    obs_set_output_source(0, clock);
    obs_set_output_source(1, rig_.source);
    const auto hear = [](void* self, std::size_t, audio_data* audio) {
      static_cast<OnAir*>(self)->keep(*audio);
    };
    audio_output_connect(obs_get_audio(), 0, nullptr, hear, this);
    is_whole_.get_future().wait();
    audio_output_disconnect(obs_get_audio(), 0, hear, this);
    for (const std::uint32_t channel : {0, 1}) obs_set_output_source(channel, nullptr);
  }

  bool warns_of_lateness() const {
    obs_properties_t* properties = obs_source_properties(rig_.filter);
    const bool warns = obs_property_visible(obs_properties_get(properties, "lateness"));
    obs_properties_destroy(properties);
    return warns;
  }

  /// From the time of the input's first frame on.
  Signal mix;

 private:
  bool is_done() const { return mix.size() >= turns_.size() * turn_frames; }

  void tick() {
    if (mix.empty() || is_done()) return;
    for (due_ += AUDIO_OUTPUT_FRAMES; pushed_ + Rig::packet_frames <= std::min(due_, input_[0].size());
         pushed_ += Rig::packet_frames) {
      if (pushed_ % turn_frames == 0 && pushed_ / turn_frames < turns_.size())
        rig_.update(dry_in(turns_[pushed_ / turn_frames]));
      rig_.push(input_, pushed_, Rig::packet_frames);
    }
  }

  void keep(const audio_data& audio) {
    if (is_done()) return;
    if (mix.empty()) rig_.now_ns = audio.timestamp;
    // Without video, libobs 30 goes through each turn but adds no source to the result. This is what it would
    // add.
    obs_source_audio_mix share{};
    obs_source_get_audio_mix(rig_.source, &share);
    const bool is_due =
        obs_source_get_audio_timestamp(rig_.source) < audio.timestamp + rig_.duration_ns(audio.frames + 1);
    const bool is_heard = is_due && !obs_source_audio_pending(rig_.source);
    const Signal nothing(audio.frames);
    const float* samples = is_heard ? share.output[0].data[0] : nothing.data();
    mix.insert(mix.end(), samples, samples + audio.frames);
    if (is_done()) is_whole_.set_value();
  }

  std::vector<std::size_t> turns_;
  Audio input_;
  std::promise<void> is_whole_;
  /// The mix that sets the time has passed before the first packet comes.
  std::size_t due_ = AUDIO_OUTPUT_FRAMES;
  std::size_t pushed_ = 0;
  Rig rig_;
};

void expect_in_time(const std::vector<std::size_t>& turns) {
  const OnAir air(turns);
  const Signal& mix = air.mix;
  EXPECT_FALSE(air.warns_of_lateness());
  // A source that starts in live mode is left to OBS, which can put any source one of its turns late.
  for (std::size_t turn = turns[0] == 0 ? 1 : 0; turn < turns.size(); ++turn) {
    double worst_frames = 0;
    const std::size_t end = (turn + 1) * turn_frames - longest_latency_frames - 1000;
    for (std::size_t frame = turn * turn_frames + longest_latency_frames + 7200; frame < end; ++frame)
      worst_frames = std::max(worst_frames, std::abs(frame_of(mix[frame]) - static_cast<double>(frame)));
    EXPECT_LE(worst_frames, 2) << "turn " << turn << ": " << modes[turns[turn]];
  }
}

TEST(ObsMixer, TheVoiceStaysInTimeThroughChangesOfMode) {
  std::vector<std::size_t> turns;
  for (std::size_t mode = 0; mode < modes.size(); ++mode) turns.push_back(mode);
  turns.insert(turns.end(), {1, 0});
  expect_in_time(turns);
}

TEST(ObsMixer, WithLowLatencyBufferingTheVoiceIsLateRatherThanLost) {
  const OnAir air(std::vector<std::size_t>(1 + 3 * 48000 / turn_frames, 1), true);
  const auto last = static_cast<double>(air.mix.size() - 1);
  EXPECT_NEAR(frame_of(air.mix.back()), last - latency_frames(Mode::studio, 48000), 3 * AUDIO_OUTPUT_FRAMES);
  EXPECT_TRUE(air.warns_of_lateness());
}

TEST(ObsMixer, ItIsInTimeFromTheStartInEveryMode) {
  for (std::size_t mode = 1; mode < modes.size(); ++mode) expect_in_time({mode});
}

}  // namespace
}  // namespace pitchwell::test
