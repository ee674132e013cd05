#include "apps/io/audio/audio_reader.h"

#include <sys/stat.h>

#include <algorithm>
#include <optional>
#include <utility>
#include <vector>

#include "apps/io/audio/container.h"
#include "apps/io/audio/media_decoder.h"
#include "apps/io/audio/metadata.h"
#include "apps/io/audio/sound_file.h"
#include "apps/io/files/descriptor.h"
#include "apps/io/files/paths.h"
#include "dsp/error.h"

namespace pitchwell::io {
namespace {

constexpr auto truncated = "truncated: the file ends before its audio does";

/// Audio that libsndfile can read and seek in exactly: the file itself, or its samples as raw floats.
struct Source {
  std::string path;
  Descriptor file;
  bool is_raw = false;
  AudioFormat format;
};

Descriptor make_seekable(Descriptor file) {
  struct stat status {};
  if (fstat(file.get(), &status) == 0 && S_ISREG(status.st_mode)) return file;
  // A device such as /dev/zero would fill the disk.
  if (!S_ISFIFO(status.st_mode) && !S_ISSOCK(status.st_mode))
    throw Error("is a device, not a file or a pipe");
  Descriptor copy = open_scratch_file();
  if (const int cause = copy_all(file.get(), copy.get())) {
    throw Error("cannot be copied to a temporary file: " + describe_errno(cause));
  }
  return copy;
}

/// Collects decoded audio in a scratch file.
class RawCopy {
 public:
  explicit RawCopy(const std::function<void()>& while_decoding) : while_decoding_(while_decoding) {}

  void append(std::span<const float> samples) {
    if (while_decoding_) while_decoding_();
    if (!file_.is_open()) file_ = open_scratch_file();
    const std::string_view bytes(reinterpret_cast<const char*>(samples.data()), samples.size_bytes());
    if (const int cause = write_all(file_.get(), bytes)) {
      throw Error("cannot be decoded to a temporary file: " + describe_errno(cause));
    }
  }

  void replace(Source& source) {
    if (!file_.is_open()) throw Error("holds no audio");
    source.file = std::move(file_);
    source.is_raw = true;
  }

 private:
  const std::function<void()>& while_decoding_;
  Descriptor file_;
};

bool decode_with_gstreamer(Source& source, const std::function<void()>& while_decoding) {
  RawCopy copy(while_decoding);
  const auto format = decode_media(source.file.get(), [&](auto samples) { copy.append(samples); });
  if (!format) return false;
  source.format = *format;
  copy.replace(source);
  return true;
}

void decode_with_sndfile(SoundFile& file, bool trusts_length, Source& source,
                         const std::function<void()>& while_decoding) {
  RawCopy copy(while_decoding);
  std::vector<float> block(std::size_t{4096} * file.info().channels);
  sf_count_t frames = 0;
  while (true) {
    const sf_count_t count = sf_read_float(file.get(), block.data(), std::ssize(block));
    if (sf_error(file.get()) != 0 || file.system_error() != 0) throw Error("damaged: " + file.problem());
    if (count <= 0) break;
    copy.append(std::span(block).first(count));
    frames += count / file.info().channels;
  }
  constexpr sf_count_t mp3_padding_frames = 2304;
  if (trusts_length && frames + mp3_padding_frames < file.info().frames) throw Error(truncated);
  file.close();
  copy.replace(source);
}

/// libsndfile knows Ogg, but not when it holds video or FLAC.
bool is_foreign_ogg(const Descriptor& file) {
  const std::string start = read_at(file.get(), 0, 64);
  return start.starts_with("OggS") && start.find("vorbis") == std::string::npos &&
         start.find("OpusHead") == std::string::npos;
}

void open_source(Source& source, const std::function<void()>& while_decoding) {
  source.file = make_seekable(std::move(source.file));
  if (size_in_bytes(source.file.get()) == 0) throw Error("is empty");
  ContainerFacts facts = inspect_container(source.file.get());
  if (facts.truncated) throw Error(truncated);
  if (facts.overlong) throw Error("is longer than its header can say; send it as FLAC or RF64");
  if (facts.mp3_without_length && can_decode_media()) {
    if (!decode_with_gstreamer(source, while_decoding)) throw Error("not an audio file");
    return;
  }

  SoundFile file(source.file.get(), SFM_READ, {});
  if (!file.is_open()) {
    if (file.is_unsupported() && !facts.wav_form.empty()) throw Error(facts.wav_form + " is not supported");
    const bool may_be_media = file.is_unrecognised() || is_foreign_ogg(source.file);
    if (may_be_media && decode_with_gstreamer(source, while_decoding)) return;
    if (!file.is_unrecognised()) throw Error("truncated or damaged: " + file.problem());
    throw Error(can_decode_media() ? "not an audio file"
                                   : "not an audio file, or one that needs a build with GStreamer");
  }

  source.format = read_metadata(file);
  source.format.wav_chunks = std::move(facts.wav_chunks);
  const int container = file.info().format & SF_FORMAT_TYPEMASK;
  const bool length_is_known = file.info().frames != SF_COUNT_MAX;
  if (container == SF_FORMAT_OGG && !length_is_known) throw Error(truncated);
  if (file.info().frames == 0) throw Error("holds no audio");
  // Lossy decoders are slow to run twice, and do not give the same samples after a seek.
  const bool is_lossy = container == SF_FORMAT_OGG || container == SF_FORMAT_MPEG;
  if (is_lossy || !length_is_known || file.info().seekable == 0) {
    decode_with_sndfile(file, length_is_known && !facts.mp3_without_length, source, while_decoding);
  }
}

SF_INFO opening_info(const Source& source) {
  SF_INFO info{};
  if (source.is_raw) {
    info.samplerate = source.format.sample_rate_hz;
    info.channels = source.format.channels;
    info.format = SF_FORMAT_RAW | SF_FORMAT_FLOAT | SF_ENDIAN_CPU;
  }
  return info;
}

}  // namespace

struct AudioReader::State {
  explicit State(std::shared_ptr<const Source> opened)
      : source(std::move(opened)), file(source->file.get(), SFM_READ, opening_info(*source)) {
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
    if (got < wanted) fail(truncated);
    position += got;
    return got;
  }

  std::shared_ptr<const Source> source;
  SoundFile file;
  std::int64_t position = 0;
};

AudioReader::AudioReader(const std::string& path, const std::function<void()>& while_decoding) {
  auto source = std::make_shared<Source>();
  source->path = path;
  source->file = open_for_reading(path);
  try {
    open_source(*source, while_decoding);
  } catch (const Error& error) {
    throw Error(input_name(path) + ": " + error.what());
  }
  state_ = std::make_unique<State>(std::move(source));
}

AudioReader::AudioReader(std::unique_ptr<State> state) : state_(std::move(state)) {}
AudioReader::~AudioReader() = default;
AudioReader::AudioReader(AudioReader&& other) noexcept = default;
AudioReader& AudioReader::operator=(AudioReader&& other) noexcept = default;

const std::string& AudioReader::path() const noexcept {
  return state_->source->path;
}

const AudioFormat& AudioReader::format() const noexcept {
  return state_->source->format;
}

std::int64_t AudioReader::frames() const noexcept {
  return state_->file.info().frames;
}

double AudioReader::duration_s() const noexcept {
  return static_cast<double>(frames()) / format().sample_rate_hz;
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
