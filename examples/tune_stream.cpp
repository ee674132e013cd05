// Tunes raw audio (mono, 48 kHz, 32-bit floats) from standard input to standard output.
//
//   g++ -std=c++20 tune_stream.cpp $(pkg-config --cflags --libs pitchwell) -o tune-stream
//   ./tune-stream A:min < take.f32 > tuned.f32
#include <algorithm>
#include <array>
#include <cstdio>

#include "dsp/corrector.h"
#include "dsp/error.h"

namespace {

using pitchwell::Parameter;

void tune(pitchwell::Corrector& corrector) {
  std::array<float, 256> block{};
  // The output is late by the latency: that much is dropped at the start, and pushed out by silence at the
  // end.
  std::size_t frames_to_drop = corrector.latency_frames();
  std::size_t frames_to_drain = frames_to_drop;
  while (true) {
    std::size_t frames = std::fread(block.data(), sizeof(float), block.size(), stdin);
    if (frames == 0) {
      if (frames_to_drain == 0) return;
      frames = std::min(frames_to_drain, block.size());
      frames_to_drain -= frames;
      block.fill(0);
    }
    float* channel = block.data();
    corrector.process(&channel, &channel, frames);
    const std::size_t dropped = std::min(frames_to_drop, frames);
    frames_to_drop -= dropped;
    std::fwrite(channel + dropped, sizeof(float), frames - dropped, stdout);
  }
}

}  // namespace

int main(int count, char** arguments) {
  try {
    const pitchwell::Key key = pitchwell::parse_key(count > 1 ? arguments[1] : "chromatic");
    pitchwell::Corrector corrector(48000, 1);
    corrector.set(Parameter::root, static_cast<float>(key.root));
    corrector.set(Parameter::scale, static_cast<float>(key.scale));
    corrector.set(Parameter::retune, 0);
    tune(corrector);
  } catch (const pitchwell::Error& error) {
    std::fprintf(stderr, "tune-stream: %s\n", error.what());
    return 1;
  }
  std::fflush(stdout);
  if (std::ferror(stdin) == 0 && std::ferror(stdout) == 0) return 0;
  std::perror("tune-stream");
  return 1;
}
