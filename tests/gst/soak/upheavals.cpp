#include <glib/gstdio.h>
#include <gst/app/gstappsink.h>

#include <algorithm>
#include <atomic>
#include <cmath>
#include <cstdio>
#include <random>
#include <utility>

#include "tests/gst/harness.h"
#include "tests/gst/soak/soak.h"
#include "tests/support/measure.h"

namespace pitchwell::test {
namespace {

constexpr GstClockTime patience = 120 * GST_SECOND;
constexpr int take_seconds = 12;
constexpr double heard_seconds = 0.4;

/// The median passes over the crossfade of a mode change, where the phase moves.
double median_note(SignalView signal, int rate_hz) {
  std::vector<double> notes;
  for (const PitchPoint& point : pitch_track(signal, rate_hz, 0.04))
    notes.push_back(std::isnan(point.note) ? 0 : point.note);
  std::sort(notes.begin(), notes.end());
  return notes.at(notes.size() / 2);
}

/// A take of one sharp note, played through both audio elements to a sink that is read by hand.
class Player {
 public:
  Player()
      : pipeline_(make_element(
            "filesrc name=file ! rawaudioparse name=parser pcm-format=f32le num-channels=1 sample-rate=48000 "
            "! audioconvert ! audioresample ! capsfilter name=format ! pitchwell name=tuner retune=0 "
            "! pitchwelldetect ! audioconvert ! appsink name=sink sync=false max-buffers=1 "
            "caps=audio/x-raw,channels=1,format=" GST_AUDIO_NE(F32))),
        sink_(child("sink")) {
    const Signal take = sing(57.3, take_seconds);
    g_close(g_file_open_tmp("pitchwell-soak-XXXXXX", &path_, nullptr), nullptr);
    require(g_file_set_contents(path_, reinterpret_cast<const char*>(take.data()),
                                static_cast<gssize>(take.size() * sizeof(float)), nullptr),
            "the take cannot be written");
    g_object_set(child("file").get(), "location", path_, nullptr);
    g_autoptr(GstPad) pad = gst_element_get_static_pad(child("parser").get(), "src");
    gst_pad_add_probe(pad, GST_PAD_PROBE_TYPE_BUFFER, change_caps, this, nullptr);
  }

  ~Player() {
    gst_element_set_state(pipeline_.get(), GST_STATE_NULL);
    g_unlink(path_);
    g_free(path_);
    if (next_caps_) gst_caps_unref(next_caps_);
  }

  Player(const Player&) = delete;
  Player& operator=(const Player&) = delete;

  void set(const char* element, const char* property, const std::string& value) const {
    gst_util_set_object_arg(G_OBJECT(child(element).get()), property, value.c_str());
  }

  void pass_through(GstState state) {
    go_to(state);
    if (state == GST_STATE_READY) {
      // Short of NULL, appsink keeps what it had queued.
      while (GstSample* stale = gst_app_sink_try_pull_sample(GST_APP_SINK(sink_.get()), 0))
        gst_sample_unref(stale);
    }
    go_to(GST_STATE_PLAYING);
    if (state < GST_STATE_PAUSED) position_ = 0;
  }

  void seek(GstClockTime time) {
    const auto flags = static_cast<GstSeekFlags>(GST_SEEK_FLAG_FLUSH | GST_SEEK_FLAG_ACCURATE);
    require(gst_element_seek_simple(pipeline_.get(), GST_FORMAT_TIME, flags, static_cast<gint64>(time)),
            "the seek was refused");
    go_to(GST_STATE_PLAYING);
    position_ = time;
  }

  void set_format(int rate_hz, int channels, const char* format) {
    rate_hz_ = rate_hz;
    GstCaps* caps = gst_caps_new_simple("audio/x-raw", "rate", G_TYPE_INT, rate_hz, "channels", G_TYPE_INT,
                                        channels, "format", G_TYPE_STRING, format, nullptr);
    if (GstCaps* unused = next_caps_.exchange(caps)) gst_caps_unref(unused);
  }

  void stop() const { go_to(GST_STATE_NULL); }

  /// The next stretch must carry on in time and, once it has the rate that was asked for, be in tune.
  void check_output() {
    Signal heard;
    int rate_hz = 0;
    while (rate_hz != rate_hz_ || static_cast<double>(heard.size()) < heard_seconds * rate_hz) {
      g_autoptr(GstSample) sample = gst_app_sink_try_pull_sample(GST_APP_SINK(sink_.get()), patience);
      require_no_error();
      require(sample != nullptr, "the audio stopped");
      GstAudioInfo format;
      gst_audio_info_from_caps(&format, gst_sample_get_caps(sample));
      if (std::exchange(rate_hz, format.rate) != format.rate) heard.clear();
      GstBuffer* buffer = gst_sample_get_buffer(sample);
      // The resampler's own timestamps move by its filter's length when the rate changes.
      require(std::abs(GST_CLOCK_DIFF(position_, buffer->pts)) < 10 * GST_MSECOND,
              "expected " + std::to_string(position_) + " ns and got " + std::to_string(buffer->pts));
      position_ = buffer->pts + buffer->duration;
      heard = joined({heard, samples_of(buffer)});
    }
    const double cents = 100 * (median_note(heard, rate_hz) - 57);
    require(std::abs(cents) < 3, "the note is " + std::to_string(cents) + " cents off");
  }

 private:
  /// Between two buffers: caps that change while the converters are negotiating would make those fail.
  static GstPadProbeReturn change_caps(GstPad* /*pad*/, GstPadProbeInfo* /*info*/, gpointer data) {
    auto* player = static_cast<Player*>(data);
    g_autoptr(GstCaps) caps = player->next_caps_.exchange(nullptr);
    if (caps) g_object_set(player->child("format").get(), "caps", caps, nullptr);
    return GST_PAD_PROBE_OK;
  }

  Element child(const char* name) const {
    return Element(gst_bin_get_by_name(GST_BIN(pipeline_.get()), name));
  }

  void go_to(GstState state) const {
    gst_element_set_state(pipeline_.get(), state);
    const GstStateChangeReturn result = gst_element_get_state(pipeline_.get(), nullptr, nullptr, patience);
    require_no_error();
    require(result == GST_STATE_CHANGE_SUCCESS, "a state change did not finish");
  }

  void require_no_error() const {
    g_autoptr(GstBus) bus = gst_element_get_bus(pipeline_.get());
    const Message message(gst_bus_pop_filtered(bus, GST_MESSAGE_ERROR));
    if (!message) return;
    g_autoptr(GError) error = nullptr;
    gst_message_parse_error(message.get(), &error, nullptr);
    require(false, error->message);
  }

  Element pipeline_;
  Element sink_;
  gchar* path_ = nullptr;
  GstClockTime position_ = 0;
  int rate_hz_ = 48000;
  std::atomic<GstCaps*> next_caps_ = nullptr;
};

template <typename Value>
Value pick(std::mt19937& random, std::initializer_list<Value> values) {
  return values.begin()[random() % values.size()];
}

void upset(Player& player, int turn, std::mt19937& random) {
  if (turn % 3 == 0) {
    player.seek(random() % 4000 * GST_MSECOND);
  } else if (turn % 3 == 1) {
    player.pass_through(pick(random, {GST_STATE_NULL, GST_STATE_READY, GST_STATE_PAUSED}));
  } else {
    const int rate_hz = pick(random, {8000, 22050, 44100, 48000, 96000});
    const int channels = pick(random, {1, 2});
    player.set_format(rate_hz, channels, pick(random, {GST_AUDIO_NE(F32), GST_AUDIO_NE(S16)}));
  }
  player.set("tuner", "mode", pick<const char*>(random, {"live", "studio", "vocoder", "mixdown"}));
}

/// With the pipeline stopped, so that the format of the moment does not count.
MemoryUse memory_at_rest(Player& player) {
  player.stop();
  const MemoryUse use = MemoryUse::now();
  player.pass_through(GST_STATE_NULL);
  return use;
}

}  // namespace

void soak_upheavals(int count) {
  std::printf("%d seeks, state changes and caps changes, each with a mode picked at random:\n", count);
  Player player;
  player.pass_through(GST_STATE_NULL);
  std::mt19937 random(1);
  MemoryUse settled;
  for (int turn = 0; turn < count; ++turn) {
    if (turn == count / 2) settled = memory_at_rest(player);
    try {
      upset(player, turn, random);
      player.check_output();
    } catch (const std::exception& error) {
      require(false, "after change " + std::to_string(turn + 1) + ", " + error.what());
    }
  }
  // FFTW and GLib keep a little for each new size that they meet.
  memory_at_rest(player).require_flat_since(settled, 512);
  std::puts("  in tune and on time after each");
}

}  // namespace pitchwell::test
