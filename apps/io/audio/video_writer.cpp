#include <algorithm>
#include <array>
#include <bit>

#include "apps/io/audio/media_pipeline.h"
#include "apps/io/audio/mp4_tracks.h"
#include "apps/io/audio/speakers.h"
#include "apps/io/files/kept_files.h"

namespace pitchwell::io {
namespace {

struct VideoType {
  std::string_view word;
  const char* muxer;
  /// Null for plain samples.
  const char* encoder;
  /// What goes into the encoder, or the muxer.
  const char* samples;
  /// It has edit lists and a matrix, so it can hide the start of a track and turn the picture.
  bool is_mp4 = false;
};

constexpr auto known_types = std::to_array<VideoType>({
    {"mp4", "mp4mux", "avenc_aac", "audio/x-raw", true},
    {"m4v", "mp4mux", "avenc_aac", "audio/x-raw", true},
    {"mov", "qtmux", nullptr, "audio/x-raw, format=S24LE", true},
    {"mkv", "matroskamux", "flacenc", "audio/x-raw, format=S24_32LE"},
    {"webm", "webmmux", "vorbisenc", "audio/x-raw"},
    {"avi", "avimux", nullptr, "audio/x-raw, format=S16LE"},
});

constexpr int aac_delay_frames = 1024;

[[noreturn]] void refuse_channels(const VideoType& type, int channels) {
  throw Error(std::string(type.word) + " files cannot hold " + std::to_string(channels) +
              " channels; mkv can");
}

VideoType video_type(std::string_view word, int channels = 1) {
  VideoType type = *std::ranges::find(known_types, word, &VideoType::word);
  // The muxers take plain samples only up to stereo.
  if (type.is_mp4 && channels > 2) type = {type.word, type.muxer, "avenc_aac", "audio/x-raw", true};
  if (type.encoder == nullptr && channels > 2) refuse_channels(type, channels);
  return type;
}

/// The muxers want to know when each frame is decoded, which Matroska does not store. The frames' own times
/// will do, in rising order and early enough that none is decoded after it is shown.
std::vector<std::int64_t> decoding_times_ns(const std::vector<std::int64_t>& shown) {
  std::vector<std::int64_t> times = shown;
  std::ranges::sort(times);
  std::int64_t lead = 0;
  for (std::size_t frame = 0; frame < times.size(); ++frame)
    lead = std::max(lead, times[frame] - shown[frame]);
  for (std::int64_t& time : times) time -= lead;
  return times;
}

/// appsrc ! MUXER ! filesink, and into the muxer filesrc ! rawaudioparse ! ... ! ENCODER
class Muxing {
 public:
  Muxing(const VideoType& type, int output)
      : type_(type), muxer_(pipeline_.add(type.muxer)), picture_(pipeline_.add("appsrc")) {
    g_object_set(picture_, "format", GST_FORMAT_TIME, "handle-segment-change", TRUE, nullptr);
    gst_tag_setter_add_tags(GST_TAG_SETTER(muxer_), GST_TAG_MERGE_REPLACE, GST_TAG_ENCODER, own_mark,
                            nullptr);
    gst_element_link(muxer_, pipeline_.add_file("filesink", output));
    gst_element_link_pads(picture_, "src", muxer_, "video_%u");
    if (g_object_class_find_property(G_OBJECT_GET_CLASS(muxer_), "writing-app") != nullptr)
      g_object_set(muxer_, "writing-app", own_mark, nullptr);
    if (!type.is_mp4) return;
    // Fine enough for an edit list to be true to a sample or two, and for any usual frame rate.
    const GstRef<GstPad> pad(gst_element_get_static_pad(muxer_, "video_0"));
    g_object_set(pad.get(), "trak-timescale", 90000U, nullptr);
    g_object_set(muxer_, "movie-timescale", 90000U, nullptr);
  }

  /// Starts the work. The sound begins at `delay_ns`.
  void play(int sound, const FileFormat& format, std::int64_t delay_ns) {
    for (const auto& [number, text] : format.tags) {
      const auto* tag = std::ranges::find(media_tags, number, &MediaTag::number);
      // The Matroska muxer garbles accents.
      if (tag != media_tags.end() && type_.is_mp4)
        gst_tag_setter_add_tags(GST_TAG_SETTER(muxer_), GST_TAG_MERGE_REPLACE, tag->name, text.c_str(),
                                nullptr);
    }
    GstElement* parser = pipeline_.add("rawaudioparse");
    g_object_set(parser, "use-sink-caps", TRUE, nullptr);
    const OwnedCaps floats(gst_caps_new_simple("audio/x-unaligned-raw", "format", G_TYPE_STRING,
                                               std::endian::native == std::endian::little ? "F32LE" : "F32BE",
                                               "layout", G_TYPE_STRING, "interleaved", "rate", G_TYPE_INT,
                                               format.sample_rate_hz, "channels", G_TYPE_INT, format.channels,
                                               nullptr));
    if (const guint64 mask = mask_of_speakers(format))
      gst_caps_set_simple(floats.get(), "channel-mask", GST_TYPE_BITMASK, mask, nullptr);
    GstElement* converter = pipeline_.add("audioconvert");
    gst_util_set_object_arg(G_OBJECT(converter), "dithering", "none");
    GstElement* resampler = pipeline_.add("audioresample");
    GstElement* queue = pipeline_.add("queue");
    GstElement* encoder = pipeline_.add(type_.encoder != nullptr ? type_.encoder : "identity");
    if (is_aac())
      gst_util_set_object_arg(
          G_OBJECT(encoder), "bitrate",
          std::to_string(std::min(128000, 3 * format.sample_rate_hz) * format.channels).c_str());
    if (type_.word == "webm") gst_util_set_object_arg(G_OBJECT(encoder), "quality", "0.8");
    const OwnedCaps samples(gst_caps_from_string(type_.samples));
    gst_caps_set_simple(samples.get(), "channels", G_TYPE_INT, format.channels, nullptr);
    // Without a queue the parser would pull from the file, and never be told the caps.
    GstElement* pusher = pipeline_.add("queue");
    gst_element_link(pipeline_.add_file("filesrc", sound), pusher);
    gst_element_link_filtered(pusher, parser, floats.get());
    gst_element_link_many(parser, resampler, converter, nullptr);
    if (gst_element_link_filtered(converter, encoder, samples.get()) == FALSE ||
        gst_element_link(encoder, queue) == FALSE ||
        gst_element_link_pads(queue, "src", muxer_, "audio_%u") == FALSE) {
      refuse_channels(type_, format.channels);
    }
    sound_pad_.reset(gst_element_get_static_pad(queue, "src"));
    gst_pad_set_offset(sound_pad_.get(), delay_ns);
    pipeline_.play();
  }

  /// Times are on the timeline of the output. One before 0 needs a segment that starts late enough.
  void push(GstSample& frame, std::int64_t shown_ns, std::int64_t decoded_ns, std::int64_t segment_start_ns) {
    constexpr guint64 most_queued_bytes = 16 << 20;
    const GstRef<GstBuffer> buffer(gst_buffer_copy(gst_sample_get_buffer(&frame)));
    GST_BUFFER_PTS(buffer.get()) = segment_start_ns + shown_ns;
    GST_BUFFER_DTS(buffer.get()) = segment_start_ns + decoded_ns;
    GstSegment segment;
    gst_segment_init(&segment, GST_FORMAT_TIME);
    segment.start = segment.position = segment_start_ns;
    const OwnedSample sample(gst_sample_new(buffer.get(), gst_sample_get_caps(&frame), &segment, nullptr));
    GstFlowReturn result = GST_FLOW_OK;
    g_signal_emit_by_name(picture_, "push-sample", sample.get(), &result);
    for (guint64 queued_bytes = 0; !pipeline_.poll(queued_bytes > 0);) {
      g_object_get(picture_, "current-level-bytes", &queued_bytes, nullptr);
      if (queued_bytes < most_queued_bytes) break;
    }
  }

  /// Returns the delay of the sound's encoder, in seconds.
  double finish() {
    GstFlowReturn result = GST_FLOW_OK;
    g_signal_emit_by_name(picture_, "end-of-stream", &result);
    while (!pipeline_.poll()) continue;
    const OwnedCaps caps(gst_pad_get_current_caps(sound_pad_.get()));
    int rate_hz = 0;
    if (caps) gst_structure_get_int(gst_caps_get_structure(caps.get(), 0), "rate", &rate_hz);
    return is_aac() && rate_hz > 0 ? static_cast<double>(aac_delay_frames) / rate_hz : 0;
  }

 private:
  bool is_aac() const { return type_.is_mp4 && type_.encoder != nullptr; }

  const VideoType& type_;
  MediaPipeline pipeline_;
  GstElement* muxer_;
  GstElement* picture_;
  GstRef<GstPad> sound_pad_;
};

void check_muxer_takes(const VideoType& type, const GstCaps* caps) {
  MediaPipeline pipeline;
  if (type.encoder != nullptr) pipeline.add(type.encoder);
  if (gst_element_factory_can_sink_any_caps(gst_element_get_factory(pipeline.add(type.muxer)), caps) != FALSE)
    return;
  const std::string coding = type_of(caps);
  throw Error(std::string(type.word) + " files cannot hold this picture (" + coding +
              ") as it is; write the take's own type, or mkv");
}

}  // namespace

Picture survey_picture(int descriptor, std::string_view type) {
  StreamReader reader(descriptor, StreamReader::Kind::coded_picture, 1);
  Picture picture;
  std::vector<std::int64_t>& times = picture.frame_times_ns;
  while (const OwnedSample sample = reader.pull()) {
    if (times.empty()) check_muxer_takes(video_type(type), gst_sample_get_caps(sample.get()));
    GstBuffer* buffer = gst_sample_get_buffer(sample.get());
    // AVI says only when a frame is decoded.
    const auto time = reader.nanoseconds_at(
        *sample, GST_BUFFER_PTS_IS_VALID(buffer) ? GST_BUFFER_PTS(buffer) : GST_BUFFER_DTS(buffer));
    times.push_back(time.value_or(times.empty() ? 0 : times.back()));
  }
  if (times.empty()) throw Error("the take has no picture to copy into a video");
  constexpr auto turns =
      std::to_array<std::string_view>({"rotate-0", "rotate-90", "rotate-180", "rotate-270"});
  for (const GstTagScope scope : {GST_TAG_SCOPE_GLOBAL, GST_TAG_SCOPE_STREAM}) {
    const auto* found = std::ranges::find(turns, reader.tag_of(1, GST_TAG_IMAGE_ORIENTATION, scope));
    if (found != turns.end()) picture.quarter_turns = static_cast<int>(found - turns.begin());
  }
  return picture;
}

std::vector<std::string> write_video(const FileFormat& like, const Picture& picture, int sound,
                                     std::string_view type, int output) {
  const VideoType video = video_type(type, like.channels);
  const std::vector<std::int64_t>& shown = picture.frame_times_ns;
  const std::vector<std::int64_t> decoded = decoding_times_ns(shown);
  // A trimmed video may start with frames that are decoded but not shown. Where they cannot be hidden, the
  // sound waits for them.
  const std::int64_t hidden_ns = std::max<std::int64_t>(0, -std::ranges::min(shown));
  double encoder_delay_seconds = 0;
  {
    Muxing muxing(video, output);
    muxing.play(sound, like, video.is_mp4 ? 0 : hidden_ns);
    StreamReader reader(like.media->get(), StreamReader::Kind::coded_picture, 1);
    for (std::size_t frame = 0; frame < shown.size(); ++frame) {
      const OwnedSample sample = reader.pull();
      if (!sample) throw Error("the take has changed since it was opened");
      muxing.push(*sample, shown[frame] + hidden_ns, decoded[frame] + hidden_ns,
                  std::max<std::int64_t>(0, -decoded.front() - hidden_ns));
    }
    encoder_delay_seconds = muxing.finish();
  }
  std::vector<std::string> warnings;
  if (video.is_mp4) {
    const double sound_seconds =
        static_cast<double>(size_in_bytes(sound)) / sizeof(float) / like.channels / like.sample_rate_hz;
    const TrackAmendment of_picture{static_cast<double>(hidden_ns) / GST_SECOND, 0, picture.quarter_turns};
    if (const int cause = amend_mp4_tracks(output, of_picture, {encoder_delay_seconds, sound_seconds}))
      throw Error(describe_errno(cause));
  } else if (picture.quarter_turns != 0) {
    warnings.emplace_back("only mp4 and mov can tell players to turn the picture, as the take does");
  }
  if (like.sound_tracks > 1)
    warnings.emplace_back("has only the tuned sound track, of the take's " +
                          std::to_string(like.sound_tracks));
  return warnings;
}

}  // namespace pitchwell::io
