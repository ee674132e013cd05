#include "apps/editor/sound/recorder.h"

#include <fcntl.h>
#include <gst/app/gstappsink.h>
#include <sndfile.h>
#include <unistd.h>

#include <array>
#include <cerrno>
#include <cmath>
#include <ctime>

#include "apps/io/files/descriptor.h"
#include "apps/io/files/paths.h"
#include "dsp/error.h"
#include "dsp/music/pitch.h"

namespace pitchwell::editor {
namespace {

std::string name_for_now() {
  const std::time_t now = std::time(nullptr);
  std::tm local{};
  localtime_r(&now, &local);
  std::array<char, 64> name{};
  return {name.data(), std::strftime(name.data(), name.size(), "take-%Y-%m-%d-%H%M%S", &local)};
}

}  // namespace

void Recorder::Close::operator()(SNDFILE* file) const noexcept {
  sf_close(file);
}

Recorder::Recorder(const std::string& folder, const std::string& device)
    : pipeline_(Pipeline::Direction::input, device, {rate_hz, 1}), listener_(rate_hz, 1) {
  create_file(folder);
  g_object_set(pipeline_.own_end(), "sync", FALSE, nullptr);
  GstAppSinkCallbacks callbacks{};
  callbacks.new_sample = [](GstAppSink* sink, gpointer self) {
    GstSample* sample = gst_app_sink_pull_sample(sink);
    if (sample == nullptr) return GST_FLOW_EOS;
    GstBuffer* buffer = gst_sample_get_buffer(sample);
    GstMapInfo map{};
    bool kept = true;
    if (buffer != nullptr && gst_buffer_map(buffer, &map, GST_MAP_READ) != FALSE) {
      kept = static_cast<Recorder*>(self)->receive(
          {reinterpret_cast<const float*>(map.data), map.size / sizeof(float)});
      gst_buffer_unmap(buffer, &map);
    }
    gst_sample_unref(sample);
    return kept ? GST_FLOW_OK : GST_FLOW_EOS;
  };
  gst_app_sink_set_callbacks(GST_APP_SINK(pipeline_.own_end()), &callbacks, this, nullptr);
  try {
    pipeline_.start();
  } catch (...) {
    finish();
    throw;
  }
}

Recorder::~Recorder() {
  finish();
}

bool Recorder::poll() {
  const bool ended = pipeline_.poll();
  const std::lock_guard lock(mutex_);
  if (write_failure_ != 0) throw Error(io::output_name(path_) + ": " + io::describe_errno(write_failure_));
  return ended;
}

Recorder::Monitor Recorder::monitor() const {
  const std::lock_guard lock(mutex_);
  return monitor_;
}

std::chrono::steady_clock::time_point Recorder::start() const {
  const std::lock_guard lock(mutex_);
  return start_.value_or(std::chrono::steady_clock::now());
}

void Recorder::create_file(const std::string& folder) {
  io::make_folders(folder);
  const std::string stem = folder + "/" + name_for_now();
  int descriptor = -1;
  for (int number = 1; descriptor < 0; ++number) {
    path_ = stem + (number > 1 ? "-" + std::to_string(number) : "") + ".wav";
    descriptor = open(path_.c_str(), O_RDWR | O_CREAT | O_EXCL | O_CLOEXEC, 0666);
    if (descriptor < 0 && errno != EEXIST)
      throw Error(io::output_name(path_) + ": " + io::describe_errno(errno));
  }
  SF_INFO format{};
  format.samplerate = rate_hz;
  format.channels = 1;
  format.format = SF_FORMAT_WAV | SF_FORMAT_PCM_24;
  file_.reset(sf_open_fd(descriptor, SFM_WRITE, &format, SF_TRUE));
  if (!file_) {
    unlink(path_.c_str());
    throw Error(io::output_name(path_) + ": " + sf_strerror(nullptr));
  }
  sf_command(file_.get(), SFC_SET_UPDATE_HEADER_AUTO, nullptr, SF_TRUE);
  sf_command(file_.get(), SFC_SET_CLIPPING, nullptr, SF_TRUE);
}

void Recorder::finish() noexcept {
  pipeline_.stop();
  file_.reset();
  if (monitor_.seconds == 0) unlink(path_.c_str());
}

bool Recorder::receive(std::span<const float> samples) noexcept {
  // A WAV file counts its bytes in 32 bits, which at this rate lasts a little over eight hours.
  constexpr double longest_seconds = 8 * 3600;
  constexpr double level_fall_seconds = 0.4;
  const auto arrival = std::chrono::steady_clock::now();
  errno = 0;
  const sf_count_t written = sf_write_float(file_.get(), samples.data(), std::ssize(samples));
  const int cause = errno != 0 ? errno : EIO;
  const std::lock_guard lock(mutex_);
  if (written != std::ssize(samples)) {
    write_failure_ = cause;
    return false;
  }
  std::array<float, 256> unheard{};
  while (!samples.empty()) {
    const auto block = samples.first(std::min(samples.size(), unheard.size()));
    const float* input = block.data();
    float* output = unheard.data();
    listener_.process(&input, &output, block.size());
    const float hz = listener_.meter(Meter::pitch);
    const double seconds = static_cast<double>(block.size()) / rate_hz;
    monitor_.reading.sung_note = hz > 0 ? note_from_hz(hz) : 0;
    monitor_.trace.add(seconds, monitor_.reading.sung_note, 0);
    monitor_.seconds += seconds;
    monitor_.level *= static_cast<float>(std::exp(-seconds / level_fall_seconds));
    for (const float sample : block)
      monitor_.level = std::fmax(monitor_.level, std::fmin(std::abs(sample), 1.0F));
    samples = samples.subspan(block.size());
  }
  // The block that came soonest tells best. Later on, the device's clock has drifted.
  const auto start = arrival - std::chrono::nanoseconds(std::llround(1e9 * monitor_.seconds));
  if (!start_ || (monitor_.seconds < 5 && start < *start_)) start_ = start;
  return monitor_.seconds < longest_seconds;
}

}  // namespace pitchwell::editor
