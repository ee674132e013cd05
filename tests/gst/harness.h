#pragma once

#include <gst/audio/audio.h>
#include <gst/base/gstbasetransform.h>
#include <gst/check/gstharness.h>

#include <memory>
#include <string>
#include <vector>

#include "tests/support/signals.h"

namespace pitchwell::test {

struct Release {
  void operator()(GstBuffer* buffer) const noexcept { gst_buffer_unref(buffer); }
  void operator()(GstMessage* message) const noexcept { gst_message_unref(message); }
  void operator()(GstElement* element) const noexcept { gst_object_unref(element); }
};
using Buffer = std::unique_ptr<GstBuffer, Release>;
using Message = std::unique_ptr<GstMessage, Release>;
using Element = std::unique_ptr<GstElement, Release>;

/// From a description such as "pitchwell retune=0".
Element make_element(const std::string& description);

/// The samples of F32 buffers, one after the other.
Signal samples_of(const std::vector<Buffer>& buffers);
Signal samples_of(GstBuffer* buffer);

/// One element in a GstHarness, with a bus, and a source that stamps its buffers as a decoder would.
class Harness {
 public:
  explicit Harness(const std::string& description, int rate_hz = 48000, int channels = 1,
                   GstAudioFormat format = GST_AUDIO_FORMAT_F32);
  ~Harness();
  Harness(const Harness&) = delete;
  Harness& operator=(const Harness&) = delete;

  GstHarness* get() const noexcept { return harness_; }
  GstElement* element() const noexcept { return harness_->element; }
  void set(const char* property, const std::string& value) const;
  /// As a pipeline description would write it.
  std::string text_of(const char* property) const;
  double number_of(const char* property) const;

  void set_format(int rate_hz, int channels = 1, GstAudioFormat format = GST_AUDIO_FORMAT_F32);
  /// The next buffer is stamped `time`.
  void jump_to(GstClockTime time) noexcept;
  /// A flush, then a segment from `time`, as after a seek.
  void seek(GstClockTime time);

  /// The next buffer of the stream, for a test to change before it pushes it.
  Buffer next_buffer(const void* bytes, std::size_t size);
  Buffer next_buffer(SignalView samples) { return next_buffer(samples.data(), samples.size_bytes()); }
  /// Throws unless the element takes it.
  void push(Buffer buffer) const;
  void push(SignalView samples, std::size_t buffer_frames = 480);
  void push(GstEvent* event) const;

  /// All that has come out since the last call.
  std::vector<Buffer> pull() const;
  /// Ends the stream first.
  std::vector<Buffer> finish() const;
  /// Pushes a whole stream, and gives the samples that come out.
  Signal run(SignalView samples, std::size_t buffer_frames = 480);
  /// Those of one type. The others are dropped.
  std::vector<Message> messages(GstMessageType type) const;

 private:
  GstClockTime time_of(guint64 frame) const noexcept;

  GstHarness* harness_;
  GstBus* bus_;
  GstAudioInfo format_{};
  GstClockTime start_ = 0;
  guint64 frames_ = 0;
};

}  // namespace pitchwell::test
