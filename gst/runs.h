#pragma once

#include <gst/audio/gstaudiofilter.h>

namespace pitchwell::gst {

/// Whether the audio after `event` is no continuation of the audio before it, so that what is held back has
/// to go out first. Ask before the base class sees the event. A flush is not among these: it drops the rest.
inline bool ends_run(GstEvent* event, const GstAudioFilter& filter) {
  switch (GST_EVENT_TYPE(event)) {
    case GST_EVENT_EOS:
    case GST_EVENT_GAP:
    case GST_EVENT_SEGMENT_DONE:
    case GST_EVENT_STREAM_START:
    case GST_EVENT_STREAM_GROUP_DONE:
      return true;
    case GST_EVENT_SEGMENT: {
      const GstSegment* segment = nullptr;
      gst_event_parse_segment(event, &segment);
      // The base class moves its copy's position on with each buffer.
      GstSegment current = filter.basetransform.segment;
      current.position = segment->position;
      return !gst_segment_is_equal(segment, &current);
    }
    case GST_EVENT_CAPS: {
      GstCaps* caps = nullptr;
      gst_event_parse_caps(event, &caps);
      GstAudioInfo format;
      return !gst_audio_info_from_caps(&format, caps) || !gst_audio_info_is_equal(&format, &filter.info);
    }
    default:
      return false;
  }
}

}  // namespace pitchwell::gst
