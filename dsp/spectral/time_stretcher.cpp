#include "dsp/spectral/time_stretcher.h"

#include <algorithm>
#include <cmath>
#include <complex>
#include <string>

#include "dsp/error.h"
#include "dsp/signal/stream_check.h"
#include "dsp/spectral/frame_transform.h"
#include "dsp/spectral/region_move.h"
#include "dsp/spectral/regions.h"
#include "dsp/spectral/time_map.h"

namespace pitchwell {
namespace {

constexpr double hop_seconds = 0.008;
/// Far above any signal, and low enough that no power overflows.
constexpr float largest_sample = 1e9F;

}  // namespace

class TimeStretcher::Engine {
 public:
  Engine(double sample_rate_hz, int channels, double factor)
      : channels_(channels),
        factor_(factor),
        hop_frames_(static_cast<int>(hop_seconds * sample_rate_hz)),
        transform_(sample_rate_hz, hop_frames_),
        finder_(sample_rate_hz, channels),
        map_(sample_rate_hz, factor),
        input_(channels, std::vector<float>(transform_.size())),
        input_start_(-transform_.size()),
        sequel_(transform_.bins()),
        turns_(transform_.bins(), 1),
        overlap_(channels, std::vector<float>(2 * hop_frames_)) {}

  std::int64_t output_frames(std::int64_t input_frames) const noexcept {
    return std::llround(static_cast<double>(input_frames) * factor_);
  }

  void process(const float* input, std::size_t frames, std::vector<float>& output) {
    for (std::size_t frame = 0; frame < frames; ++frame) {
      take_frame(input + frame * channels_, output);
    }
  }

  void finish(std::vector<float>& output) {
    length_ = output_frames(input_end());
    const std::vector<float> silence(channels_);
    while (factor_ != 1 && next_centre_ - hop_frames_ < length_) {
      take_frame(silence.data(), output);
    }
  }

 private:
  std::int64_t input_end() const noexcept { return input_start_ + std::ssize(input_.front()); }

  const float* frame_around(int channel, std::int64_t centre) const noexcept {
    return input_[channel].data() + (centre - transform_.size() / 2 - input_start_);
  }

  void take_frame(const float* values, std::vector<float>& output) {
    double squared_change = 0;
    for (int channel = 0; channel < channels_; ++channel) {
      const float value = std::isfinite(values[channel]) ? values[channel] : 0;
      if (factor_ == 1) {
        output.push_back(value);
        continue;
      }
      const float bounded = std::clamp(value, -largest_sample, largest_sample);
      const double change = bounded - input_[channel].back();
      squared_change += change * change;
      input_[channel].push_back(bounded);
    }
    if (factor_ == 1) {
      return;
    }
    map_.listen(squared_change);
    while (input_end() >= map_.input_needed_for(next_centre_) + transform_.size()) {
      make_hop(output);
    }
  }

  void make_hop(std::vector<float>& output) {
    const std::int64_t centre = map_.input_frame(next_centre_);
    for (int channel = 0; channel < channels_; ++channel) {
      transform_.analyse(frame_around(channel, centre), finder_.spectrum(channel));
    }
    // The finder looks for attacks where the power leaps, which it does not between frames so close.
    if (map_.is_near_attack()) {
      finder_.reset();
    }
    finder_.survey();
    finder_.divide_at_valleys();
    plan_turns(next_centre_ == 0 ? centre : last_centre_ + hop_frames_);
    for (int channel = 0; channel < channels_; ++channel) {
      move_regions(finder_.regions(), moves_, finder_.spectrum(channel), transform_.blank_spectrum());
      transform_.synthesise(overlap_[channel].data());
    }
    give_hop(output);
    last_centre_ = centre;
    next_centre_ += hop_frames_;
    forget_before(centre - transform_.size() / 2);
  }

  /// Turns each region to the phase that it has in the sequel: the frame that would follow the last one if
  /// nothing were stretched. No frequency has to be estimated, so a vibrato keeps its course.
  void plan_turns(std::int64_t sequel_centre) {
    const std::span<const Region> regions = finder_.regions();
    agreements_.assign(regions.size(), 0);
    for (int channel = 0; channel < channels_; ++channel) {
      transform_.analyse(frame_around(channel, sequel_centre), sequel_);
      const Spectrum spectrum = finder_.spectrum(channel);
      for (std::size_t index = 0; index < regions.size(); ++index) {
        for (int bin = regions[index].first_bin; bin < regions[index].end_bin; ++bin) {
          agreements_[index] += std::complex<double>(turns_[bin] * sequel_[bin] * std::conj(spectrum[bin]));
        }
      }
    }
    moves_.assign(regions.size(), {});
    // The first region holds any offset, which has no phase to turn.
    for (std::size_t index = 1; index < regions.size(); ++index) {
      const Region& region = regions[index];
      const double size = std::sqrt(std::norm(agreements_[index]));
      if (size > 0 && !(region.is_transient && map_.is_near_attack())) {
        moves_[index].factor = std::complex<float>(agreements_[index] / size);
      }
      std::fill(turns_.begin() + region.first_bin, turns_.begin() + region.end_bin, moves_[index].factor);
    }
  }

  /// The hop before the newest frame's centre is complete.
  void give_hop(std::vector<float>& output) {
    const std::int64_t start = next_centre_ - hop_frames_;
    for (int frame = 0; start >= 0 && frame < hop_frames_ && start + frame < length_; ++frame) {
      for (const std::vector<float>& channel : overlap_) {
        output.push_back(channel[frame]);
      }
    }
    for (std::vector<float>& channel : overlap_) {
      std::copy_n(channel.begin() + hop_frames_, hop_frames_, channel.begin());
      std::fill_n(channel.begin() + hop_frames_, hop_frames_, 0.0F);
    }
  }

  void forget_before(std::int64_t frame) {
    if (frame - input_start_ < transform_.size()) {
      return;
    }
    for (std::vector<float>& channel : input_) {
      channel.erase(channel.begin(), channel.begin() + (frame - input_start_));
    }
    input_start_ = frame;
  }

  int channels_;
  double factor_;
  int hop_frames_;
  FrameTransform transform_;
  RegionFinder finder_;
  TimeMap map_;

  std::vector<std::vector<float>> input_;
  std::int64_t input_start_;
  /// In the input.
  std::int64_t last_centre_ = 0;
  /// In the output.
  std::int64_t next_centre_ = 0;
  std::int64_t length_ = INT64_MAX;

  std::vector<std::complex<float>> sequel_;
  /// For each bin, what the last frame was multiplied by.
  std::vector<std::complex<float>> turns_;
  std::vector<std::complex<double>> agreements_;
  std::vector<RegionMove> moves_;
  std::vector<std::vector<float>> overlap_;
};

TimeStretcher::TimeStretcher(double sample_rate_hz, int channels, double factor) {
  if (!(factor >= shortest_stretch && factor <= longest_stretch)) {
    throw Error("the stretch factor must be from 0.25 to 4");
  }
  check_stream(sample_rate_hz, channels);
  engine_ = std::make_unique<Engine>(sample_rate_hz, channels, factor);
}

TimeStretcher::~TimeStretcher() = default;

std::int64_t TimeStretcher::output_frames(std::int64_t input_frames) const noexcept {
  return engine_->output_frames(input_frames);
}

void TimeStretcher::process(const float* input, std::size_t frames, std::vector<float>& output) {
  engine_->process(input, frames, output);
}

void TimeStretcher::finish(std::vector<float>& output) {
  engine_->finish(output);
}

}  // namespace pitchwell
