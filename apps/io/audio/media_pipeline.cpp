#include "apps/io/audio/media_pipeline.h"

#include <gst/base/gstbasesink.h>

#include <algorithm>
#include <array>
#include <bit>
#include <string_view>

#include "dsp/text/text.h"

namespace pitchwell::io {
namespace {

constexpr GstClockTime poll_ns = 10 * GST_MSECOND;

/// Playlists and session descriptions, whose demuxers would go to the network.
constexpr auto remote_types = std::to_array<std::string_view>(
    {"application/x-hls", "application/dash+xml", "application/vnd.ms-sstr+xml", "application/sdp"});

/// The containers whose demuxers are not among the base, good and libav plugins, and where they are.
constexpr auto rare_containers =
    std::to_array<std::pair<std::string_view, std::string_view>>({{"video/x-ms-asf", "ugly"},
                                                                  {"application/vnd.rn-realmedia", "ugly"},
                                                                  {"video/mpegts", "bad"},
                                                                  {"video/mpeg", "bad"}});

}  // namespace

std::string type_of(const GstCaps* caps) {
  if (caps == nullptr || gst_caps_get_size(caps) == 0) return {};
  return gst_structure_get_name(gst_caps_get_structure(caps, 0));
}

MediaPipeline::MediaPipeline() {
  if (gst_init_check(nullptr, nullptr, nullptr) == FALSE) throw Error("GStreamer does not start");
  pipeline_.reset(GST_ELEMENT(gst_object_ref_sink(gst_pipeline_new(nullptr))));
}

GstElement* MediaPipeline::add(const char* factory) {
  GstElement* element = gst_element_factory_make(factory, nullptr);
  if (element == nullptr)
    throw MissingPlugin(std::string("needs the element ") + factory +
                        "; install GStreamer's base, good and libav plugins");
  gst_bin_add(GST_BIN(pipeline_.get()), element);
  return element;
}

GstElement* MediaPipeline::add_file(const char* factory, int descriptor) {
  GstElement* element = add(factory);
  g_object_set(element, "location", ("/proc/self/fd/" + std::to_string(descriptor)).c_str(), nullptr);
  return element;
}

bool MediaPipeline::poll(bool waits) {
  const GstRef<GstBus> bus(gst_element_get_bus(pipeline_.get()));
  while (!has_ended_) {
    const GstRef<GstMessage> message(gst_bus_timed_pop(bus.get(), waits ? poll_ns : 0));
    if (!message) break;
    has_ended_ = GST_MESSAGE_TYPE(message.get()) == GST_MESSAGE_EOS;
    if (gst_message_has_name(message.get(), "missing-plugin") != FALSE) {
      const GstStructure* fields = gst_message_get_structure(message.get());
      const GValue* detail = gst_structure_get_value(fields, "detail");
      const char* name = gst_structure_get_string(fields, "name");
      if (name != nullptr && GST_VALUE_HOLDS_CAPS(detail))
        absent_plugins_.push_back({type_of(gst_value_get_caps(detail)), printable(name, 100)});
    } else if (GST_MESSAGE_TYPE(message.get()) == GST_MESSAGE_ERROR) {
      GError* raw = nullptr;
      gst_message_parse_error(message.get(), &raw, nullptr);
      const GstRef<GError> error(raw);
      const std::string_view words = raw->message;
      if (g_error_matches(raw, GST_CORE_ERROR, GST_CORE_ERROR_MISSING_PLUGIN) != FALSE ||
          g_error_matches(raw, GST_STREAM_ERROR, GST_STREAM_ERROR_CODEC_NOT_FOUND) != FALSE) {
        throw MissingPlugin("needs a GStreamer plugin that is not installed");
      }
      throw Error(printable(words.substr(0, words.find_first_of(".\n")), 200));
    }
  }
  return has_ended_;
}

StreamReader::StreamReader(int descriptor, Kind kind, int number) : kind_(kind), number_(number) {
  GstElement* source = pipeline_.add_file("filesrc", descriptor);
  GstElement* bin = pipeline_.add(kind == Kind::decoded_sound ? "decodebin" : "parsebin");
  first_ = sink_ = pipeline_.add("appsink");
  g_object_set(sink_, "sync", FALSE, "max-buffers", 16U, nullptr);
  if (kind == Kind::decoded_sound) {
    const OwnedCaps any_audio(gst_caps_new_empty_simple("audio/x-raw"));
    const OwnedCaps floats(gst_caps_new_simple("audio/x-raw", "format", G_TYPE_STRING,
                                               std::endian::native == std::endian::little ? "F32LE" : "F32BE",
                                               "layout", G_TYPE_STRING, "interleaved", nullptr));
    // With these two the picture of a video is not decoded.
    g_object_set(bin, "caps", any_audio.get(), "expose-all-streams", FALSE, nullptr);
    g_object_set(sink_, "caps", floats.get(), nullptr);
    first_ = pipeline_.add("audioconvert");
    gst_element_link(first_, sink_);
  } else {
    // The frames that an edit list hides are needed to decode those that it shows.
    gst_base_sink_set_drop_out_of_segment(GST_BASE_SINK(sink_), FALSE);
  }
  g_signal_connect(bin, "autoplug-continue", G_CALLBACK(on_stream), this);
  g_signal_connect(bin, "pad-added", G_CALLBACK(on_pad), this);
  const GstRef<GstPad> file_pad(gst_element_get_static_pad(source, "src"));
  gst_pad_add_probe(file_pad.get(), GST_PAD_PROBE_TYPE_BUFFER, on_read, this, nullptr);
  gst_element_link(source, bin);
  pipeline_.play();
}

OwnedSample StreamReader::pull() {
  // decodebin can lose the error of a demuxer that fails while it is being plugged in, and then nothing
  // more ever happens. Ten seconds or more without a read from the file is taken for that.
  constexpr int most_idle_polls = 1000;
  for (idle_polls_ = 0; idle_polls_ < most_idle_polls; ++idle_polls_) {
    GstSample* sample = nullptr;
    g_signal_emit_by_name(sink_, "try-pull-sample", poll_ns, &sample);
    if (sample != nullptr) return OwnedSample(sample);
    // With nothing linked, the demuxer may stop without a word.
    if (has_all_pads_ && streams() < number_) return nullptr;
    try {
      // The sink does not wait before it has started or after its end, so the bus has to.
      if (pipeline_.poll()) return nullptr;
    } catch (const MissingPlugin&) {
      if (!is_media_ || missing_plugin().empty()) return nullptr;
      throw MissingPlugin(missing_plugin());
    } catch (const Error& error) {
      if (!is_media_ || (streams() > 0 && streams() < number_) ||
          (kind_ == Kind::coded_picture && streams() == 0))
        return nullptr;
      throw Error(std::string("cannot be decoded: ") + error.what());
    }
  }
  throw Error("damaged: its decoder has stopped");
}

std::optional<std::int64_t> StreamReader::nanoseconds_at(GstSample& sample, GstClockTime time) {
  const GstSegment* segment = gst_sample_get_segment(&sample);
  if (time >= GstClockTime{1} << 62 || segment->format != GST_FORMAT_TIME) return std::nullopt;
  if (is_matroska_) {
    // Its demuxer starts at whichever block comes first, takes that back if an earlier one follows, and
    // closes long gaps. The file's own times hold for all streams.
    if (!origin_) origin_ = segment->start / GST_SECOND * GST_SECOND;
    return static_cast<std::int64_t>(time - *origin_);
  }
  guint64 running = 0;
  const int sign = gst_segment_to_running_time_full(segment, GST_FORMAT_TIME, time, &running);
  if (sign == 0 || running >= GstClockTime{1} << 62) return std::nullopt;
  return sign * static_cast<std::int64_t>(running);
}

int StreamReader::streams() const {
  const std::lock_guard lock(pads_mutex_);
  return static_cast<int>(pads_.size());
}

GstPad* StreamReader::pad_of(int number) const {
  const std::lock_guard lock(pads_mutex_);
  return pads_.at(number - 1).get();
}

OwnedCaps StreamReader::caps_of(int number) const {
  return OwnedCaps(gst_pad_get_current_caps(pad_of(number)));
}

std::string StreamReader::tag_of(int number, const char* tag, GstTagScope scope) const {
  for (guint index = 0;; ++index) {
    const GstRef<GstEvent> event(gst_pad_get_sticky_event(pad_of(number), GST_EVENT_TAG, index));
    if (!event) return {};
    GstTagList* tags = nullptr;
    gst_event_parse_tag(event.get(), &tags);
    const char* text = nullptr;
    if (gst_tag_list_get_scope(tags) == scope && gst_tag_list_peek_string_index(tags, tag, 0, &text) != FALSE)
      return text;
  }
}

std::string StreamReader::missing_plugin() const {
  for (const auto& [type, name] : pipeline_.absent_plugins()) {
    const auto* rare =
        std::ranges::find(rare_containers, type, &decltype(rare_containers)::value_type::first);
    const bool is_container = name.find("demuxer") != std::string::npos;
    if (!is_container && !type.starts_with("audio/")) continue;
    if (type == "audio/x-unknown") return "is coded in a way that GStreamer does not know in this container";
    return "needs the GStreamer plugin \"" + name + "\"; install the " +
           std::string(is_container && rare != rare_containers.end() ? rare->second
                                                                     : "base, good and libav") +
           " plugins";
  }
  return {};
}

gboolean StreamReader::on_stream(GstElement* /*bin*/, GstPad* /*pad*/, GstCaps* caps,
                                 StreamReader* self) noexcept {
  const std::string type = type_of(caps);
  if (std::ranges::find(remote_types, type) != remote_types.end()) return FALSE;
  if (type.starts_with("audio/") || type.starts_with("video/")) self->is_media_ = true;
  if (type.ends_with("/x-matroska") || type.ends_with("/webm")) self->is_matroska_ = true;
  return TRUE;
}

void StreamReader::on_pad(GstElement* /*bin*/, GstPad* pad, StreamReader* self) noexcept {
  gst_pad_add_probe(pad, GST_PAD_PROBE_TYPE_BUFFER, on_data, self, nullptr);
  const OwnedCaps current(gst_pad_get_current_caps(pad));
  const OwnedCaps possible(gst_pad_query_caps(pad, nullptr));
  const std::string type = type_of(current ? current.get() : possible.get());
  if (self->kind_ == Kind::coded_picture && !type.starts_with("video/") && !type.starts_with("image/"))
    return;
  const std::lock_guard lock(self->pads_mutex_);
  self->pads_.emplace_back(GST_PAD(gst_object_ref(pad)));
  if (std::ssize(self->pads_) != self->number_) return;
  const GstRef<GstPad> input(gst_element_get_static_pad(self->first_, "sink"));
  gst_pad_link(pad, input.get());
}

/// The bins hold all data back until they have added every pad.
GstPadProbeReturn StreamReader::on_data(GstPad* /*pad*/, GstPadProbeInfo* /*info*/, gpointer self) noexcept {
  static_cast<StreamReader*>(self)->has_all_pads_ = true;
  return GST_PAD_PROBE_REMOVE;
}

GstPadProbeReturn StreamReader::on_read(GstPad* /*pad*/, GstPadProbeInfo* /*info*/, gpointer self) noexcept {
  static_cast<StreamReader*>(self)->idle_polls_ = 0;
  return GST_PAD_PROBE_OK;
}

}  // namespace pitchwell::io
