#pragma once

#include <ftw.h>

#include <cstdio>
#include <cstdlib>
#include <memory>
#include <string>

#include "apps/editor/model/workspace.h"
#include "apps/io/audio/audio_writer.h"
#include "dsp/error.h"
#include "tests/support/singer.h"

namespace pitchwell::test {

/// Flat and sharp A3, C4 and E4: note n lasts from 0.6 n + 0.1 to 0.6 n + 0.6 seconds.
inline Signal three_notes() {
  return joined({silence(0.1), sing(56.7, 0.5), silence(0.1), sing(vibrato(60.25, 40), 0.5), silence(0.1),
                 sing(64.3, 0.5), silence(0.1)});
}

/// A temporary folder that holds a take, and the recovery entries of the editors that open it.
class TakeFolder {
 public:
  TakeFolder() {
    const char* parent = std::getenv("TMPDIR");
    folder_ = std::string(parent != nullptr ? parent : "/tmp") + "/pitchwell-editor-XXXXXX";
    if (mkdtemp(folder_.data()) == nullptr) throw Error("cannot make " + folder_);
  }
  explicit TakeFolder(const Signal& samples) : TakeFolder() {
    io::AudioWriter writer(take(), format(1));
    writer.write(samples);
    writer.commit();
  }
  ~TakeFolder() {
    const auto remove = [](const char* path, const struct stat*, int, FTW*) { return std::remove(path); };
    nftw(folder_.c_str(), remove, 8, FTW_DEPTH | FTW_PHYS);
  }
  TakeFolder(const TakeFolder&) = delete;
  TakeFolder& operator=(const TakeFolder&) = delete;

  static io::FileFormat format(int channels) {
    io::FileFormat format;
    format.sample_rate_hz = static_cast<int>(usual_rate_hz);
    format.channels = channels;
    return format;
  }

  std::string path(const std::string& name) const { return folder_ + "/" + name; }
  std::string take() const { return path("take.wav"); }
  std::string recovery() const { return path("recovery"); }

  std::unique_ptr<editor::Workspace> open() const {
    editor::Job::Control control;
    auto abandoned = editor::Recovery::claim(recovery(), take());
    return std::make_unique<editor::Workspace>(
        abandoned ? std::move(*abandoned) : editor::Recovery(recovery(), take()), control);
  }

 private:
  std::string folder_;
};

/// What is heard from `first_frame` on, read in blocks as a sound device would.
inline Signal listen(editor::Playback& playback, std::int64_t first_frame, std::size_t samples) {
  playback.cue(first_frame);
  Signal heard(samples);
  for (std::size_t done = 0; done < samples;) {
    const auto block = std::span(heard).subspan(done, std::min<std::size_t>(480, samples - done));
    const std::int64_t frames = playback.read(block).frames();
    if (frames == 0) heard.resize(samples = done);
    done += frames * playback.format().channels;
  }
  return heard;
}

}  // namespace pitchwell::test
