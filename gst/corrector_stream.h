#pragma once

#include <gst/audio/audio.h>

#include "dsp/engine/aligned_corrector.h"
#include "gst/element_properties.h"
#include "gst/samples.h"
#include "gst/timestamps.h"

namespace pitchwell::gst {

/// Corrects buffers of one format. The stream is a series of unbroken *runs*: each starts afresh, and ends
/// with drain() or discard(). Only the streaming thread may use it.
class CorrectorStream {
 public:
  /// `has_voices` adds the harmony, and makes stereo of mono.
  CorrectorStream(GstElement* element, ElementProperties& properties, const GstAudioInfo& format,
                  bool has_voices);

  const GstAudioInfo& format() const noexcept { return format_; }
  float meter(Meter meter) const noexcept { return corrector_.meter(meter); }

  /// Whether the run has to end before `buffer`.
  bool is_broken_by(const GstBuffer* buffer, bool align) const noexcept;

  /// Whether process() can be given one buffer for both.
  bool works_in_place() const noexcept { return output_format_.channels == format_.channels; }
  /// `buffer` has as many frames as `input`, and its flags and times. With `align` it becomes the next run of
  /// output that is ready, which at the start of a run may be nothing.
  void process(GstBuffer* input, GstBuffer* buffer, const GstSegment& segment, bool align);

  /// Ends the run, and gives the audio that was held back, if any. The caller owns it.
  GstBuffer* drain();
  void discard() noexcept { running_ = false; }
  /// Between runs. The key that was heard lasts from run to run until this.
  void forget_key() noexcept { corrector_.forget_key(); }

 private:
  /// A null `input` is silence. It may be the same memory as `mapped`.
  void correct(const std::uint8_t* input, const MappedBuffer& mapped, const GstSegment& segment) noexcept;
  /// Gives the place after the last byte written.
  std::uint8_t* read_output(std::uint8_t* bytes, std::int64_t frames) noexcept;
  GstBuffer* new_buffer_of_ready_output();
  void describe(GstBuffer* buffer, std::int64_t first_frame) noexcept;

  GstElement* element_;
  ElementProperties& properties_;
  GstAudioInfo format_;
  GstAudioInfo output_format_;
  int control_frames_;
  AlignedCorrector corrector_;
  Timestamps timestamps_;
  Chunk chunk_;
  bool running_ = false;
  bool discontinuous_ = false;
};

}  // namespace pitchwell::gst
