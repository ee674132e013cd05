#include <gst/audio/gstaudiofilter.h>

#include <algorithm>
#include <atomic>
#include <memory>

#include "dsp/listen/transcriber.h"
#include "gst/element_properties.h"
#include "gst/element_type.h"
#include "gst/elements.h"
#include "gst/pitch_reporter.h"
#include "gst/properties.h"
#include "gst/runs.h"
#include "gst/timestamps.h"

namespace pitchwell::gst {
namespace {

enum : guint {
  interval_id = ElementProperties::first_free_id,
  post_messages_id,
  key_source_id,
  post_midi_id,
  first_listener_id
};

constexpr GstClockTime initial_interval = 100 * GST_MSECOND;
// Every interval has to hold a step of the tracker.
constexpr GstClockTime shortest_interval = 2 * GST_MSECOND;
constexpr GstClockTime longest_interval = GST_SECOND * 60 * 60 * 24;

/// The element `pitchwelldetect`: passes audio through, and posts what a PitchReporter and a Transcriber hear
/// in it.
class DetectElement final : private MidiSink {
 public:
  static void describe(GstAudioFilterClass* filter_class);

  explicit DetectElement(GstAudioFilter* filter) noexcept
      : filter_(filter), properties_(&filter->basetransform.element) {
    gst_base_transform_set_passthrough(&filter->basetransform, TRUE);
  }

  void set_property(guint id, const GValue* value);
  void get_property(guint id, GValue* value) const;

 private:
  void set_format(const GstAudioInfo& format);
  GstFlowReturn process(GstBuffer* buffer);
  void prepare_for(GstEvent* event);
  void release_keys() noexcept;
  void post(const PitchReport& report) const;
  bool take(std::int64_t frame, MidiMessage message) noexcept override;
  /// The start of a message: its name and its times.
  GstStructure* new_fields(const char* name, std::int64_t frame) const noexcept;
  /// Takes `fields`.
  void post(GstStructure* fields) const noexcept;

  GstAudioFilter* filter_;
  ElementProperties properties_;
  std::atomic<GstClockTime> interval_ = initial_interval;
  std::atomic<bool> post_messages_ = true;
  std::atomic<KeySource> key_source_ = KeySource::voice;
  std::atomic<bool> post_midi_ = false;
  AtomicValues<ListenerParameter, listener_parameter_count> listening_;
  /// Both or neither.
  std::unique_ptr<PitchReporter> reporter_;
  std::unique_ptr<Transcriber> transcriber_;
  Timestamps timestamps_{1};
  Chunk chunk_;
};

using Type = ElementType<GstAudioFilter, GstAudioFilterClass, DetectElement>;

void DetectElement::set_property(guint id, const GValue* value) {
  if (id == interval_id) {
    interval_ = g_value_get_uint64(value);
  } else if (id == post_messages_id) {
    post_messages_ = g_value_get_boolean(value) != FALSE;
  } else if (id == key_source_id) {
    key_source_ = static_cast<KeySource>(g_value_get_enum(value));
  } else if (id == post_midi_id) {
    post_midi_ = g_value_get_boolean(value) != FALSE;
  } else if (id >= first_listener_id) {
    listening_.set(ListenerSettings::rows[id - first_listener_id], number_from(value));
  } else {
    properties_.set_property(id, value);
  }
}

void DetectElement::get_property(guint id, GValue* value) const {
  if (id == interval_id) {
    g_value_set_uint64(value, interval_);
  } else if (id == post_messages_id) {
    g_value_set_boolean(value, post_messages_);
  } else if (id == key_source_id) {
    g_value_set_enum(value, static_cast<int>(key_source_.load()));
  } else if (id == post_midi_id) {
    g_value_set_boolean(value, post_midi_);
  } else if (id >= first_listener_id) {
    store_number(value, listening_[ListenerSettings::rows[id - first_listener_id]]);
  } else {
    properties_.get_property(id, value);
  }
}

void DetectElement::set_format(const GstAudioInfo& format) {
  if (reporter_ && gst_audio_info_is_equal(&format, &filter_->info)) return;
  reporter_.reset();
  transcriber_ = std::make_unique<Transcriber>(format.rate, format.channels);
  reporter_ = std::make_unique<PitchReporter>(format.rate, format.channels,
                                              [this](const PitchReport& report) { post(report); });
  reporter_->set(properties_.settings());
  timestamps_ = Timestamps(format.rate);
}

GstFlowReturn DetectElement::process(GstBuffer* buffer) {
  if (!reporter_) return GST_FLOW_NOT_NEGOTIATED;
  const GstAudioInfo& format = filter_->info;
  if (timestamps_.is_broken_by(buffer, reporter_->frames_heard())) {
    release_keys();
    reporter_->finish();
  }
  timestamps_.follow(buffer, reporter_->frames_heard());

  const GstClockTime time =
      timestamps_.stream_time(filter_->basetransform.segment, reporter_->frames_heard());
  if (GST_CLOCK_TIME_IS_VALID(time)) gst_object_sync_values(GST_OBJECT_CAST(filter_), time);
  properties_.handover().deliver(*reporter_);
  reporter_->set_key_source(key_source_);
  reporter_->set_interval(static_cast<std::int64_t>(GST_CLOCK_TIME_TO_FRAMES(interval_, format.rate)));
  auto listening = listening_.read<ListenerSettings>();
  listening.set_hearing(properties_.settings());
  listening.set(ListenerParameter::enabled, post_midi_ ? 1 : 0);
  if (listening != transcriber_->settings()) transcriber_->set(listening);

  const MappedBuffer mapped(buffer, GST_MAP_READ);
  const auto frames = static_cast<std::int64_t>(mapped.size()) / format.bpf;
  for (std::int64_t done = 0; done < frames; done += Chunk::most_frames) {
    const auto count = static_cast<int>(std::min<std::int64_t>(frames - done, Chunk::most_frames));
    read_samples(chunk_, format, mapped.bytes() + done * format.bpf, count);
    transcriber_->hear(chunk_.channels(), count, reporter_->frames_heard(), *this);
    reporter_->hear(chunk_, count);
  }
  return GST_FLOW_OK;
}

void DetectElement::release_keys() noexcept {
  if (!reporter_) return;
  transcriber_->reset();
  transcriber_->send(reporter_->frames_heard(), *this);
}

void DetectElement::prepare_for(GstEvent* event) {
  // Other events come from any thread, and must not touch the reporter.
  if (!GST_EVENT_IS_SERIALIZED(event) || !reporter_) return;
  const bool flushes = GST_EVENT_TYPE(event) == GST_EVENT_FLUSH_STOP;
  const bool finishes = ends_run(event, *filter_);
  if (flushes || finishes) release_keys();
  if (flushes) reporter_->restart();
  if (finishes) reporter_->finish();
  if (GST_EVENT_TYPE(event) == GST_EVENT_STREAM_START) reporter_->forget_key();
}

void DetectElement::post(const PitchReport& report) const {
  if (!post_messages_) return;
  const GstClockTime duration =
      timestamps_.duration(report.end_frame) - timestamps_.duration(report.first_frame);
  const auto name_of = [&](Key key) { return report.key.confidence > 0 ? key_name(key) : ""; };
  GstStructure* fields = new_fields("pitchwelldetect", report.first_frame);
  // clang-format off
  gst_structure_set(
      fields,
      "duration", G_TYPE_UINT64, duration,
      "hz", G_TYPE_DOUBLE, report.hz,
      "note", G_TYPE_INT, report.note,
      "note-name", G_TYPE_STRING, report.hz > 0 ? note_name(report.note).c_str() : "",
      "cents", G_TYPE_DOUBLE, report.cents,
      "confidence", G_TYPE_DOUBLE, report.confidence,
      "key", G_TYPE_STRING, name_of(report.key.key).c_str(),
      "key-confidence", G_TYPE_DOUBLE, report.key.confidence,
      "runner-up", G_TYPE_STRING, name_of(report.key.runner_up).c_str(),
      "runner-up-confidence", G_TYPE_DOUBLE, report.key.runner_up_confidence,
      nullptr);
  // clang-format on
  post(fields);
}

bool DetectElement::take(std::int64_t frame, MidiMessage message) noexcept {
  GstStructure* fields = new_fields("pitchwelldetect-midi", frame);
  if (message.kind() == MidiMessage::pitch_bend) {
    const double range = transcriber_->settings()[ListenerParameter::bend_range];
    gst_structure_set(fields, "event", G_TYPE_STRING, "bend", "cents", G_TYPE_DOUBLE,
                      100 * range * message.bend() / -MidiMessage::lowest_bend, nullptr);
  } else {
    // clang-format off
    gst_structure_set(
        fields,
        "event", G_TYPE_STRING, message.kind() == MidiMessage::note_on ? "note-on" : "note-off",
        "note", G_TYPE_INT, message.number,
        "note-name", G_TYPE_STRING, note_name(message.number).c_str(),
        "velocity", G_TYPE_INT, message.value,
        nullptr);
    // clang-format on
  }
  post(fields);
  return true;
}

GstStructure* DetectElement::new_fields(const char* name, std::int64_t frame) const noexcept {
  const GstSegment& segment = filter_->basetransform.segment;
  const GstClockTime timestamp = timestamps_.timestamp(frame);
  const GstClockTime running_time = segment.format == GST_FORMAT_TIME
                                        ? gst_segment_to_running_time(&segment, GST_FORMAT_TIME, timestamp)
                                        : timestamp;
  return gst_structure_new(name, "timestamp", G_TYPE_UINT64, timestamp, "stream-time", G_TYPE_UINT64,
                           timestamps_.stream_time(segment, frame), "running-time", G_TYPE_UINT64,
                           running_time, nullptr);
}

void DetectElement::post(GstStructure* fields) const noexcept {
  gst_element_post_message(GST_ELEMENT_CAST(filter_),
                           gst_message_new_element(GST_OBJECT_CAST(filter_), fields));
}

void install_properties(GObjectClass* object_class) {
  static constexpr GEnumValue key_sources[] = {
      {static_cast<int>(KeySource::voice), "The notes of a single voice", "voice"},
      {static_cast<int>(KeySource::chroma), "The whole spectrum, for a backing track", "chroma"},
      {}};
  ElementProperties::install_parameters(object_class, [](Parameter parameter) {
    return info(parameter).group == Group::detection || parameter == Parameter::reference;
  });
  g_object_class_install_property(
      object_class, interval_id,
      g_param_spec_uint64("interval", "Interval", "Time between messages (ns)", shortest_interval,
                          longest_interval, initial_interval, changeable));
  g_object_class_install_property(
      object_class, post_messages_id,
      g_param_spec_boolean("post-messages", "Post messages", "Posts a message for each interval", TRUE,
                           changeable));
  g_object_class_install_property(
      object_class, key_source_id,
      g_param_spec_enum("key-source", "Key source", "What the key is found from",
                        g_enum_register_static("PitchwellKeySource", key_sources), 0, changeable));
  g_object_class_install_property(
      object_class, post_midi_id,
      g_param_spec_boolean("post-midi", "Post MIDI",
                           "Posts a message for each note on, note off and pitch bend", FALSE, changeable));
  using enum ListenerParameter;
  for (const ListenerParameter parameter : {listen, wait, bend, bend_range}) {
    g_object_class_install_property(object_class, first_listener_id + static_cast<guint>(parameter),
                                    new_property(info(parameter), changeable));
  }
}

void DetectElement::describe(GstAudioFilterClass* filter_class) {
  install_properties(G_OBJECT_CLASS(filter_class));
  gst_element_class_set_static_metadata(GST_ELEMENT_CLASS(filter_class), "Pitchwell detector",
                                        "Filter/Analyzer/Audio",
                                        "Posts the pitch, notes and key of audio as messages", "Pitchwell");
  g_autoptr(GstCaps) caps = new_audio_caps();
  gst_audio_filter_class_add_pad_templates(filter_class, caps);
  filter_class->setup = [](GstAudioFilter* self, const GstAudioInfo* format) -> gboolean {
    return guarded(self, [&] { Type::body(self).set_format(*format); });
  };

  GstBaseTransformClass& base = filter_class->basetransformclass;
  base.passthrough_on_same_caps = TRUE;
  base.stop = [](GstBaseTransform* self) -> gboolean {
    DetectElement& element = Type::body(self);
    element.release_keys();
    element.reporter_.reset();
    element.transcriber_.reset();
    return TRUE;
  };
  base.transform_ip = [](GstBaseTransform* self, GstBuffer* buffer) {
    return guarded(self, GST_FLOW_ERROR, [&] { return Type::body(self).process(buffer); });
  };
  base.sink_event = [](GstBaseTransform* self, GstEvent* event) {
    guarded(self, [&] { Type::body(self).prepare_for(event); });
    return Type::parent<GstBaseTransformClass>().sink_event(self, event);
  };
}

}  // namespace

GType detect_element_type() {
  static const GType type = Type::register_as("GstPitchwellDetect", GST_TYPE_AUDIO_FILTER);
  return type;
}

}  // namespace pitchwell::gst
