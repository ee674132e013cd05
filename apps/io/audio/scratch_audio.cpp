#include "apps/io/audio/scratch_audio.h"

#include <unistd.h>

#include <vector>

#include "dsp/error.h"

namespace pitchwell::io {

void ScratchAudio::write(std::span<const float> samples) {
  if (const int cause =
          write_all(file_.get(), {reinterpret_cast<const char*>(samples.data()), samples.size_bytes()})) {
    throw Error("cannot write a temporary file (TMPDIR names the folder): " + describe_errno(cause));
  }
  samples_ += std::ssize(samples);
}

void ScratchAudio::read(std::int64_t first_frame, std::span<float> samples) const {
  const auto offset = static_cast<off_t>(first_frame * format_.channels * sizeof(float));
  if (pread(file_.get(), samples.data(), samples.size_bytes(), offset) !=
      static_cast<ssize_t>(samples.size_bytes())) {
    throw Error("cannot read a temporary file back");
  }
}

void for_each_block(const AudioStore& store, const std::function<void(std::span<float>)>& receive) {
  const std::size_t channels = store.format().channels;
  std::vector<float> block(8192 * channels);
  StoreSource source(store);
  while (const std::size_t frames = source.read(block)) receive(std::span(block).first(frames * channels));
}

}  // namespace pitchwell::io
