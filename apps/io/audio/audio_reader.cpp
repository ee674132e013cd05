#include "apps/io/audio/audio_reader.h"

#include <algorithm>
#include <utility>

#include "apps/io/audio/opened_audio.h"
#include "apps/io/audio/sound_file.h"
#include "apps/io/files/paths.h"
#include "dsp/error.h"

namespace pitchwell::io {

struct AudioReader::State {
  explicit State(std::shared_ptr<const OpenedAudio> opened)
      : source(std::move(opened)), file(source->samples, source->raw_info) {
    if (!file.is_open()) fail(file.problem());
  }

  [[noreturn]] void fail(const std::string& cause) const {
    throw Error(input_name(source->path) + ": " + cause);
  }

  template <typename Sample>
  std::size_t read(std::span<Sample> interleaved, sf_count_t (*read_frames)(SNDFILE*, Sample*, sf_count_t)) {
    const sf_count_t wanted =
        std::min<sf_count_t>(std::ssize(interleaved) / file.info().channels, file.info().frames - position);
    if (wanted <= 0) return 0;
    const sf_count_t got = read_frames(file.get(), interleaved.data(), wanted);
    if (file.system_error() != 0) fail("cannot read: " + file.problem());
    if (sf_error(file.get()) != 0) fail("truncated or damaged: " + file.problem());
    if (got < wanted) fail("truncated: the file ends before its audio does");
    position += got;
    return got;
  }

  std::shared_ptr<const OpenedAudio> source;
  SoundFile file;
  std::int64_t position = 0;
};

AudioReader::AudioReader(const std::string& path, int sound_track,
                         const std::function<void()>& while_decoding)
    : state_(std::make_unique<State>(
          std::make_shared<OpenedAudio>(open_audio(path, sound_track, while_decoding)))) {}

AudioReader::AudioReader(std::unique_ptr<State> state) : state_(std::move(state)) {}
AudioReader::~AudioReader() = default;
AudioReader::AudioReader(AudioReader&& other) noexcept = default;
AudioReader& AudioReader::operator=(AudioReader&& other) noexcept = default;

const std::string& AudioReader::path() const noexcept {
  return state_->source->path;
}

const FileFormat& AudioReader::format() const noexcept {
  return state_->source->format;
}

std::int64_t AudioReader::frames() const noexcept {
  return state_->file.info().frames;
}

double AudioReader::duration_s() const noexcept {
  return static_cast<double>(frames()) / format().sample_rate_hz;
}

const std::vector<std::string>& AudioReader::warnings() const noexcept {
  return state_->source->warnings;
}

std::size_t AudioReader::read(std::span<float> interleaved) {
  return state_->read(interleaved, sf_readf_float);
}

std::size_t AudioReader::read(std::span<double> interleaved) {
  return state_->read(interleaved, sf_readf_double);
}

void AudioReader::seek(std::int64_t frame) {
  frame = std::clamp<std::int64_t>(frame, 0, frames());
  if (frame == state_->position) return;
  if (frame < frames() && sf_seek(state_->file.get(), frame, SEEK_SET) != frame) {
    state_->fail("truncated or damaged: " + state_->file.problem());
  }
  state_->position = frame;
}

AudioReader AudioReader::reopen() const {
  return AudioReader(std::make_unique<State>(state_->source));
}

}  // namespace pitchwell::io
