#include "apps/io/audio/media_decoder.h"

#include <gst/gst.h>
#include <sndfile.h>

#include <algorithm>
#include <array>
#include <atomic>
#include <bit>
#include <memory>
#include <string>
#include <string_view>
#include <vector>

#include "dsp/error.h"

namespace pitchwell::io {
namespace {

template <auto release>
struct Releaser {
  template <typename Object>
  void operator()(Object* object) const noexcept {
    release(object);
  }
};
template <typename Object, auto release>
using Owned = std::unique_ptr<Object, Releaser<release>>;

constexpr auto install_hint = "; install GStreamer's base, good and libav plugins";

/// Playlists and session descriptions, whose demuxers would go to the network.
constexpr auto remote_types = std::to_array<std::string_view>(
    {"application/x-hls", "application/dash+xml", "application/vnd.ms-sstr+xml", "application/sdp"});

/// filesrc ! decodebin ! audioconvert ! appsink
class Pipeline {
 public:
  explicit Pipeline(int descriptor) : pipeline_(GST_ELEMENT(gst_object_ref_sink(gst_pipeline_new(nullptr)))) {
    GstElement* source = add("filesrc");
    GstElement* decoder = add("decodebin");
    converter_ = add("audioconvert");
    sink_ = add("appsink");

    const Owned<GstCaps, gst_caps_unref> any_audio(gst_caps_new_empty_simple("audio/x-raw"));
    const Owned<GstCaps, gst_caps_unref> floats(
        gst_caps_new_simple("audio/x-raw", "format", G_TYPE_STRING,
                            std::endian::native == std::endian::little ? "F32LE" : "F32BE", "layout",
                            G_TYPE_STRING, "interleaved", nullptr));
    g_object_set(source, "location", ("/proc/self/fd/" + std::to_string(descriptor)).c_str(), nullptr);
    // With these two the picture of a video is not decoded.
    g_object_set(decoder, "caps", any_audio.get(), "expose-all-streams", FALSE, nullptr);
    g_object_set(sink_, "caps", floats.get(), "sync", FALSE, "max-buffers", 16U, nullptr);
    g_signal_connect(decoder, "autoplug-continue", G_CALLBACK(on_stream), this);
    g_signal_connect(decoder, "pad-added", G_CALLBACK(on_pad), this);
    const Owned<GstPad, gst_object_unref> file_pad(gst_element_get_static_pad(source, "src"));
    gst_pad_add_probe(file_pad.get(), GST_PAD_PROBE_TYPE_BUFFER, on_read, this, nullptr);
    gst_element_link(source, decoder);
    gst_element_link(converter_, sink_);
    gst_element_set_state(pipeline_.get(), GST_STATE_PLAYING);
  }
  ~Pipeline() { gst_element_set_state(pipeline_.get(), GST_STATE_NULL); }
  Pipeline(const Pipeline&) = delete;
  Pipeline& operator=(const Pipeline&) = delete;

  /// Null at the end of the stream.
  Owned<GstSample, gst_sample_unref> pull() {
    const Owned<GstBus, gst_object_unref> bus(gst_element_get_bus(pipeline_.get()));
    // decodebin can lose the error of a demuxer that fails while it is being plugged in, and then nothing
    // more ever happens. Ten seconds or more without a read from the file is taken for that.
    constexpr GstClockTime poll_ns = 10 * GST_MSECOND;
    constexpr int most_idle_polls = 1000;
    for (idle_polls_ = 0; idle_polls_ < most_idle_polls; ++idle_polls_) {
      // The sink does not wait before it has started or after its end, so the bus has to.
      const Owned<GstMessage, gst_message_unref> message(
          gst_bus_timed_pop_filtered(bus.get(), idle_polls_ == 0 ? 0 : poll_ns,
                                     static_cast<GstMessageType>(GST_MESSAGE_ERROR | GST_MESSAGE_EOS)));
      if (message && GST_MESSAGE_TYPE(message.get()) == GST_MESSAGE_EOS) return nullptr;
      if (message && !is_media_) return nullptr;
      if (message) throw Error(describe(*message));
      GstSample* sample = nullptr;
      g_signal_emit_by_name(sink_, "try-pull-sample", poll_ns, &sample);
      if (sample != nullptr) return Owned<GstSample, gst_sample_unref>(sample);
    }
    throw Error("damaged: its decoder has stopped");
  }

  bool is_media() const noexcept { return is_media_; }

  bool decodes_to_16_bits() const {
    const Owned<GstPad, gst_object_unref> pad(gst_element_get_static_pad(converter_, "sink"));
    const Owned<GstCaps, gst_caps_unref> caps(gst_pad_get_current_caps(pad.get()));
    const char* format =
        caps ? gst_structure_get_string(gst_caps_get_structure(caps.get(), 0), "format") : "";
    return format != nullptr && std::string_view(format).starts_with("S16");
  }

 private:
  GstElement* add(const char* factory) {
    GstElement* element = gst_element_factory_make(factory, nullptr);
    if (element == nullptr) throw Error(std::string("cannot be read without ") + factory + install_hint);
    gst_bin_add(GST_BIN(pipeline_.get()), element);
    return element;
  }

  static gboolean on_stream(GstElement* /*decoder*/, GstPad* /*pad*/, GstCaps* caps,
                            Pipeline* self) noexcept {
    if (gst_caps_get_size(caps) == 0) return TRUE;
    const std::string_view type = gst_structure_get_name(gst_caps_get_structure(caps, 0));
    if (std::ranges::find(remote_types, type) != remote_types.end()) return FALSE;
    if (type.starts_with("audio/") || type.starts_with("video/")) self->is_media_ = true;
    if (type.starts_with("audio/") && type != "audio/x-m4a") self->has_sound_ = true;
    return TRUE;
  }

  static GstPadProbeReturn on_read(GstPad* /*pad*/, GstPadProbeInfo* /*info*/, gpointer self) noexcept {
    static_cast<Pipeline*>(self)->idle_polls_ = 0;
    return GST_PAD_PROBE_OK;
  }

  static void on_pad(GstElement* /*decoder*/, GstPad* pad, Pipeline* self) noexcept {
    const Owned<GstPad, gst_object_unref> input(gst_element_get_static_pad(self->converter_, "sink"));
    if (gst_pad_is_linked(input.get()) == FALSE) gst_pad_link(pad, input.get());
  }

  std::string describe(GstMessage& message) const {
    GError* raw = nullptr;
    gst_message_parse_error(&message, &raw, nullptr);
    const Owned<GError, g_error_free> error(raw);
    if (g_error_matches(raw, GST_CORE_ERROR, GST_CORE_ERROR_MISSING_PLUGIN) != FALSE ||
        g_error_matches(raw, GST_STREAM_ERROR, GST_STREAM_ERROR_CODEC_NOT_FOUND) != FALSE) {
      return std::string(has_sound_ ? "no decoder reads its sound" : "no sound track was found in it") +
             (has_sound_ ? install_hint : "");
    }
    const std::string_view words = raw->message;
    return "cannot be decoded: " + std::string(words.substr(0, words.find_first_of(".\n")));
  }

  Owned<GstElement, gst_object_unref> pipeline_;
  GstElement* converter_ = nullptr;
  GstElement* sink_ = nullptr;
  // Set on streaming threads.
  std::atomic<bool> is_media_ = false;
  std::atomic<bool> has_sound_ = false;
  std::atomic<int> idle_polls_ = 0;
};

/// The length that the container gives the track, or 0.
std::int64_t declared_frames(GstSample& sample, int rate_hz) {
  const GstSegment* segment = gst_sample_get_segment(&sample);
  if (segment->format != GST_FORMAT_TIME || !GST_CLOCK_TIME_IS_VALID(segment->stop)) return 0;
  return static_cast<std::int64_t>(
      gst_util_uint64_scale_round(segment->stop - segment->start, rate_hz, GST_SECOND));
}

}  // namespace

bool can_decode_media() noexcept {
  return true;
}

std::optional<AudioFormat> decode_media(int descriptor,
                                        const std::function<void(std::span<const float>)>& deliver) {
  if (gst_init_check(nullptr, nullptr, nullptr) == FALSE) throw Error("GStreamer does not start");
  Pipeline pipeline(descriptor);
  AudioFormat format;
  std::vector<float> block;
  std::int64_t frames_missing = 0;
  while (const auto sample = pipeline.pull()) {
    const GstStructure* caps = gst_caps_get_structure(gst_sample_get_caps(sample.get()), 0);
    int rate_hz = 0;
    int channels = 0;
    gst_structure_get_int(caps, "rate", &rate_hz);
    gst_structure_get_int(caps, "channels", &channels);
    if (format.channels == 0) {
      format.sample_rate_hz = rate_hz;
      format.channels = channels;
      frames_missing = declared_frames(*sample, rate_hz);
      format.sndfile_format = pipeline.decodes_to_16_bits() ? SF_FORMAT_PCM_16 : SF_FORMAT_PCM_24;
    } else if (rate_hz != format.sample_rate_hz || channels != format.channels) {
      throw Error("its sample rate or its channels change partway through");
    }
    GstBuffer* buffer = gst_sample_get_buffer(sample.get());
    block.resize(gst_buffer_get_size(buffer) / sizeof(float));
    if (block.empty()) continue;
    gst_buffer_extract(buffer, 0, block.data(), block.size() * sizeof(float));
    deliver(block);
    frames_missing -= std::ssize(block) / channels;
  }
  if (!pipeline.is_media()) return std::nullopt;
  if (format.channels == 0) throw Error("holds no audio");
  // GStreamer's MP4 demuxer stops early by up to the AAC encoder's delay. Silence makes up the length.
  constexpr std::int64_t longest_aac_delay_frames = 2112;
  if (frames_missing > 0 && frames_missing <= longest_aac_delay_frames) {
    deliver(std::vector<float>(frames_missing * format.channels));
  }
  return format;
}

}  // namespace pitchwell::io
