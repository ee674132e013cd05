#include "apps/editor/model/backing.h"

#include <algorithm>
#include <cmath>

#include "apps/io/audio/resampler.h"
#include "apps/io/audio/take_file.h"
#include "apps/io/files/paths.h"
#include "dsp/error.h"
#include "dsp/signal/decibels.h"
#include "take/render/clip.h"

namespace pitchwell::editor {
namespace {

/// The channels after the first two go to both sides, at half their level.
std::vector<float> at_most_stereo(std::span<const float> samples, std::size_t channels) {
  if (channels <= 2) return {samples.begin(), samples.end()};
  std::vector<float> stereo;
  for (; !samples.empty(); samples = samples.subspan(channels)) {
    float others = 0;
    for (const float sample : samples.subspan(2, channels - 2)) others += sample / 2;
    stereo.insert(stereo.end(), {samples[0] + others, samples[1] + others});
  }
  return stereo;
}

}  // namespace

BackingAudio::BackingAudio(const std::string& path, double rate_hz, Job::Control& control) {
  const io::TakeFile file(io::AudioReader(path, 0, [&control] { control.check(); }));
  if (file.frames() == 0) throw Error(io::input_name(path) + ": holds no audio");
  warnings_ = file.file().warnings();
  const AudioFormat format = file.format();
  audio_ = std::make_unique<io::ScratchAudio>(AudioFormat{rate_hz, std::min(format.channels, 2)});
  std::optional<io::Resampler> resampler;
  if (format.sample_rate_hz != rate_hz) {
    resampler.emplace(rate_hz / format.sample_rate_hz, audio_->format().channels,
                      [this](std::span<const float> block) { audio_->write(block); });
  }
  const Progress decoding = control.stage(0, 0.7, file.frames());
  std::int64_t frames = 0;
  io::for_each_block(file, [&](std::span<float> block) {
    const std::vector<float> samples = at_most_stereo(block, format.channels);
    resampler ? resampler->write(samples) : audio_->write(samples);
    report(decoding, frames += std::ssize(block) / format.channels);
  });
  if (resampler) resampler->finish();
  StoreSource source(*audio_);
  key_ = find_take_key(source, control.stage(0.7, 1, audio_->frames()));
}

Accompaniment::Accompaniment(std::shared_ptr<const BackingAudio> track, const BackingTrack& placed)
    : track_(std::move(track)),
      offset_frames_(track_ ? std::llround(placed.offset_seconds * track_->audio().format().sample_rate_hz)
                            : 0),
      gain_(static_cast<float>(Decibels(placed.level_db).amplitude())) {}

void Accompaniment::add_to(std::int64_t first_frame, std::span<float> samples, int channels) const {
  if (!track_) return;
  const int own_channels = this->channels();
  const std::size_t frames = samples.size() / channels;
  std::vector<float> own(frames * own_channels);
  read_padded(track_->audio(), first_frame - offset_frames_, own);
  for (std::size_t frame = 0; frame < frames; ++frame) {
    const float left = gain_ * own[frame * own_channels];
    const float right = gain_ * own[(frame + 1) * own_channels - 1];
    samples[frame * channels] += channels == 1 ? (left + right) / 2 : left;
    if (channels > 1) samples[frame * channels + 1] += right;
  }
}

}  // namespace pitchwell::editor
