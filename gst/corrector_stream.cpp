#include "gst/corrector_stream.h"

#include <algorithm>
#include <utility>

namespace pitchwell::gst {
namespace {

// Controllers are read this often, at fixed places in the run, so that buffer sizes do not matter. With the
// core's step of 1.3 ms on top, a change lands within 2 ms.
constexpr int controls_per_second = 2000;

bool is_silent(GstBuffer* buffer) {
  const MappedBuffer mapped(buffer, GST_MAP_READ);
  return std::all_of(mapped.bytes(), mapped.bytes() + mapped.size(), [](auto byte) { return byte == 0; });
}

GstAudioInfo at_least_stereo(GstAudioInfo format) {
  if (format.channels == 1)
    gst_audio_info_set_format(&format, GST_AUDIO_INFO_FORMAT(&format), format.rate, 2, nullptr);
  return format;
}

}  // namespace

CorrectorStream::CorrectorStream(GstElement* element, ElementProperties& properties,
                                 const GstAudioInfo& format, bool has_voices)
    : element_(element),
      properties_(properties),
      format_(format),
      output_format_(has_voices ? at_least_stereo(format) : format),
      control_frames_(format.rate / controls_per_second),
      corrector_(format.rate, format.channels,
                 has_voices ? std::optional(output_format_.channels) : std::nullopt),
      timestamps_(format.rate) {
  properties_.handover().deliver(corrector_, true);
}

bool CorrectorStream::is_broken_by(const GstBuffer* buffer, bool align) const noexcept {
  if (!running_) return false;
  if (align != corrector_.aligned()) return true;
  // Unaligned audio cannot be drained, so starting afresh would only lose some of it.
  return align && timestamps_.is_broken_by(buffer, corrector_.frames_written());
}

void CorrectorStream::process(GstBuffer* input, GstBuffer* buffer, const GstSegment& segment, bool align) {
  if (!running_) {
    corrector_.restart(align);
    running_ = true;
    discontinuous_ = GST_BUFFER_IS_DISCONT(input);
  }
  timestamps_.follow(input, corrector_.frames_written());
  const std::int64_t first_frame = corrector_.frames_read();
  const bool is_gap = GST_BUFFER_FLAG_IS_SET(input, GST_BUFFER_FLAG_GAP);
  {
    const MappedBuffer mapped(buffer, GST_MAP_READWRITE);
    if (is_gap) {
      correct(nullptr, mapped, segment);
    } else if (input == buffer) {
      correct(mapped.bytes(), mapped, segment);
    } else {
      correct(MappedBuffer(input, GST_MAP_READ).bytes(), mapped, segment);
    }
  }
  if (align) {
    gst_buffer_set_size(buffer, (corrector_.frames_read() - first_frame) * output_format_.bpf);
    // A change to a shorter latency frees more audio than came in.
    if (corrector_.frames_ready() > 0) {
      g_autoptr(GstBuffer) surplus = new_buffer_of_ready_output();
      gst_buffer_append_memory(buffer, gst_buffer_get_memory(surplus, 0));
    }
    describe(buffer, first_frame);
  }
  // The end of a note comes out during the gap that follows it.
  if (is_gap && !is_silent(buffer)) GST_BUFFER_FLAG_UNSET(buffer, GST_BUFFER_FLAG_GAP);
}

GstBuffer* CorrectorStream::drain() {
  if (!std::exchange(running_, false)) return nullptr;
  const std::int64_t first_frame = corrector_.frames_read();
  if (first_frame == corrector_.frames_written()) return nullptr;
  corrector_.finish();
  GstBuffer* buffer = new_buffer_of_ready_output();
  describe(buffer, first_frame);
  return buffer;
}

void CorrectorStream::correct(const std::uint8_t* input, const MappedBuffer& mapped,
                              const GstSegment& segment) noexcept {
  const bool controlled = gst_object_has_active_control_bindings(GST_OBJECT_CAST(element_));
  const int slice_frames = controlled ? control_frames_ : Chunk::most_frames;
  std::uint8_t* output = mapped.bytes();
  const auto total = static_cast<std::int64_t>(mapped.size()) / output_format_.bpf;
  for (std::int64_t done = 0; done < total;) {
    const std::int64_t into_slice = controlled ? corrector_.frames_written() % slice_frames : 0;
    if (controlled && into_slice == 0) {
      const GstClockTime time = timestamps_.stream_time(segment, corrector_.frames_written());
      if (GST_CLOCK_TIME_IS_VALID(time)) gst_object_sync_values(GST_OBJECT_CAST(element_), time);
    }
    properties_.handover().deliver(corrector_);

    const auto frames = static_cast<int>(std::min(total - done, slice_frames - into_slice));
    input != nullptr ? read_samples(chunk_, format_, input + done * format_.bpf, frames) : chunk_.clear();
    corrector_.write(chunk_, frames);
    done += frames;
    const std::int64_t room = done - (output - mapped.bytes()) / output_format_.bpf;
    output = read_output(output, std::min(corrector_.frames_ready(), room));
  }
}

std::uint8_t* CorrectorStream::read_output(std::uint8_t* bytes, std::int64_t frames) noexcept {
  while (frames > 0) {
    const auto part = static_cast<int>(std::min<std::int64_t>(frames, Chunk::most_frames));
    corrector_.read(chunk_, part);
    write_samples(chunk_, output_format_, bytes, part);
    bytes += part * output_format_.bpf;
    frames -= part;
  }
  return bytes;
}

GstBuffer* CorrectorStream::new_buffer_of_ready_output() {
  const std::int64_t frames = corrector_.frames_ready();
  GstBuffer* buffer = gst_buffer_new_allocate(nullptr, frames * output_format_.bpf, nullptr);
  read_output(MappedBuffer(buffer, GST_MAP_WRITE).bytes(), frames);
  return buffer;
}

void CorrectorStream::describe(GstBuffer* buffer, std::int64_t first_frame) noexcept {
  const std::int64_t frames = corrector_.frames_read() - first_frame;
  if (frames == 0) return;
  timestamps_.stamp(buffer, first_frame, first_frame + frames);
  if (std::exchange(discontinuous_, false)) GST_BUFFER_FLAG_SET(buffer, GST_BUFFER_FLAG_DISCONT);
  if (GstAudioMeta* meta = gst_buffer_get_audio_meta(buffer)) meta->samples = frames;
}

}  // namespace pitchwell::gst
