#include <sndfile.h>

#include <algorithm>
#include <cmath>

#include "apps/io/audio/matroska.h"
#include "apps/io/audio/media_pipeline.h"
#include "apps/io/audio/speakers.h"
#include "dsp/text/text.h"

namespace pitchwell::io {
namespace {

/// Such as `1 "Mix" (en, 2 channels), 2 (1 channel)`.
std::string describe_tracks(const StreamReader& reader) {
  std::string text;
  for (int number = 1; number <= reader.streams(); ++number) {
    const std::string title = reader.tag_of(number, GST_TAG_TITLE, GST_TAG_SCOPE_STREAM);
    const std::string language = reader.tag_of(number, GST_TAG_LANGUAGE_CODE, GST_TAG_SCOPE_STREAM);
    int channels = 0;
    if (const OwnedCaps caps = reader.caps_of(number))
      gst_structure_get_int(gst_caps_get_structure(caps.get(), 0), "channels", &channels);
    text += (number > 1 ? ", " : "") + std::to_string(number) + (title.empty() ? "" : " " + quote(title)) +
            " (" + (language.empty() || language == "und" ? "" : printable(language, 20) + ", ") +
            std::to_string(channels) + (channels == 1 ? " channel)" : " channels)");
  }
  return text;
}

/// Lays the blocks of a sound track on the file's timeline.
class TrackCopier {
 public:
  TrackCopier(StreamReader& reader, int track, double delay_seconds, DecodedAudio& audio)
      : reader_(reader), track_(track), delay_seconds_(delay_seconds), audio_(audio) {}

  bool has_started() const noexcept { return format_.channels != 0; }

  void copy(GstSample& sample) {
    // Timestamps wander by some milliseconds, and the shortest frame that can get lost has 20.
    constexpr double least_gap_seconds = 0.0195;
    constexpr double least_delay_seconds = 0.001;
    const double least_seconds = has_started() ? least_gap_seconds : least_delay_seconds;
    follow_format(sample);
    GstBuffer* buffer = gst_sample_get_buffer(&sample);
    const double gap_seconds = seconds_at(sample, GST_BUFFER_PTS(buffer)) - delay_seconds_ - seconds_;
    if (gap_seconds >= least_seconds) add_silence(gap_seconds);
    block_.resize(gst_buffer_get_size(buffer) / sizeof(float));
    if (!block_.empty()) gst_buffer_extract(buffer, 0, block_.data(), block_.size() * sizeof(float));
    if (delay_seconds_ > 0 && seconds_ == 0 && gap_seconds <= -least_delay_seconds) {
      const std::ptrdiff_t early = std::lround(-gap_seconds * format_.sample_rate_hz) * format_.channels;
      block_.erase(block_.begin(), block_.begin() + std::min(early, std::ssize(block_)));
    }
    add_block();
    declared_seconds_ = seconds_at(sample, gst_sample_get_segment(&sample)->stop);
  }

  /// GStreamer's MP4 demuxer stops early by up to the AAC encoder's delay. Silence makes up the length.
  void finish() {
    constexpr double longest_aac_delay_frames = 2112.5;
    const double missing_seconds = declared_seconds_ - seconds_;
    if (missing_seconds > 0 && missing_seconds * format_.sample_rate_hz <= longest_aac_delay_frames)
      add_silence(missing_seconds);
  }

 private:
  /// 0 if the time is not known.
  double seconds_at(GstSample& sample, GstClockTime time) {
    return static_cast<double>(reader_.nanoseconds_at(sample, time).value_or(0)) / GST_SECOND;
  }

  void follow_format(GstSample& sample) {
    const GstStructure* caps = gst_caps_get_structure(gst_sample_get_caps(&sample), 0);
    FileFormat format;
    gst_structure_get_int(caps, "rate", &format.sample_rate_hz);
    gst_structure_get_int(caps, "channels", &format.channels);
    if (format.sample_rate_hz == format_.sample_rate_hz && format.channels == format_.channels) return;
    guint64 mask = 0;
    gst_structure_get(caps, "channel-mask", GST_TYPE_BITMASK, &mask, nullptr);
    format.channel_map = speakers_of_mask(mask, format.channels);
    const OwnedCaps decoded = reader_.caps_of(track_);
    const char* coding =
        decoded ? gst_structure_get_string(gst_caps_get_structure(decoded.get(), 0), "format") : nullptr;
    format.sndfile_format = coding != nullptr && std::string_view(coding).starts_with("S16")
                                ? SF_FORMAT_PCM_16
                                : SF_FORMAT_PCM_24;
    for (const auto& [number, tag] : media_tags) {
      std::string text = reader_.tag_of(track_, tag, GST_TAG_SCOPE_GLOBAL);
      if (text.empty()) text = reader_.tag_of(track_, tag, GST_TAG_SCOPE_STREAM);
      if (!text.empty()) format.tags.emplace_back(number, std::move(text));
    }
    format_ = std::move(format);
    audio_.begin(format_);
  }

  void add_silence(double seconds) {
    // A damaged timestamp must not fill the disk.
    constexpr double most_silent_seconds = 3600;
    constexpr std::int64_t block_frames = 8192;
    if ((silent_seconds_ += seconds) > most_silent_seconds)
      throw Error("its sound has more than an hour of gaps");
    for (std::int64_t left = std::llround(seconds * format_.sample_rate_hz); left > 0; left -= block_frames) {
      block_.assign(std::min(left, block_frames) * format_.channels, 0);
      add_block();
    }
  }

  void add_block() {
    audio_.append(block_);
    seconds_ += static_cast<double>(block_.size()) / format_.channels / format_.sample_rate_hz;
  }

  StreamReader& reader_;
  int track_;
  /// The encoder's, where the timestamps leave it in.
  double delay_seconds_;
  DecodedAudio& audio_;
  FileFormat format_;
  std::vector<float> block_;
  double seconds_ = 0;
  double silent_seconds_ = 0;
  double declared_seconds_ = 0;
};

}  // namespace

bool can_decode_media() noexcept {
  return true;
}

bool decode_media(int descriptor, int track, DecodedAudio& audio) {
  const int number = std::max(track, 1);
  StreamReader reader(descriptor, StreamReader::Kind::decoded_sound, number);
  TrackCopier copier(reader, number, matroska_delay_seconds(FileView(descriptor), number), audio);
  const auto pull = [&] {
    try {
      return reader.pull();
    } catch (const Error&) {
      if (!copier.has_started()) throw;
      audio.is_damaged = true;
      return OwnedSample();
    }
  };
  while (const OwnedSample sample = pull()) copier.copy(*sample);
  if (!reader.is_media()) return false;
  if (reader.streams() == 0) throw Error("no sound track was found in it");
  if (reader.streams() < number)
    throw Error("has no sound track " + std::to_string(number) + ", only " + describe_tracks(reader));
  if (!copier.has_started()) throw Error("holds no audio");
  copier.finish();
  if (track == 0 && reader.streams() > 1)
    audio.warnings.push_back("has the sound tracks " + describe_tracks(reader) +
                             "; 1 is used, and --sound-track picks another");
  if (!reader.missing_plugin().empty())
    audio.warnings.push_back("another of its sound tracks " + reader.missing_plugin());
  audio.sound_tracks = reader.streams();
  return true;
}

}  // namespace pitchwell::io
