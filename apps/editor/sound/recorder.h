#pragma once

#include <chrono>
#include <memory>
#include <mutex>
#include <optional>
#include <span>
#include <string>

#include "apps/editor/sound/pipeline.h"
#include "draw/cents_meter.h"
#include "draw/live_trace.h"
#include "dsp/corrector.h"

struct sf_private_tag;

namespace pitchwell::editor {

/// Records a microphone into a mono 24-bit WAV file for as long as it lives. The file is valid at every
/// moment, so a crash or a full disk keeps all that was sung until then.
class Recorder {
 public:
  static constexpr int rate_hz = 48000;

  /// What the singer sees meanwhile.
  struct Monitor {
    draw::LiveTrace trace{8, 20};
    draw::PitchReading reading;
    double seconds = 0;
    /// The latest peak, falling slowly; 1 is full scale.
    float level = 0;
  };

  /// The file gets a new name in `folder`, from the date and time. `device` is as for Pipeline. Throws Error,
  /// and then leaves no file.
  Recorder(const std::string& folder, const std::string& device);
  /// Removes the file if it holds nothing.
  ~Recorder();
  Recorder(const Recorder&) = delete;
  Recorder& operator=(const Recorder&) = delete;

  const std::string& path() const noexcept { return path_; }
  /// Tells whether the input has ended. Throws Error if recording has failed.
  bool poll();
  Monitor monitor() const;
  /// When its first sample was caught, but for the delay within the device.
  std::chrono::steady_clock::time_point start() const;

 private:
  struct Close {
    void operator()(sf_private_tag* file) const noexcept;
  };

  void create_file(const std::string& folder);
  void finish() noexcept;
  /// On GStreamer's streaming thread.
  bool receive(std::span<const float> samples) noexcept;

  Pipeline pipeline_;
  std::string path_;
  std::unique_ptr<sf_private_tag, Close> file_;
  Corrector listener_;
  mutable std::mutex mutex_;
  Monitor monitor_;
  std::optional<std::chrono::steady_clock::time_point> start_;
  int write_failure_ = 0;
};

}  // namespace pitchwell::editor
