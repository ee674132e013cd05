#include "dsp/correct/voice_drift.h"

#include <array>
#include <cstdint>

#include "dsp/signal/scatter.h"
#include "dsp/signal/smoothing.h"
#include "dsp/voice_settings.h"

namespace pitchwell {
namespace {

/// A voice that stayed level with the lead, or with another voice, would make a comb filter with it. So each
/// has its own place to wander around.
constexpr std::array<double, voice_count> usual_semitones{0.08, -0.08, 0.04, -0.04};
constexpr std::array<double, voice_count> usual_lateness_seconds{0.021, 0.033, 0.027, 0.015};
constexpr double lateness_wander_seconds = 0.007;
static_assert(usual_lateness_seconds[1] + lateness_wander_seconds <= longest_lateness.value + 1e-9);

/// A smooth line through a new value of scatter() at each whole `place`.
double wander(int line, double place) noexcept {
  const auto whole = static_cast<std::int64_t>(place);
  const std::uint64_t number = static_cast<std::uint64_t>(line) << 48 | static_cast<std::uint64_t>(whole);
  const double from = scatter(number);
  return from + (scatter(number + 1) - from) * smoothstep(place - static_cast<double>(whole));
}

}  // namespace

VoiceDrift drift_at(int voice, Seconds time, double spread) noexcept {
  if (spread == 0) return {};
  // At its own pace, so that no two turn together.
  const double seconds = time.value * (1 + 0.13 * voice);
  const double semitones = usual_semitones[voice] + 0.14 * wander(3 * voice, 0.9 * seconds) +
                           0.1 * wander(3 * voice + 1, 3.1 * seconds);
  const double lateness =
      usual_lateness_seconds[voice] + lateness_wander_seconds * wander(3 * voice + 2, 0.5 * seconds);
  return {Interval(spread * semitones), Seconds(spread * lateness)};
}

}  // namespace pitchwell
