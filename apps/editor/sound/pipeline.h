#pragma once

#include <memory>
#include <optional>
#include <string>

#include "take/audio.h"

struct _GstElement;

namespace pitchwell::editor {

/// A GStreamer pipeline between the editor and a sound device. Every Error names the device and the cause.
class Pipeline {
 public:
  enum class Direction { output, input };

  /// Starts GStreamer, which takes seconds when its plugins have changed. Any thread may call it, so that the
  /// first pipeline need not wait.
  static void prepare() noexcept;

  /// `device` is an element with its properties, as gst-launch takes them; empty for the system's default.
  /// Opens it, or throws Error.
  Pipeline(Direction direction, const std::string& device, AudioFormat format);

  /// The appsrc of an output, or the appsink of an input.
  _GstElement* own_end() const noexcept { return own_end_; }

  /// Throws Error.
  void start();
  /// When it returns, no callback runs any more.
  void stop() noexcept;
  /// Tells whether the stream has ended. Throws Error if it has failed.
  bool poll();
  /// How much of the stream has been played.
  std::optional<double> position_seconds() const noexcept;

 private:
  struct Release {
    void operator()(_GstElement* pipeline) const noexcept;
  };

  _GstElement* add(const char* factory);
  void change_state(int state);
  [[noreturn]] void fail(const std::string& cause) const;

  Direction direction_;
  std::unique_ptr<_GstElement, Release> pipeline_;
  _GstElement* own_end_ = nullptr;
};

}  // namespace pitchwell::editor
