#include "apps/io/audio/take_writer.h"

#include <algorithm>
#include <bit>
#include <cmath>

#include "apps/io/files/output_file.h"
#include "dsp/signal/decibels.h"

namespace pitchwell::io {
namespace {

constexpr double normalized_peak_db = -1;

const std::string& checked_path(const TakeFile& take, const std::string& path) {
  refuse_to_overwrite(take.file().path(), path);
  return path;
}

}  // namespace

TakeWriter::TakeWriter(const TakeFile& take, const std::string& path, const ExportOptions& options)
    : take_(take),
      original_(take.file().reopen()),
      writer_(checked_path(take, path), original_.format(), original_.frames(), options.type),
      copy_(options.copy) {
  const double rate_hz = original_.format().sample_rate_hz;
  const int channels = original_.format().channels;
  if (take.is_resampled()) {
    change_resampler_.emplace(rate_hz / take.format().sample_rate_hz, channels,
                              [this](std::span<const float> change) { add_change(change); });
  }
  if (options.normalize) unscaled_ = std::make_unique<ScratchAudio>(AudioFormat{rate_hz, channels});
}

void TakeWriter::write(std::span<const float> samples) {
  if (copy_ != nullptr) copy_->write(samples);
  const std::size_t channels = original_.format().channels;
  while (!samples.empty()) {
    const auto block = samples.first(std::min(samples.size(), 8192 * channels));
    samples = samples.subspan(block.size());
    if (change_resampler_) {
      std::vector<float> change(block.size());
      take_.read(frames_rendered_, change);
      std::ranges::transform(block, change, change.begin(), std::minus());
      change_resampler_->write(change);
    } else {
      keep_unchanged(block);
    }
    frames_rendered_ += static_cast<std::int64_t>(block.size() / channels);
  }
}

void TakeWriter::keep_unchanged(std::span<const float> rendered) {
  exact_.resize(rendered.size());
  original_.read(exact_);
  for (std::size_t index = 0; index < rendered.size(); ++index) {
    const auto before = std::bit_cast<std::uint32_t>(static_cast<float>(exact_[index]));
    if (before != std::bit_cast<std::uint32_t>(rendered[index])) exact_[index] = rendered[index];
  }
  deliver();
}

void TakeWriter::add_change(std::span<const float> change) {
  exact_.resize(change.size());
  // Rounding may make the change a few frames longer than the take.
  exact_.resize(original_.read(exact_) * original_.format().channels);
  for (std::size_t index = 0; index < exact_.size(); ++index) exact_[index] += change[index];
  deliver();
}

void TakeWriter::deliver() {
  if (!unscaled_) {
    writer_.write(exact_);
    return;
  }
  floats_.assign(exact_.begin(), exact_.end());
  for (const float sample : floats_) {
    if (std::isfinite(sample)) peak_ = std::max<double>(peak_, std::abs(sample));
  }
  unscaled_->write(floats_);
}

std::vector<std::string> TakeWriter::commit() {
  if (change_resampler_) {
    change_resampler_->finish();
    // Or a few frames shorter.
    add_change(std::vector<float>(std::size_t{16} * original_.format().channels));
  }
  if (unscaled_) {
    const double gain = peak_ > 0 ? Decibels(normalized_peak_db).amplitude() / peak_ : 1;
    for_each_block(*unscaled_, [&](std::span<float> block) {
      exact_.resize(block.size());
      std::ranges::transform(block, exact_.begin(), [&](float sample) { return sample * gain; });
      writer_.write(exact_);
    });
  }
  writer_.commit();
  return writer_.warnings();
}

}  // namespace pitchwell::io
