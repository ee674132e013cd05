#include "apps/editor/sound/pipeline.h"

#include <gst/audio/audio.h>
#include <gst/gst.h>

#include <cmath>

#include "dsp/error.h"
#include "dsp/text/text.h"

namespace pitchwell::editor {
namespace {

/// All of it lies between an edit and the ear; GStreamer's default is 200 ms.
constexpr gint64 output_buffer_microseconds = 40'000;

void shorten_buffer(GstBin* /*pipeline*/, GstBin* /*parent*/, GstElement* element, gpointer /*data*/) {
  if (!GST_IS_AUDIO_BASE_SINK(element)) return;
  GParamSpec* property = g_object_class_find_property(G_OBJECT_GET_CLASS(element), "buffer-time");
  gint64 microseconds = 0;
  g_object_get(element, "buffer-time", &microseconds, nullptr);
  if (microseconds != G_PARAM_SPEC_INT64(property)->default_value) return;
  g_object_set(element, "buffer-time", output_buffer_microseconds, nullptr);
}

/// With no device, the automatic elements only warn as they open, and go on in silence.
bool tells_of_no_device(GstMessage* message, GstElement* pipeline) {
  return GST_MESSAGE_TYPE(message) == GST_MESSAGE_WARNING && GST_STATE_TARGET(pipeline) == GST_STATE_READY;
}

std::string take_message(GError* error) {
  std::string text = error != nullptr ? error->message : "unknown cause";
  g_clear_error(&error);
  return text;
}

}  // namespace

void Pipeline::Release::operator()(GstElement* pipeline) const noexcept {
  gst_element_set_state(pipeline, GST_STATE_NULL);
  gst_object_unref(pipeline);
}

void Pipeline::prepare() noexcept {
  gst_init_check(nullptr, nullptr, nullptr);
}

Pipeline::Pipeline(Direction direction, const std::string& device, AudioFormat format)
    : direction_(direction) {
  const bool output = direction == Direction::output;
  GError* error = nullptr;
  if (gst_init_check(nullptr, nullptr, &error) == FALSE) fail(take_message(error));
  pipeline_.reset(GST_ELEMENT(gst_object_ref_sink(gst_pipeline_new(nullptr))));
  g_signal_connect(pipeline_.get(), "deep-element-added", G_CALLBACK(shorten_buffer), nullptr);

  const char* description = !device.empty() ? device.c_str() : output ? "autoaudiosink" : "autoaudiosrc";
  GstElement* far_end =
      gst_parse_bin_from_description_full(description, TRUE, nullptr, GST_PARSE_FLAG_FATAL_ERRORS, &error);
  if (far_end == nullptr) fail(take_message(error));
  gst_bin_add(GST_BIN(pipeline_.get()), far_end);
  own_end_ = add(output ? "appsrc" : "appsink");

  GstAudioInfo info;
  gst_audio_info_set_format(&info, GST_AUDIO_FORMAT_F32,
                            static_cast<gint>(std::lround(format.sample_rate_hz)), format.channels, nullptr);
  GstCaps* caps = gst_audio_info_to_caps(&info);
  g_object_set(own_end_, "caps", caps, nullptr);
  gst_caps_unref(caps);
  if (gst_element_link_many(output ? own_end_ : far_end, add("audioconvert"), add("audioresample"),
                            output ? far_end : own_end_, nullptr) == FALSE) {
    fail(quote(description) + (output ? " takes no audio" : " gives no audio"));
  }
  change_state(GST_STATE_READY);
}

void Pipeline::start() {
  change_state(GST_STATE_PLAYING);
}

void Pipeline::stop() noexcept {
  gst_element_set_state(pipeline_.get(), GST_STATE_NULL);
}

bool Pipeline::poll() {
  bool ended = false;
  while (GstMessage* message = gst_bus_pop(GST_ELEMENT_BUS(pipeline_.get()))) {
    GError* error = nullptr;
    if (GST_MESSAGE_TYPE(message) == GST_MESSAGE_ERROR) gst_message_parse_error(message, &error, nullptr);
    const bool no_device = tells_of_no_device(message, pipeline_.get());
    ended = ended || GST_MESSAGE_TYPE(message) == GST_MESSAGE_EOS;
    gst_message_unref(message);
    if (error != nullptr) fail(take_message(error));
    if (no_device)
      fail(direction_ == Direction::output ? "no sound output was found" : "no microphone was found");
  }
  return ended;
}

std::optional<double> Pipeline::position_seconds() const noexcept {
  gint64 position = 0;
  if (gst_element_query_position(pipeline_.get(), GST_FORMAT_TIME, &position) == FALSE) return std::nullopt;
  return static_cast<double>(position) / GST_SECOND;
}

GstElement* Pipeline::add(const char* factory) {
  GstElement* element = gst_element_factory_make(factory, nullptr);
  if (element == nullptr) fail(std::string("GStreamer lacks ") + factory + ", which is in its base plugins");
  gst_bin_add(GST_BIN(pipeline_.get()), element);
  return element;
}

void Pipeline::change_state(int state) {
  if (gst_element_set_state(pipeline_.get(), static_cast<GstState>(state)) == GST_STATE_CHANGE_FAILURE) {
    poll();
    fail("the device does not open");
  }
  if (state == GST_STATE_READY) poll();
}

void Pipeline::fail(const std::string& cause) const {
  throw Error((direction_ == Direction::output ? "cannot play: " : "cannot record: ") + cause);
}

}  // namespace pitchwell::editor
