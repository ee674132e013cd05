#include <gst/pbutils/gstaudiovisualizer.h>

#include <algorithm>
#include <atomic>
#include <memory>

#include "gst/element_type.h"
#include "gst/preset_interface.h"
#include "gst/properties.h"
#include "gst/scope/tracer.h"
#include "gst/timestamps.h"

namespace pitchwell::gst {
namespace {

constexpr guint transparent_id = ElementProperties::first_free_id;

/// Of the entries that a sink takes, it gets the first: so 720p and 30 frames a second, unless it objects.
GstCaps* new_video_caps() {
  // Cairo's pixel is a word in the machine's byte order.
  const std::string format = G_BYTE_ORDER == G_LITTLE_ENDIAN ? "BGRA" : "ARGB";
  std::string text;
  for (const char* size : {"width=1280, height=720", "width=[16, 8192], height=[16, 8192]"}) {
    for (const char* rate : {"30/1", "[1/60, 240/1]"})
      text.append("video/x-raw, format=")
          .append(format)
          .append(", ")
          .append(size)
          .append(", framerate=")
          .append(rate)
          .append(";");
  }
  return gst_caps_from_string(text.c_str());
}

/// The element `pitchwellscope`.
///
/// Left to itself, the base class draws a frame for every small buffer whatever the frame rate, shows some
/// audio twice, and hides the audio of frames that it skips. So all audio is heard here first, and the base
/// class gets one token sample each time that a frame is due.
class ScopeElement {
 public:
  static void describe(GstAudioVisualizerClass* scope_class);
  explicit ScopeElement(GstAudioVisualizer* scope) noexcept;

  void set_property(guint id, const GValue* value);
  void get_property(guint id, GValue* value) const;

 private:
  GstStateChangeReturn change_state(GstStateChange change);
  GstFlowReturn chain(GstBuffer* buffer);
  void follow(const GstBuffer* buffer);
  /// The place in the run's audio at which a picture starts.
  std::int64_t start_of(std::int64_t picture) const noexcept;
  GstFlowReturn send_picture();
  GstFlowReturn pass_to_base(GstBuffer* token);

  GstAudioVisualizer* scope_;
  GstPad* sink_pad_;
  GstPadChainFunction base_chain_;
  ElementProperties properties_;
  std::atomic<bool> transparent_ = false;

  std::unique_ptr<ScopeTracer> tracer_;
  Timestamps timestamps_{1};
  std::int64_t frames_heard_ = 0;
  /// Pictures are counted from here, at this rate.
  std::int64_t origin_frame_ = 0;
  std::pair<int, int> picture_rate_{1, 1};
  std::int64_t pictures_ = 0;
};

using Type = ElementType<GstAudioVisualizer, GstAudioVisualizerClass, ScopeElement>;

ScopeElement::ScopeElement(GstAudioVisualizer* scope) noexcept
    : scope_(scope),
      sink_pad_(static_cast<GstPad*>(scope->parent.sinkpads->data)),
      base_chain_(GST_PAD_CHAINFUNC(sink_pad_)),
      properties_(&scope->parent) {
  gst_pad_set_chain_function(sink_pad_, [](GstPad* /*pad*/, GstObject* self, GstBuffer* buffer) {
    const GstFlowReturn flow = guarded(self, GST_FLOW_ERROR, [&] { return Type::body(self).chain(buffer); });
    gst_buffer_unref(buffer);
    return flow;
  });
}

void ScopeElement::set_property(guint id, const GValue* value) {
  if (id == transparent_id) {
    transparent_ = g_value_get_boolean(value) != FALSE;
  } else {
    properties_.set_property(id, value);
  }
}

void ScopeElement::get_property(guint id, GValue* value) const {
  if (id == transparent_id) {
    g_value_set_boolean(value, transparent_);
  } else {
    properties_.get_property(id, value);
  }
}

GstStateChangeReturn ScopeElement::change_state(GstStateChange change) {
  if (change == GST_STATE_CHANGE_READY_TO_PAUSED && !properties_.start()) return GST_STATE_CHANGE_FAILURE;
  const GstStateChangeReturn result = Type::parent<GstElementClass>().change_state(&scope_->parent, change);
  if (change == GST_STATE_CHANGE_PAUSED_TO_READY) {
    properties_.stop();
    tracer_.reset();
  }
  return result;
}

GstFlowReturn ScopeElement::chain(GstBuffer* buffer) {
  if (gst_pad_needs_reconfigure(static_cast<GstPad*>(scope_->parent.srcpads->data))) {
    // The base class settles on a frame rate only when it gets a buffer.
    if (const GstFlowReturn flow = pass_to_base(gst_buffer_new()); flow != GST_FLOW_OK) return flow;
  }
  const int frame_bytes = scope_->ainfo.bpf;
  if (frame_bytes == 0 || scope_->vinfo.fps_n == 0) return GST_FLOW_NOT_NEGOTIATED;
  follow(buffer);
  const MappedBuffer mapped(buffer, GST_MAP_READ);
  const std::uint8_t* bytes = mapped.bytes();
  GstFlowReturn flow = GST_FLOW_OK;
  for (auto left = static_cast<std::int64_t>(mapped.size()) / frame_bytes; left > 0 && flow == GST_FLOW_OK;) {
    const std::int64_t due = std::max<std::int64_t>(0, start_of(pictures_ + 1) - frames_heard_);
    const std::int64_t frames = std::min(left, due);
    tracer_->hear(bytes, frames);
    bytes += frames * frame_bytes;
    left -= frames;
    frames_heard_ += frames;
    if (frames == due) flow = send_picture();
  }
  return flow;
}

void ScopeElement::follow(const GstBuffer* buffer) {
  const bool new_format = !tracer_ || !gst_audio_info_is_equal(&tracer_->format(), &scope_->ainfo);
  if (new_format) {
    tracer_ = std::make_unique<ScopeTracer>(properties_, scope_->ainfo);
    timestamps_ = Timestamps(scope_->ainfo.rate);
  }
  if (new_format || timestamps_.is_broken_by(buffer, frames_heard_)) {
    tracer_->restart();
    frames_heard_ = origin_frame_ = pictures_ = 0;
  }
  if (const std::pair rate{scope_->vinfo.fps_n, scope_->vinfo.fps_d}; rate != picture_rate_) {
    origin_frame_ = start_of(pictures_);
    pictures_ = 0;
    picture_rate_ = rate;
  }
  timestamps_.follow(buffer, frames_heard_);
}

std::int64_t ScopeElement::start_of(std::int64_t picture) const noexcept {
  const auto [numerator, denominator] = picture_rate_;
  return origin_frame_ + static_cast<std::int64_t>(gst_util_uint64_scale_int_round(
                             picture * scope_->ainfo.rate, denominator, numerator));
}

GstFlowReturn ScopeElement::send_picture() {
  GstBuffer* token = gst_buffer_new_allocate(nullptr, scope_->ainfo.bpf, nullptr);
  gst_buffer_memset(token, 0, 0, scope_->ainfo.bpf);
  const GstClockTime timestamp = timestamps_.timestamp(start_of(pictures_));
  GST_BUFFER_PTS(token) =
      GST_CLOCK_TIME_IS_VALID(timestamp) ? timestamp : timestamps_.duration(start_of(pictures_));
  ++pictures_;
  return pass_to_base(token);
}

GstFlowReturn ScopeElement::pass_to_base(GstBuffer* token) {
  // Makes the base class forget the token before.
  GST_BUFFER_FLAG_SET(token, GST_BUFFER_FLAG_DISCONT);
  return base_chain_(sink_pad_, GST_OBJECT_CAST(scope_), token);
}

/// Those that change the curves.
bool is_offered(Parameter parameter) {
  const Group group = info(parameter).group;
  return group == Group::key || group == Group::correction || group == Group::vibrato ||
         group == Group::detection || parameter == Parameter::target;
}

void add_pad_template(GstElementClass* element_class, const char* name, GstPadDirection direction,
                      GstCaps* caps) {
  gst_element_class_add_pad_template(element_class,
                                     gst_pad_template_new(name, direction, GST_PAD_ALWAYS, caps));
  gst_caps_unref(caps);
}

void ScopeElement::describe(GstAudioVisualizerClass* scope_class) {
  GObjectClass* object_class = G_OBJECT_CLASS(scope_class);
  ElementProperties::install_parameters(object_class, is_offered);
  ElementProperties::install_text_settings(object_class);
  g_object_class_install_property(
      object_class, transparent_id,
      g_param_spec_boolean("transparent", "Transparent", "Leaves the background clear, to lie over a picture",
                           FALSE, changeable));
  keep_given_properties_over_presets(object_class);
  object_class->constructed = [](GObject* self) {
    Type::parent<GObjectClass>().constructed(self);
    // Each frame is drawn whole, on a cleared picture.
    g_object_set(self, "shader", GST_AUDIO_VISUALIZER_SHADER_NONE, nullptr);
  };

  GstElementClass* element_class = GST_ELEMENT_CLASS(scope_class);
  gst_element_class_set_static_metadata(element_class, "Pitchwell scope", "Visualization",
                                        "Draws the pitch of a voice, its note and its error", "Pitchwell");
  add_pad_template(element_class, "sink", GST_PAD_SINK, new_audio_caps());
  add_pad_template(element_class, "src", GST_PAD_SRC, new_video_caps());
  element_class->change_state = [](GstElement* self, GstStateChange change) {
    return guarded(self, GST_STATE_CHANGE_FAILURE, [&] { return Type::body(self).change_state(change); });
  };

  scope_class->setup = [](GstAudioVisualizer* self) -> gboolean {
    self->req_spf = 1;
    return TRUE;
  };
  scope_class->render = [](GstAudioVisualizer* self, GstBuffer* /*token*/, GstVideoFrame* frame) -> gboolean {
    const ScopeElement& body = Type::body(self);
    return guarded(self, [&] { paint_scope(*frame, body.tracer_->view(), body.transparent_); });
  };
}

gboolean register_scope(GstPlugin* plugin) {
  static const GType type = [] {
    const GType registered = Type::register_as("GstPitchwellScope", GST_TYPE_AUDIO_VISUALIZER);
    add_preset_interface(registered);
    return registered;
  }();
  return gst_element_register(plugin, "pitchwellscope", GST_RANK_NONE, type);
}

}  // namespace
}  // namespace pitchwell::gst

#define PACKAGE "pitchwell"
GST_PLUGIN_DEFINE(GST_VERSION_MAJOR, GST_VERSION_MINOR, pitchwellscope, "The pitch of a voice as video",
                  pitchwell::gst::register_scope, PITCHWELL_VERSION, "GPL", "Pitchwell", "urn:pitchwell")
