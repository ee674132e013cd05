#include "tests/gst/harness.h"

#include <algorithm>
#include <stdexcept>

namespace pitchwell::test {

Element make_element(const std::string& description) {
  gst_init(nullptr, nullptr);
  g_log_set_always_fatal(static_cast<GLogLevelFlags>(G_LOG_LEVEL_CRITICAL | G_LOG_LEVEL_WARNING));
  g_autoptr(GError) error = nullptr;
  GstElement* made = gst_parse_launch(description.c_str(), &error);
  Element element(made ? GST_ELEMENT(gst_object_ref_sink(made)) : nullptr);
  if (error) throw std::runtime_error(error->message);
  return element;
}

Signal samples_of(GstBuffer* buffer) {
  Signal samples(gst_buffer_get_size(buffer) / sizeof(float));
  if (!samples.empty()) gst_buffer_extract(buffer, 0, samples.data(), samples.size() * sizeof(float));
  return samples;
}

Signal samples_of(const std::vector<Buffer>& buffers) {
  Signal samples;
  for (const Buffer& buffer : buffers) {
    const Signal more = samples_of(buffer.get());
    samples.insert(samples.end(), more.begin(), more.end());
  }
  return samples;
}

Harness::Harness(const std::string& description, int rate_hz, int channels, GstAudioFormat format) {
  const Element made = make_element(description);
  bus_ = gst_bus_new();
  gst_element_set_bus(made.get(), bus_);
  harness_ = gst_harness_new_with_element(made.get(), "sink", "src");
  gst_audio_info_set_format(&format_, format, rate_hz, channels, nullptr);
  gst_harness_set_src_caps(harness_, gst_audio_info_to_caps(&format_));
}

Harness::~Harness() {
  // Messages hold references to the element.
  gst_bus_set_flushing(bus_, TRUE);
  gst_harness_teardown(harness_);
  gst_object_unref(bus_);
}

void Harness::set(const char* property, const std::string& value) const {
  gst_util_set_object_arg(G_OBJECT(element()), property, value.c_str());
}

std::string Harness::text_of(const char* property) const {
  g_auto(GValue) value = G_VALUE_INIT;
  g_object_get_property(G_OBJECT(element()), property, &value);
  if (G_VALUE_HOLDS_STRING(&value)) return g_value_get_string(&value) ? g_value_get_string(&value) : "";
  g_autofree gchar* text = gst_value_serialize(&value);
  return text;
}

double Harness::number_of(const char* property) const {
  GValue value = G_VALUE_INIT;
  g_object_get_property(G_OBJECT(element()), property, g_value_init(&value, G_TYPE_DOUBLE));
  return g_value_get_double(&value);
}

void Harness::set_format(int rate_hz, int channels, GstAudioFormat format) {
  jump_to(time_of(frames_));
  gst_audio_info_set_format(&format_, format, rate_hz, channels, nullptr);
  g_autoptr(GstCaps) caps = gst_audio_info_to_caps(&format_);
  push(gst_event_new_caps(caps));
}

void Harness::jump_to(GstClockTime time) noexcept {
  start_ = time;
  frames_ = 0;
}

void Harness::seek(GstClockTime time) {
  push(gst_event_new_flush_start());
  push(gst_event_new_flush_stop(TRUE));
  GstSegment segment;
  gst_segment_init(&segment, GST_FORMAT_TIME);
  segment.start = segment.time = segment.position = time;
  push(gst_event_new_segment(&segment));
  jump_to(time);
}

Buffer Harness::next_buffer(const void* bytes, std::size_t size) {
  Buffer buffer(gst_buffer_new_allocate(nullptr, size, nullptr));
  if (size > 0) gst_buffer_fill(buffer.get(), 0, bytes, size);
  buffer->offset = frames_;
  buffer->pts = time_of(frames_);
  frames_ += size / format_.bpf;
  buffer->offset_end = frames_;
  buffer->duration = time_of(frames_) - buffer->pts;
  return buffer;
}

void Harness::push(Buffer buffer) const {
  const GstFlowReturn flow = gst_harness_push(harness_, buffer.release());
  if (flow != GST_FLOW_OK) throw std::runtime_error(gst_flow_get_name(flow));
}

void Harness::push(SignalView samples, std::size_t buffer_frames) {
  while (!samples.empty()) {
    const std::size_t count = std::min(samples.size(), buffer_frames * format_.channels);
    push(next_buffer(samples.first(count)));
    samples = samples.subspan(count);
  }
}

void Harness::push(GstEvent* event) const {
  if (!gst_harness_push_event(harness_, event)) throw std::runtime_error("an event was refused");
}

std::vector<Buffer> Harness::pull() const {
  std::vector<Buffer> buffers;
  while (GstBuffer* buffer = gst_harness_try_pull(harness_)) buffers.emplace_back(buffer);
  return buffers;
}

std::vector<Buffer> Harness::finish() const {
  push(gst_event_new_eos());
  return pull();
}

Signal Harness::run(SignalView samples, std::size_t buffer_frames) {
  push(samples, buffer_frames);
  return samples_of(finish());
}

std::vector<Message> Harness::messages(GstMessageType type) const {
  std::vector<Message> found;
  while (GstMessage* message = gst_bus_pop_filtered(bus_, type)) found.emplace_back(message);
  return found;
}

GstClockTime Harness::time_of(guint64 frame) const noexcept {
  return start_ + gst_util_uint64_scale_int_round(frame, GST_SECOND, format_.rate);
}

}  // namespace pitchwell::test
