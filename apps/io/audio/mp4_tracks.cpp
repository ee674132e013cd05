#include "apps/io/audio/mp4_tracks.h"

#include <unistd.h>

#include <algorithm>
#include <array>
#include <cerrno>
#include <cmath>
#include <string_view>

#include "apps/io/audio/file_view.h"

namespace pitchwell::io {
namespace {

/// The body of a box. Empty if there is no such box.
struct Mp4Box {
  std::uint64_t begin = 0;
  std::uint64_t end = 0;
};

class Movie {
 public:
  explicit Movie(int descriptor) : file_(descriptor), movie_(find({0, file_.size()}, "moov")) {}

  int amend(const TrackAmendment& picture, const TrackAmendment& sound) {
    for (Mp4Box track = find(movie_, "trak"); track.end != 0; track = find({track.end, movie_.end}, "trak")) {
      const bool is_picture = file_.text(find(find(track, "mdia"), "hdlr").begin + 8, 4) == "vide";
      const TrackAmendment& amendment = is_picture ? picture : sound;
      if (amendment.hidden_seconds > 0) hide_start(track, amendment);
      if (amendment.quarter_turns != 0) turn(find(track, "tkhd"), amendment.quarter_turns);
    }
    return error_;
  }

 private:
  Mp4Box find(Mp4Box within, std::string_view name) const {
    for (std::uint64_t offset = within.begin; offset + 8 <= within.end;) {
      const bool is_large = file_.number(offset, 4) == 1;
      const std::uint64_t length = is_large ? file_.number(offset + 8, 8) : file_.number(offset, 4);
      if (length < 8 || length > within.end - offset) break;
      if (file_.text(offset + 4, 4) == name) return {offset + (is_large ? 16 : 8), offset + length};
      offset += length;
    }
    return {};
  }

  /// Boxes of version 1 have times of 8 bytes.
  std::size_t time_bytes(Mp4Box box) const { return file_.number(box.begin, 1) == 1 ? 8 : 4; }
  double ticks_a_second(Mp4Box header) const {
    return static_cast<double>(file_.number(header.begin + 4 + 2 * time_bytes(header), 4));
  }

  void write(std::uint64_t offset, std::int64_t value, std::size_t count) {
    const std::string bytes = bytes_of(value, count, std::endian::big);
    if (pwrite(file_.descriptor(), bytes.data(), count, static_cast<off_t>(offset)) < 0) error_ = errno;
  }

  /// The muxer's list has one edit, perhaps after an empty one. Each is a length, a start in the media and a
  /// rate.
  void hide_start(Mp4Box track, const TrackAmendment& amendment) {
    const Mp4Box list = find(find(track, "edts"), "elst");
    if (list.end == 0) return;
    const std::size_t width = time_bytes(list);
    const double movie_rate = ticks_a_second(find(movie_, "mvhd"));
    const auto length_of = [&](std::uint64_t edit) {
      return static_cast<double>(file_.number(edit, width)) / movie_rate;
    };
    std::uint64_t edit = list.begin + 8;
    double left_seconds = amendment.hidden_seconds;
    if (file_.number(list.begin + 4, 4) == 2) {
      const double empty_seconds = std::min(left_seconds, length_of(edit));
      write(edit, std::llround((length_of(edit) - empty_seconds) * movie_rate), width);
      left_seconds -= empty_seconds;
      edit += 2 * width + 4;
    }
    const double shown_seconds =
        amendment.shown_seconds > 0 ? amendment.shown_seconds : length_of(edit) - left_seconds;
    const std::int64_t skipped =
        std::llround(left_seconds * ticks_a_second(find(find(track, "mdia"), "mdhd")));
    write(edit, std::llround(std::max(shown_seconds, 0.0) * movie_rate), width);
    write(edit + width, static_cast<std::int64_t>(file_.number(edit + width, width)) + skipped, width);
  }

  /// The header ends with a matrix of 3 by 3 fixed-point numbers, a width and a height.
  void turn(Mp4Box header, int quarter_turns) {
    constexpr std::int64_t one = 0x10000;
    const std::int64_t sine = std::array<std::int64_t, 4>{0, one, 0, -one}[quarter_turns];
    const std::int64_t cosine = std::array<std::int64_t, 4>{one, 0, -one, 0}[quarter_turns];
    const auto width = static_cast<std::int64_t>(file_.number(header.end - 8, 4));
    const auto height = static_cast<std::int64_t>(file_.number(header.end - 4, 4));
    std::uint64_t offset = header.end - 44;
    for (const std::int64_t value :
         std::array<std::int64_t, 8>{cosine, sine, 0, -sine, cosine, 0,
                                     std::array<std::int64_t, 4>{0, height, width, 0}[quarter_turns],
                                     std::array<std::int64_t, 4>{0, 0, height, width}[quarter_turns]}) {
      write(offset, value, 4);
      offset += 4;
    }
  }

  FileView file_;
  Mp4Box movie_;
  int error_ = 0;
};

}  // namespace

int amend_mp4_tracks(int descriptor, const TrackAmendment& picture, const TrackAmendment& sound) {
  return Movie(descriptor).amend(picture, sound);
}

}  // namespace pitchwell::io
