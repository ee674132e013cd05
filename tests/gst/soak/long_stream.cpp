#include <algorithm>
#include <cmath>
#include <cstdio>

#include "tests/gst/harness.h"
#include "tests/gst/soak/soak.h"
#include "tests/support/measure.h"

namespace pitchwell::test {
namespace {

// At this rate and size no buffer lasts a whole number of nanoseconds, so adding up durations would drift.
constexpr int rate_hz = 44100;
constexpr std::size_t buffer_frames = 512;
constexpr double held_note = 57;

/// Five seconds with a melody, vibrato and breath.
Signal make_phrase() {
  const Voice voice{.rate_hz = rate_hz};
  return joined({sing(held_note + 0.3, 1, voice), sing(melody({45.2, 52.7, 64.35, 71.8}, 0.5), 2, voice),
                 noise(0.02, 0.3, rate_hz), sing(vibrato(61.7, 60), 1.7, voice)});
}

/// Takes what comes out, checks its timestamps against a count, and measures each phrase's first note.
class Listener {
 public:
  explicit Listener(std::size_t phrase_frames) : phrase_(phrase_frames) {}

  void take(const std::vector<Buffer>& buffers) {
    for (const Buffer& buffer : buffers) {
      if (buffer->pts != gst_util_uint64_scale_int_round(frames_, GST_SECOND, rate_hz))
        require(false, "the timestamp of frame " + std::to_string(frames_) + " has drifted");
      for (const float sample : samples_of(buffer.get())) {
        phrase_[place_++] = sample;
        if (place_ == phrase_.size()) place_ = 0;
      }
      frames_ += gst_buffer_get_size(buffer.get()) / sizeof(float);
    }
  }

  guint64 frames() const { return frames_; }
  double cents_off() const {
    require(peak(phrase_) < 1, "the output is out of bounds");
    return 100 * (steady_note(part(phrase_, 0.4, 0.9, rate_hz), rate_hz) - held_note);
  }

 private:
  Signal phrase_;
  std::size_t place_ = 0;
  guint64 frames_ = 0;
};

void soak_mode(const std::string& mode, double hours) {
  const Signal phrase = make_phrase();
  const long phrases = std::max(3L, std::lround(hours * 3600 * rate_hz / static_cast<double>(phrase.size())));
  std::printf("%s, %.4g hours:\n", mode.c_str(),
              static_cast<double>(phrases * phrase.size()) / rate_hz / 3600);
  Harness harness("pitchwell mode=" + mode, rate_hz);
  Listener listener(phrase.size());
  const gint64 start_microseconds = g_get_monotonic_time();
  double first_cents = 0;
  double cents = 0;
  double worst_cents = 0;
  MemoryUse settled;
  for (long index = 0; index < phrases; ++index) {
    harness.push(phrase, buffer_frames);
    listener.take(harness.pull());
    if (index % 60 == 0 || index == 1 || index == phrases - 1) {
      cents = listener.cents_off();
      if (index == 0) first_cents = cents;
      worst_cents = std::max(worst_cents, std::abs(cents));
      require(std::abs(cents) < 1 && std::abs(cents - first_cents) < 0.2,
              "phrase " + std::to_string(index) + " is " + std::to_string(cents) + " cents off");
    }
    if (index == 1) settled = MemoryUse::now();
  }
  MemoryUse::now().require_flat_since(settled, 64);
  listener.take(harness.finish());
  require(listener.frames() == phrases * phrase.size(), "the output's length is not the input's");
  const double seconds = static_cast<double>(g_get_monotonic_time() - start_microseconds) / 1e6;
  std::printf(
      "  first note %+.3f cents, last %+.3f, worst %.3f; every timestamp exact; %.0f times real time\n",
      first_cents, cents, worst_cents, static_cast<double>(listener.frames()) / rate_hz / seconds);
}

}  // namespace

void soak_long_stream(double hours) {
  for (const char* mode : {"live", "studio", "vocoder", "mixdown"}) soak_mode(mode, hours);
}

}  // namespace pitchwell::test
