#include "apps/io/audio/audio_writer.h"

#include <unistd.h>

#include <algorithm>
#include <cmath>
#include <optional>

#include "apps/io/audio/container.h"
#include "apps/io/audio/media.h"
#include "apps/io/audio/metadata.h"
#include "apps/io/audio/output_encoding.h"
#include "apps/io/audio/resampler.h"
#include "apps/io/audio/sound_file.h"
#include "apps/io/audio/speakers.h"
#include "apps/io/files/output_file.h"
#include "apps/io/files/paths.h"
#include "dsp/error.h"

namespace pitchwell::io {
namespace {

/// Vorbis takes its working memory from the stack, in proportion to the block.
constexpr std::size_t block_frames = 4096;

/// Puts the name of the output before any Error.
template <typename Work>
auto for_output(const std::string& name, const Work& work) {
  try {
    return work();
  } catch (const Error& error) {
    throw Error(name + ": " + error.what());
  }
}

OutputEncoding encoding_for(const std::string& path, std::string_view type, const FileFormat& like,
                            std::int64_t expected_frames) {
  return for_output(output_name(path), [&] {
    if (path == standard_stream && isatty(STDOUT_FILENO) != 0)
      throw Error("is a terminal, no place for audio");
    return choose_encoding(type.empty() ? extension_of(path) : type, like, expected_frames);
  });
}

SF_INFO opening_info(const OutputEncoding& encoding, int channels) {
  SF_INFO info{};
  info.samplerate = encoding.sample_rate_hz;
  info.channels = channels;
  info.format = encoding.sndfile_format;
  return info;
}

}  // namespace

struct AudioWriter::State {
  State(const std::string& path, const FileFormat& like, const OutputEncoding& chosen)
      : name(output_name(path)),
        format(like),
        encoding(chosen),
        output(path),
        video_sound(chosen.video_type.empty() ? Descriptor() : open_scratch_file()),
        file(start_file(), opening_info(chosen, like.channels)) {
    check(file.is_open());
    if (video_sound.is_open())
      picture = for_output(name, [&] { return survey_picture(like.media->get(), chosen.video_type); });
    if (container() == SF_FORMAT_OGG && !fits_ogg(format))
      notes.emplace_back("this type of file has other speakers for so many channels");
    order = order_for_container(format, container());
    // The peak chunk holds the time of day, and the same input should give the same bytes.
    sf_command(file.get(), SFC_SET_ADD_PEAK_CHUNK, nullptr, SF_FALSE);
    if (encoding.is_lossy) {
      // 0 is the best and 1 the smallest. Opus spreads this over 256 to 6 kbit/s a channel.
      double level = (encoding.sndfile_format & SF_FORMAT_SUBMASK) == SF_FORMAT_OPUS ? 0.6 : 0.2;
      sf_command(file.get(), SFC_SET_COMPRESSION_LEVEL, &level, sizeof level);
    }
    keeps_time_reference = write_metadata(file, format);
    if (encoding.sample_rate_hz != format.sample_rate_hz) {
      resampler.emplace(static_cast<double>(encoding.sample_rate_hz) / format.sample_rate_hz, format.channels,
                        [this](std::span<const float> block) { store(block); });
    }
  }

  int container() const noexcept { return encoding.sndfile_format & SF_FORMAT_TYPEMASK; }

  /// Returns where libsndfile is to write.
  int start_file() {
    if (container() == SF_FORMAT_MPEG) output.write(id3_tag(format));
    return video_sound.is_open() ? video_sound.get() : output.descriptor();
  }

  void check(bool succeeded) const {
    if (!succeeded || file.system_error() != 0) throw Error(name + ": cannot write: " + file.problem());
  }

  template <typename Sample>
  void write(std::span<const Sample> samples) {
    if (!resampler) {
      store(samples);
      return;
    }
    floats.assign(samples.begin(), samples.end());
    resampler->write(floats);
  }

  template <typename Sample>
  void store(std::span<const Sample> samples) {
    while (!samples.empty()) {
      const auto block = samples.first(std::min(samples.size(), block_frames * format.channels));
      samples = samples.subspan(block.size());
      if (encoding.integer_bits != 0) {
        quantize(block);
        reorder(std::span(integers), order);
        check(sf_write_int(file.get(), integers.data(), std::ssize(block)) == std::ssize(block));
      } else {
        doubles.assign(block.begin(), block.end());
        if (encoding.is_lossy) limit_for_encoder();
        reorder(std::span(doubles), order);
        check(sf_write_double(file.get(), doubles.data(), std::ssize(block)) == std::ssize(block));
      }
    }
  }

  /// libsndfile's own conversion scales by one step less than its reading does, so nothing would come back
  /// exactly.
  template <typename Sample>
  void quantize(std::span<const Sample> block) {
    const double full_scale = std::ldexp(1.0, encoding.integer_bits - 1);
    const double step = std::ldexp(1.0, 32 - encoding.integer_bits);
    integers.resize(block.size());
    for (std::size_t index = 0; index < block.size(); ++index) {
      const double wanted = std::isnan(block[index]) ? 0 : std::rint(block[index] * full_scale);
      const double held = std::clamp(wanted, -full_scale, full_scale - 1);
      clipped_samples += held != wanted ? 1 : 0;
      integers[index] = static_cast<int>(held * step);
    }
  }

  /// The MP3 encoder aborts on absurd levels, and players clip above full scale in any case.
  void limit_for_encoder() {
    for (double& sample : doubles) {
      clipped_samples += std::abs(sample) > 1 ? 1 : 0;
      sample = std::isnan(sample) ? 0 : std::clamp(sample, -1.0, 1.0);
    }
  }

  std::string name;
  FileFormat format;
  OutputEncoding encoding;
  OutputFile output;
  /// A video is put together at the end, from these two.
  Descriptor video_sound;
  Picture picture;
  SoundFile file;
  ChannelOrder order;
  std::optional<Resampler> resampler;
  std::vector<int> integers;
  std::vector<float> floats;
  std::vector<double> doubles;
  std::int64_t clipped_samples = 0;
  bool keeps_time_reference = true;
  /// Warnings, without the name and with it.
  std::vector<std::string> notes;
  std::vector<std::string> output_warnings;
};

AudioWriter::AudioWriter(const std::string& path, const FileFormat& like, std::int64_t expected_frames,
                         std::string_view type)
    : state_(std::make_unique<State>(path, like, encoding_for(path, type, like, expected_frames))) {}

AudioWriter::~AudioWriter() = default;

void AudioWriter::write(std::span<const double> interleaved) {
  state_->write(interleaved);
}

void AudioWriter::write(std::span<const float> interleaved) {
  state_->write(interleaved);
}

void AudioWriter::commit() {
  if (state_->resampler) state_->resampler->finish();
  state_->file.close();
  state_->check(true);
  if (state_->video_sound.is_open()) {
    state_->notes = for_output(state_->name + ": cannot write", [&] {
      return write_video(state_->format, state_->picture, state_->video_sound.get(),
                         state_->encoding.video_type, state_->output.descriptor());
    });
  } else if (const int cause = append_wav_chunks(state_->output.descriptor(), state_->format.wav_chunks)) {
    state_->output.fail(cause);
  }
  state_->output_warnings = state_->output.commit();
}

std::vector<std::string> AudioWriter::warnings() const {
  std::vector<std::string> lines = state_->output_warnings;
  const auto warn = [&](const std::string& text) { lines.push_back(state_->name + ": " + text); };
  std::ranges::for_each(state_->notes, warn);
  if (state_->resampler) {
    warn("resampled to " + std::to_string(state_->encoding.sample_rate_hz) +
         " Hz, as this type of file has no " + std::to_string(state_->format.sample_rate_hz) + " Hz");
  }
  if (state_->encoding.loses_depth) warn("written with 24 bits, the most that this type of file has");
  if (!state_->keeps_time_reference && state_->format.time_reference_frames != 0U) {
    warn("only WAV can keep the time reference of the take");
  }
  if (const std::int64_t count = state_->clipped_samples; count > 0) {
    warn(std::to_string(count) + (count == 1 ? " sample was clipped" : " samples were clipped"));
  }
  return lines;
}

}  // namespace pitchwell::io
