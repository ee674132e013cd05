#pragma once

#include <gst/gst.h>
#include <sndfile.h>

#include <array>
#include <atomic>
#include <cstdint>
#include <memory>
#include <mutex>
#include <optional>
#include <string>
#include <vector>

#include "apps/io/audio/media.h"

namespace pitchwell::io {

struct Releaser {
  void operator()(gpointer object) const noexcept { gst_object_unref(object); }
  void operator()(GError* error) const noexcept { g_error_free(error); }
  void operator()(GstBuffer* buffer) const noexcept { gst_buffer_unref(buffer); }
  void operator()(GstCaps* caps) const noexcept { gst_caps_unref(caps); }
  void operator()(GstEvent* event) const noexcept { gst_event_unref(event); }
  void operator()(GstMessage* message) const noexcept { gst_message_unref(message); }
  void operator()(GstSample* sample) const noexcept { gst_sample_unref(sample); }
};
template <typename Object>
using GstRef = std::unique_ptr<Object, Releaser>;
using OwnedCaps = GstRef<GstCaps>;
using OwnedSample = GstRef<GstSample>;

struct MediaTag {
  /// As in FileFormat::tags.
  int number;
  const char* name;
};
inline constexpr auto media_tags = std::to_array<MediaTag>({{SF_STR_TITLE, GST_TAG_TITLE},
                                                            {SF_STR_ARTIST, GST_TAG_ARTIST},
                                                            {SF_STR_ALBUM, GST_TAG_ALBUM},
                                                            {SF_STR_GENRE, GST_TAG_GENRE},
                                                            {SF_STR_COMMENT, GST_TAG_COMMENT},
                                                            {SF_STR_COPYRIGHT, GST_TAG_COPYRIGHT}});

/// Such as "video/x-h264"; empty for caps of no one type.
std::string type_of(const GstCaps* caps);

/// A pipeline that is driven from one thread, with no main loop. Errors lack the file's name.
class MediaPipeline {
 public:
  /// Starts GStreamer, the first time.
  MediaPipeline();
  ~MediaPipeline() { gst_element_set_state(pipeline_.get(), GST_STATE_NULL); }
  MediaPipeline(const MediaPipeline&) = delete;
  MediaPipeline& operator=(const MediaPipeline&) = delete;

  /// Throws MissingPlugin.
  GstElement* add(const char* factory);
  /// A filesrc or a filesink.
  GstElement* add_file(const char* factory, int descriptor);
  void play() { gst_element_set_state(pipeline_.get(), GST_STATE_PLAYING); }

  /// Waits a moment, if `waits`, and tells whether the stream has ended. Throws Error if it has failed.
  bool poll(bool waits = true);

  struct AbsentPlugin {
    /// The type of stream, and what would read it, such as "Advanced Streaming Format (ASF) demuxer".
    std::string type;
    std::string name;
  };
  /// The plugins that poll() has heard to be missing.
  const std::vector<AbsentPlugin>& absent_plugins() const noexcept { return absent_plugins_; }

 private:
  GstRef<GstElement> pipeline_;
  std::vector<AbsentPlugin> absent_plugins_;
  bool has_ended_ = false;
};

/// filesrc ! BIN ! [CONVERTER !] appsink, for one stream of a file.
class StreamReader {
 public:
  enum class Kind { decoded_sound, coded_picture };

  /// `number` counts the streams of that kind from 1.
  StreamReader(int descriptor, Kind kind, int number);

  /// Null at the end of the stream, and if the file is no kind of media or has no such stream. Throws Error.
  OwnedSample pull();

  /// A time of `sample` on the timeline that the file's streams share.
  std::optional<std::int64_t> nanoseconds_at(GstSample& sample, GstClockTime time);

  // These are known after the first pull().
  bool is_media() const noexcept { return is_media_; }
  int streams() const;
  OwnedCaps caps_of(int number) const;
  /// Empty if the stream does not have it.
  std::string tag_of(int number, const char* tag, GstTagScope scope) const;
  /// Says which plugin would decode a sound track; empty if none is missing.
  std::string missing_plugin() const;

 private:
  static gboolean on_stream(GstElement* bin, GstPad* pad, GstCaps* caps, StreamReader* self) noexcept;
  static void on_pad(GstElement* bin, GstPad* pad, StreamReader* self) noexcept;
  static GstPadProbeReturn on_data(GstPad* pad, GstPadProbeInfo* info, gpointer self) noexcept;
  static GstPadProbeReturn on_read(GstPad* pad, GstPadProbeInfo* info, gpointer self) noexcept;

  GstPad* pad_of(int number) const;

  Kind kind_;
  int number_;
  std::optional<GstClockTime> origin_;
  // Set on streaming threads.
  std::atomic<bool> is_media_ = false;
  std::atomic<bool> is_matroska_ = false;
  std::atomic<bool> has_all_pads_ = false;
  std::atomic<int> idle_polls_ = 0;
  mutable std::mutex pads_mutex_;
  std::vector<GstRef<GstPad>> pads_;
  GstElement* first_ = nullptr;
  GstElement* sink_ = nullptr;
  /// Last, so that its threads end first.
  MediaPipeline pipeline_;
};

}  // namespace pitchwell::io
