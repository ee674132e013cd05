#include "take/match/articulation.h"

#include <algorithm>
#include <cmath>
#include <numbers>
#include <numeric>

#include "dsp/signal/sanitise.h"
#include "dsp/spectral/real_fft.h"
#include "dsp/spectral/window.h"
#include "take/render/clip.h"

// The weights were chosen on warped and transposed copies of takes by amateurs; none of them is critical.

namespace pitchwell {
namespace {

constexpr double window_seconds = 0.032;
constexpr std::size_t band_count = 20;
constexpr double highest_hz = 7500;
/// The loudness and seven cosines across the bands, which are too broad to show a harmonic.
constexpr std::size_t shape_count = 8;
/// Against the singing: 25 dB down, all sounds are alike, so that the background does not count.
constexpr float floor_power = 0.003F;
constexpr std::size_t change_moments = 2;
constexpr std::size_t pitch_reach_moments = 20;

using Bands = std::array<float, band_count>;

/// The power in overlapping bands, evenly spaced in mels.
class BandMeter {
 public:
  explicit BandMeter(double rate_hz)
      : window_(hann_window(static_cast<int>(window_seconds * rate_hz))),
        fft_(fast_fft_size(static_cast<int>(window_.size()))) {
    const auto mels = [](double hz) { return std::log(1 + hz / 700); };
    for (int bin = 0; bin < fft_.bins() && bin * rate_hz / fft_.size() < highest_hz; ++bin)
      places_.push_back(
          static_cast<float>((band_count + 1) * mels(bin * rate_hz / fft_.size()) / mels(highest_hz)));
  }

  std::int64_t window_frames() const noexcept { return std::ssize(window_); }

  Bands measure(const Clip& clip, std::int64_t first_frame) {
    std::array<float, band_count + 3> sums{};
    for (int channel = 0; channel < clip.channel_count(); ++channel) {
      float* const signal = fft_.signal().data();
      sanitise(clip.at(channel, first_frame), signal, static_cast<int>(window_.size()));
      std::transform(window_.begin(), window_.end(), signal, signal, std::multiplies());
      fft_.forward();
      for (std::size_t bin = 0; bin < places_.size(); ++bin) {
        const auto lower = static_cast<std::size_t>(places_[bin]);
        const float share = places_[bin] - static_cast<float>(lower);
        const std::complex<float> value = fft_.spectrum()[bin];
        const float power = value.real() * value.real() + value.imag() * value.imag();
        sums[lower] += (1 - share) * power;
        sums[lower + 1] += share * power;
      }
    }
    Bands bands{};
    std::copy_n(sums.begin() + 1, band_count, bands.begin());
    return bands;
  }

 private:
  std::vector<float> window_;
  RealFft fft_;
  /// Each bin's place among the bands, counting from 1.
  std::vector<float> places_;
};

std::vector<Bands> measure_bands(const AudioStore& take, std::size_t count, const Progress& progress) {
  constexpr std::size_t moments_at_once = 1000;
  const double rate_hz = take.format().sample_rate_hz;
  BandMeter meter(rate_hz);
  const auto first_frame = [&](std::size_t moment) {
    return std::llround(static_cast<double>(moment) * Articulation::hop_seconds * rate_hz) -
           meter.window_frames() / 2;
  };
  std::vector<Bands> bands(count);
  Clip clip;
  for (std::size_t moment = 0; moment < count; ++moment) {
    if (moment % moments_at_once == 0) {
      report(progress, std::max<std::int64_t>(first_frame(moment), 0));
      clip = Clip::of(take,
                      {first_frame(moment), first_frame(moment + moments_at_once) + meter.window_frames()});
    }
    bands[moment] = meter.measure(clip, first_frame(moment));
  }
  return bands;
}

/// Each band is taken against its own mean in the singing, which takes the microphone and the singer out.
void describe_spectra(const std::vector<Bands>& bands, const std::vector<float>& pitches,
                      std::vector<Articulation::Moment>& moments) {
  std::array<double, band_count> usual{};
  const auto voiced =
      static_cast<double>(std::ranges::count_if(pitches, [](float note) { return note > 0; }));
  for (std::size_t moment = 0; moment < bands.size(); ++moment) {
    for (std::size_t band = 0; band < band_count && pitches[moment] > 0; ++band)
      usual[band] += bands[moment][band] / voiced;
  }
  const double usual_power = std::accumulate(usual.begin(), usual.end(), 1e-20);
  std::array<Bands, shape_count> cosines{};
  for (std::size_t index = 0; index < shape_count * band_count; ++index) {
    const std::size_t shape = index / band_count;
    const double phase =
        (static_cast<double>(index % band_count) + 0.5) * static_cast<double>(shape) / band_count;
    cosines[shape][index % band_count] = static_cast<float>(std::cos(std::numbers::pi * phase) / band_count);
  }
  for (std::size_t moment = 0; moment < bands.size(); ++moment) {
    Bands levels{};
    for (std::size_t band = 0; band < band_count; ++band)
      levels[band] = std::log(static_cast<float>(bands[moment][band] / (usual[band] + 1e-7 * usual_power)) +
                              floor_power);
    const double power = std::accumulate(bands[moment].begin(), bands[moment].end(), 0.0);
    moments[moment][0] = static_cast<float>(std::log(power / usual_power + floor_power / 3) / 2);
    for (std::size_t shape = 1; shape < shape_count; ++shape)
      moments[moment][shape] = std::inner_product(levels.begin(), levels.end(), cosines[shape].begin(), 0.0F);
  }
}

/// From 0 to 1: how much of the time within `reach` is voiced. And its mean pitch.
std::pair<float, float> voicing_near(const std::vector<float>& pitches, std::size_t moment,
                                     std::size_t reach) {
  float count = 0;
  float sum = 0;
  for (std::size_t other = std::max(moment, reach) - reach;
       other < std::min(moment + reach + 1, pitches.size()); ++other) {
    if (pitches[other] > 0) ++count;
    sum += pitches[other];
  }
  return {count / static_cast<float>(2 * reach + 1), sum / std::max(count, 1.0F)};
}

}  // namespace

Articulation hear_articulation(const AudioStore& take, const Timeline& timeline, std::span<const float> notes,
                               const Progress& progress) {
  const auto count = static_cast<std::size_t>(std::ceil(timeline.seconds() / Articulation::hop_seconds));
  std::vector<float> pitches(count);
  for (std::size_t moment = 0; moment < count; ++moment) {
    const std::size_t point = timeline.points_in(static_cast<double>(moment) * Articulation::hop_seconds);
    pitches[moment] = notes[std::min(point, notes.size() - 1)];
  }
  std::vector<Articulation::Moment> moments(count);
  describe_spectra(measure_bands(take, count, progress), pitches, moments);
  for (std::size_t moment = 0; moment < count; ++moment) {
    const Articulation::Moment& before = moments[std::max(moment, change_moments) - change_moments];
    const Articulation::Moment& after = moments[std::min(moment + change_moments, count - 1)];
    Articulation::Moment& own = moments[moment];
    for (std::size_t shape = 0; shape < shape_count; ++shape)
      own[shape_count + shape] = 2 * (after[shape] - before[shape]);
    own[2 * shape_count] = voicing_near(pitches, moment, change_moments).first;
    if (pitches[moment] > 0)
      own[2 * shape_count + 1] =
          std::tanh(2 * (pitches[moment] - voicing_near(pitches, moment, pitch_reach_moments).second));
  }
  return {std::move(moments)};
}

}  // namespace pitchwell
