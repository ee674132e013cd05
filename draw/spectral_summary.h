#pragma once

#include <memory>
#include <span>
#include <vector>

#include "draw/geometry.h"

namespace pitchwell::draw {

/// What a run of sound holds at each frequency, in bands that are evenly spaced in log frequency.
/// Levels are in decibels, 0 being a full-scale sine.
struct SpectralSummary {
  static constexpr int bands = 384;
  static constexpr float silence_db = -140;

  /// The frequency at a fractional band, from 0 (the lower edge of the first) to `bands`.
  double hz_at(double band) const noexcept;
  double band_at(double hz) const noexcept;
  std::size_t columns() const noexcept { return spectrogram_db.size() / bands; }

  double lowest_hz = 50;
  double highest_hz = 16000;
  /// What the columns cover.
  TimeRange time;
  /// One level a band, over the whole time.
  std::vector<float> spectrum_db;
  /// Column after column, each from the lowest band up.
  std::vector<float> spectrogram_db;
  float loudest_db = silence_db;
};

/// Makes a SpectralSummary of a stream of any length in bounded memory: whenever there are `most_columns`,
/// neighbours are merged. Channels are added as powers, so that sides in opposite phase do not cancel.
class SpectralAnalyser {
 public:
  SpectralAnalyser(double sample_rate_hz, int channels, int most_columns = 2048);
  ~SpectralAnalyser();
  SpectralAnalyser(SpectralAnalyser&& other) noexcept;
  SpectralAnalyser& operator=(SpectralAnalyser&& other) noexcept;

  /// The next whole frames of a stream, interleaved. Samples that are not finite count as silence.
  void add(std::span<const float> samples);

  /// In place of add(), for a caller that can seek and picks its own evenly spaced places: one column from
  /// window_frames() interleaved frames. That caller sets the summary's `time`.
  void add_window(std::span<const float> samples);
  int window_frames() const noexcept;

  /// Of all that was added. Call it once, at the end.
  SpectralSummary finish();

 private:
  class State;
  std::unique_ptr<State> state_;
};

}  // namespace pitchwell::draw
