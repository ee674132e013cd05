#include <gst/audio/gstaudiofilter.h>

#include <atomic>
#include <memory>

#include "gst/corrector_stream.h"
#include "gst/element_properties.h"
#include "gst/element_type.h"
#include "gst/elements.h"
#include "gst/preset_interface.h"
#include "gst/properties.h"
#include "gst/runs.h"

namespace pitchwell::gst {
namespace {

constexpr guint align_id = ElementProperties::first_free_id;
constexpr guint first_meter_id = align_id + 1;
// For a latency query that comes before the caps. A latency message follows the caps.
constexpr int likely_rate_hz = 48000;

/// What `pitchwell` and `pitchwellharmony` both are: properties, events and queries around a CorrectorStream.
class CorrectorElement {
 public:
  /// For the ElementType whose body is this.
  template <typename Type>
  static void set_functions(GstAudioFilterClass* filter_class);

  CorrectorElement(GstAudioFilter* filter, bool has_voices) noexcept
      : transform_(&filter->basetransform),
        element_(&transform_->element),
        has_voices_(has_voices),
        properties_(element_) {
    gst_base_transform_set_gap_aware(transform_, TRUE);
  }

  void set_property(guint id, const GValue* value);
  void get_property(guint id, GValue* value) const;

 private:
  void stop();
  void set_format(const GstAudioInfo& format);
  GstFlowReturn process(GstBuffer* input, GstBuffer* output);
  GstFlowReturn drain();
  void prepare_for(GstEvent* event);
  GstClockTime added_latency() const noexcept;
  void add_latency(GstQuery* query) const;
  void announce_latency();

  GstBaseTransform* transform_;
  GstElement* element_;
  bool has_voices_;
  ElementProperties properties_;
  std::atomic<bool> align_ = true;
  /// 0 until the caps are known.
  std::atomic<int> rate_hz_ = 0;
  std::atomic<GstClockTime> announced_latency_ = GST_CLOCK_TIME_NONE;
  AtomicMeters meters_;
  std::unique_ptr<CorrectorStream> stream_;
};

void CorrectorElement::set_property(guint id, const GValue* value) {
  if (id == align_id) {
    align_ = g_value_get_boolean(value) != FALSE;
  } else {
    properties_.set_property(id, value);
  }
  if (id == align_id || id == ElementProperties::id_of(Parameter::mode)) announce_latency();
}

void CorrectorElement::get_property(guint id, GValue* value) const {
  if (id < align_id) {
    properties_.get_property(id, value);
  } else if (id == align_id) {
    g_value_set_boolean(value, align_);
  } else if (all_meters[id - first_meter_id] == Meter::latency) {
    const int rate_hz = rate_hz_;
    g_value_set_int(value, rate_hz == 0 ? 0 : latency_frames(properties_.settings().mode(), rate_hz));
  } else {
    store_number(value, meters_[all_meters[id - first_meter_id]]);
  }
}

void CorrectorElement::stop() {
  properties_.stop();
  stream_.reset();
  rate_hz_ = 0;
  announced_latency_ = GST_CLOCK_TIME_NONE;
  meters_.reset();
}

void CorrectorElement::set_format(const GstAudioInfo& format) {
  if (stream_ && gst_audio_info_is_equal(&format, &stream_->format())) return;
  stream_.reset();
  stream_ = std::make_unique<CorrectorStream>(element_, properties_, format, has_voices_);
  gst_base_transform_set_in_place(transform_, stream_->works_in_place());
  rate_hz_ = format.rate;
  announce_latency();
}

GstFlowReturn CorrectorElement::process(GstBuffer* input, GstBuffer* output) {
  if (!stream_) return GST_FLOW_NOT_NEGOTIATED;
  const bool align = align_;
  if (stream_->is_broken_by(input, align)) {
    if (const GstFlowReturn flow = drain(); flow != GST_FLOW_OK) return flow;
  }
  stream_->process(input, output, transform_->segment, align);
  meters_.take_from(*stream_);
  return GST_FLOW_OK;
}

GstFlowReturn CorrectorElement::drain() {
  GstBuffer* tail = stream_->drain();
  return tail ? gst_pad_push(transform_->srcpad, tail) : GST_FLOW_OK;
}

void CorrectorElement::prepare_for(GstEvent* event) {
  // Other events come from any thread, and must not touch the stream.
  if (!GST_EVENT_IS_SERIALIZED(event) || !stream_) return;
  if (GST_EVENT_TYPE(event) == GST_EVENT_FLUSH_STOP) {
    stream_->discard();
  } else if (ends_run(event, *GST_AUDIO_FILTER_CAST(transform_))) {
    // An event cannot carry a flow result upstream. The next buffer will meet the same one.
    drain();
  }
  if (GST_EVENT_TYPE(event) == GST_EVENT_STREAM_START) stream_->forget_key();
}

GstClockTime CorrectorElement::added_latency() const noexcept {
  // An unaligned buffer leaves as soon as it comes, under its own timestamp: the delay is in its content, and
  // a sink that waited for it as well would double it.
  if (!align_) return 0;
  const int known_rate_hz = rate_hz_;
  const int rate_hz = known_rate_hz == 0 ? likely_rate_hz : known_rate_hz;
  return Timestamps(rate_hz).duration(latency_frames(properties_.settings().mode(), rate_hz));
}

void CorrectorElement::add_latency(GstQuery* query) const {
  gboolean live = FALSE;
  GstClockTime least = 0;
  GstClockTime most = 0;
  gst_query_parse_latency(query, &live, &least, &most);
  const GstClockTime added = added_latency();
  gst_query_set_latency(query, live, least + added, GST_CLOCK_TIME_IS_VALID(most) ? most + added : most);
}

void CorrectorElement::announce_latency() {
  if (rate_hz_ == 0) return;
  const GstClockTime latency = added_latency();
  if (announced_latency_.exchange(latency) != latency)
    gst_element_post_message(element_, gst_message_new_latency(GST_OBJECT_CAST(element_)));
}

void install_properties(GObjectClass* object_class) {
  ElementProperties::install_parameters(object_class, [](Parameter) { return true; });
  ElementProperties::install_text_settings(object_class);
  g_object_class_install_property(
      object_class, align_id,
      g_param_spec_boolean("align", "Align",
                           "Gives the output the input's length and timing; when off, each buffer in gives "
                           "one of the same size out, with the audio late by the latency",
                           TRUE, changeable));
  for (const Meter meter : all_meters)
    g_object_class_install_property(object_class, first_meter_id + static_cast<guint>(meter),
                                    new_property(meter));
  keep_given_properties_over_presets(object_class);
}

template <typename Type>
void CorrectorElement::set_functions(GstAudioFilterClass* filter_class) {
  filter_class->setup = [](GstAudioFilter* self, const GstAudioInfo* format) -> gboolean {
    return guarded(self, [&] { Type::body(self).set_format(*format); });
  };

  GstBaseTransformClass& base = filter_class->basetransformclass;
  base.start = [](GstBaseTransform* self) -> gboolean {
    return guarded(self, false, [&] { return Type::body(self).properties_.start(); });
  };
  base.stop = [](GstBaseTransform* self) -> gboolean {
    return guarded(self, [&] { Type::body(self).stop(); });
  };
  base.transform_ip = [](GstBaseTransform* self, GstBuffer* buffer) {
    return guarded(self, GST_FLOW_ERROR, [&] { return Type::body(self).process(buffer, buffer); });
  };
  base.transform = [](GstBaseTransform* self, GstBuffer* input, GstBuffer* output) {
    return guarded(self, GST_FLOW_ERROR, [&] { return Type::body(self).process(input, output); });
  };
  base.generate_output = [](GstBaseTransform* self, GstBuffer** output) {
    const GstFlowReturn flow = Type::template parent<GstBaseTransformClass>().generate_output(self, output);
    // The base class's own way to drop a buffer would mark the next one as a discontinuity.
    if (*output && Type::body(self).align_ && gst_buffer_get_size(*output) == 0) gst_clear_buffer(output);
    return flow;
  };
  base.sink_event = [](GstBaseTransform* self, GstEvent* event) {
    guarded(self, [&] { Type::body(self).prepare_for(event); });
    return Type::template parent<GstBaseTransformClass>().sink_event(self, event);
  };
  base.query = [](GstBaseTransform* self, GstPadDirection direction, GstQuery* query) {
    const gboolean answered = Type::template parent<GstBaseTransformClass>().query(self, direction, query);
    if (answered && direction == GST_PAD_SRC && GST_QUERY_TYPE(query) == GST_QUERY_LATENCY)
      Type::body(self).add_latency(query);
    return answered;
  };
}

struct PlainElement : CorrectorElement {
  using Type = ElementType<GstAudioFilter, GstAudioFilterClass, PlainElement>;

  explicit PlainElement(GstAudioFilter* filter) noexcept : CorrectorElement(filter, false) {}

  static void describe(GstAudioFilterClass* filter_class) {
    install_properties(G_OBJECT_CLASS(filter_class));
    gst_element_class_set_static_metadata(GST_ELEMENT_CLASS(filter_class), "Pitchwell", "Filter/Effect/Audio",
                                          "Corrects the pitch of a voice", "Pitchwell");
    g_autoptr(GstCaps) caps = new_audio_caps();
    gst_audio_filter_class_add_pad_templates(filter_class, caps);
    set_functions<Type>(filter_class);
  }
};

struct HarmonyElement : CorrectorElement {
  using Type = ElementType<GstAudioFilter, GstAudioFilterClass, HarmonyElement>;

  explicit HarmonyElement(GstAudioFilter* filter) noexcept : CorrectorElement(filter, true) {}

  static void describe(GstAudioFilterClass* filter_class) {
    install_properties(G_OBJECT_CLASS(filter_class));
    ElementProperties::install_voices(G_OBJECT_CLASS(filter_class));
    auto* element_class = GST_ELEMENT_CLASS(filter_class);
    gst_element_class_set_static_metadata(element_class, "Pitchwell Harmony", "Filter/Effect/Audio",
                                          "Corrects the pitch of a voice, and adds up to four more",
                                          "Pitchwell");
    g_autoptr(GstCaps) caps = new_audio_caps();
    g_autoptr(GstCaps) output_caps = gst_caps_copy(caps);
    gst_caps_set_simple(output_caps, "channels", GST_TYPE_INT_RANGE, 2, most_channels, nullptr);
    gst_element_class_add_pad_template(element_class,
                                       gst_pad_template_new("sink", GST_PAD_SINK, GST_PAD_ALWAYS, caps));
    gst_element_class_add_pad_template(element_class,
                                       gst_pad_template_new("src", GST_PAD_SRC, GST_PAD_ALWAYS, output_caps));
    set_functions<Type>(filter_class);
    filter_class->basetransformclass.transform_caps = [](GstBaseTransform*, GstPadDirection direction,
                                                         GstCaps* given, GstCaps* filter) {
      g_autoptr(GstCaps) across = new_caps_across_upmix(given, direction);
      return filter ? gst_caps_intersect_full(filter, across, GST_CAPS_INTERSECT_FIRST)
                    : gst_caps_ref(across);
    };
  }
};

template <typename Element>
GType register_with_presets(const char* name) {
  const GType registered = Element::Type::register_as(name, GST_TYPE_AUDIO_FILTER);
  add_preset_interface(registered);
  return registered;
}

}  // namespace

GType corrector_element_type() {
  static const GType type = register_with_presets<PlainElement>("GstPitchwell");
  return type;
}

GType harmony_element_type() {
  static const GType type = register_with_presets<HarmonyElement>("GstPitchwellHarmony");
  return type;
}

}  // namespace pitchwell::gst
