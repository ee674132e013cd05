#include "draw/spectral_summary.h"

#include <array>
#include <bit>
#include <cmath>
#include <cstdint>

#include "dsp/error.h"
#include "dsp/signal/decibels.h"
#include "dsp/spectral/real_fft.h"
#include "dsp/spectral/window.h"

namespace pitchwell::draw {
namespace {

constexpr std::size_t bands = SpectralSummary::bands;
/// Parts the harmonics of a bass, and still follows vibrato.
constexpr double window_seconds = 0.048;
/// Keeps every power within a float.
constexpr float largest_sample = 1e6F;

float decibels(double power) {
  return std::max(static_cast<float>(decibels_from_power(power + 1e-30).value), SpectralSummary::silence_db);
}

}  // namespace

double SpectralSummary::hz_at(double band) const noexcept {
  return lowest_hz * std::pow(highest_hz / lowest_hz, band / bands);
}

double SpectralSummary::band_at(double hz) const noexcept {
  return bands * std::log(hz / lowest_hz) / std::log(highest_hz / lowest_hz);
}

class SpectralAnalyser::State {
 public:
  State(double sample_rate_hz, int channels, int most_columns)
      : rate_hz_(sample_rate_hz),
        channels_(channels),
        most_columns_(std::max(2, most_columns / 2 * 2)),
        window_(hann_window(8 * static_cast<int>(sample_rate_hz * window_seconds / 8))),
        fft_(static_cast<int>(std::bit_ceil(window_.size() * 3 / 2))),
        bin_powers_(fft_.bins()),
        // Silence before the start puts the middle of the first window in the middle of the first hop.
        waiting_((window_.size() - hop_frames()) / 2 * channels_) {
    summary_.highest_hz = std::min(summary_.highest_hz, sample_rate_hz / 2);
    for (std::size_t edge = 0; edge <= bands; ++edge) {
      edge_bins_[edge] = summary_.hz_at(static_cast<double>(edge)) / rate_hz_ * fft_.size();
    }
  }

  int window_frames() const { return static_cast<int>(window_.size()); }

  void add(std::span<const float> samples) {
    streamed_frames_ += samples.size() / channels_;
    const std::size_t full = window_.size() * channels_;
    while (!samples.empty()) {
      const auto part = samples.first(std::min(samples.size(), full - waiting_.size()));
      waiting_.insert(waiting_.end(), part.begin(), part.end());
      samples = samples.subspan(part.size());
      if (waiting_.size() == full) analyse_waiting();
    }
  }

  void add_window(std::span<const float> samples) {
    if (samples.size() != window_.size() * channels_) throw Error("a spectrum's window has the wrong length");
    measure_bins(samples);
    if (windows_ % windows_a_column_ == 0) start_column();
    float* column = &columns_[columns_.size() - bands];
    for (std::size_t band = 0; band < bands; ++band) {
      const float power = band_power(band);
      column[band] += power;
      totals_[band] += power;
    }
    ++windows_;
  }

  SpectralSummary finish() {
    while (windows_ * hop_frames() < streamed_frames_) analyse_waiting();
    const std::size_t count = columns_.size() / bands;
    for (std::size_t column = 0; column < count; ++column) {
      const auto windows =
          static_cast<double>(std::min(windows_a_column_, windows_ - column * windows_a_column_));
      for (float& value : std::span(columns_).subspan(column * bands, bands)) {
        value = decibels(value / windows);
        summary_.loudest_db = std::max(summary_.loudest_db, value);
      }
    }
    for (const double total : totals_) {
      summary_.spectrum_db.push_back(
          decibels(total / static_cast<double>(std::max<std::size_t>(windows_, 1))));
    }
    summary_.time = {0, static_cast<double>(count * windows_a_column_ * hop_frames()) / rate_hz_};
    summary_.spectrogram_db = std::move(columns_);
    return std::move(summary_);
  }

 private:
  std::size_t hop_frames() const { return window_.size() / 4; }

  void analyse_waiting() {
    waiting_.resize(window_.size() * channels_);
    add_window(waiting_);
    waiting_.erase(waiting_.begin(),
                   waiting_.begin() + static_cast<std::ptrdiff_t>(hop_frames() * channels_));
  }

  void measure_bins(std::span<const float> samples) {
    // A sine's bin holds its amplitude times half the window's sum, and a Hann window sums to half its
    // length.
    const float gain = 4.0F / static_cast<float>(window_.size()) / std::sqrt(static_cast<float>(channels_));
    const auto signal = fft_.signal();
    const auto spectrum = fft_.spectrum();
    std::fill(bin_powers_.begin(), bin_powers_.end(), 0.0F);
    for (std::size_t channel = 0; channel < channels_; ++channel) {
      for (std::size_t frame = 0; frame < window_.size(); ++frame) {
        const float sample = samples[frame * channels_ + channel];
        signal[frame] = std::abs(sample) < largest_sample ? sample * window_[frame] * gain : 0;
      }
      fft_.forward();
      for (std::size_t bin = 0; bin < bin_powers_.size(); ++bin) bin_powers_[bin] += std::norm(spectrum[bin]);
    }
  }

  /// A Catmull-Rom spline through the magnitudes: straight lines would show as scallops in the bass.
  float power_between(std::size_t below, float share) const {
    const float before = std::sqrt(bin_powers_[below - 1]);
    const float from = std::sqrt(bin_powers_[below]);
    const float to = std::sqrt(bin_powers_[below + 1]);
    const float after = std::sqrt(bin_powers_[std::min(below + 2, bin_powers_.size() - 1)]);
    const float bend = (1 - share) * (before - 2 * from + to) + share * (from - 2 * to + after);
    const float magnitude = from + share * (to - from) - bend * share * (1 - share) / 2;
    return magnitude * magnitude;
  }

  /// The strongest bin of a wide band, so that a harmonic keeps its level; between bins in a narrow one.
  float band_power(std::size_t band) const {
    const double middle = (edge_bins_[band] + edge_bins_[band + 1]) / 2;
    const auto below = static_cast<std::size_t>(middle);
    const auto share = static_cast<float>(middle - static_cast<double>(below));
    float power = power_between(below, share);
    const auto last = static_cast<std::size_t>(edge_bins_[band + 1]);
    for (auto bin = static_cast<std::size_t>(edge_bins_[band]) + 1; bin <= last; ++bin) {
      power = std::max(power, bin_powers_[bin]);
    }
    return power;
  }

  void start_column() {
    if (columns_.size() == most_columns_ * bands) {
      for (std::size_t column = 0; column < most_columns_ / 2; ++column) {
        for (std::size_t band = 0; band < bands; ++band) {
          columns_[column * bands + band] =
              columns_[2 * column * bands + band] + columns_[(2 * column + 1) * bands + band];
        }
      }
      columns_.resize(columns_.size() / 2);
      windows_a_column_ *= 2;
    }
    columns_.resize(columns_.size() + bands);
  }

  double rate_hz_;
  std::size_t channels_;
  std::size_t most_columns_;
  std::vector<float> window_;
  RealFft fft_;
  std::vector<float> bin_powers_;
  std::vector<float> waiting_;
  std::array<double, bands + 1> edge_bins_{};
  /// Sums of powers.
  std::vector<float> columns_;
  std::array<double, bands> totals_{};
  std::size_t windows_ = 0;
  std::size_t windows_a_column_ = 1;
  std::size_t streamed_frames_ = 0;
  SpectralSummary summary_;
};

SpectralAnalyser::SpectralAnalyser(double sample_rate_hz, int channels, int most_columns) {
  if (!(sample_rate_hz >= 1000 && sample_rate_hz <= 1e6) || channels < 1) {
    throw Error("a spectrum needs at least one channel, at 1 kHz to 1 MHz");
  }
  state_ = std::make_unique<State>(sample_rate_hz, channels, most_columns);
}

SpectralAnalyser::~SpectralAnalyser() = default;
SpectralAnalyser::SpectralAnalyser(SpectralAnalyser&& other) noexcept = default;
SpectralAnalyser& SpectralAnalyser::operator=(SpectralAnalyser&& other) noexcept = default;

void SpectralAnalyser::add(std::span<const float> samples) {
  state_->add(samples);
}

void SpectralAnalyser::add_window(std::span<const float> samples) {
  state_->add_window(samples);
}

int SpectralAnalyser::window_frames() const noexcept {
  return state_->window_frames();
}

SpectralSummary SpectralAnalyser::finish() {
  return state_->finish();
}

}  // namespace pitchwell::draw
