// For scripts/key-benchmark: reads stereo floats at the given rate from standard input, and prints Chroma's
// evidence.

#include <array>
#include <cstdio>
#include <cstdlib>

#include "dsp/music/chroma.h"
#include "dsp/signal/chunk.h"

int main(int count, char** arguments) {
  using namespace pitchwell;
  const double rate_hz = count == 2 ? std::strtod(arguments[1], nullptr) : 0;
  if (!(rate_hz >= lowest_sample_rate_hz && rate_hz <= highest_sample_rate_hz)) {
    std::puts("Usage: print-chroma RATE < STEREO_FLOATS");
    return 2;
  }
  Chroma chroma(rate_hz, 2);
  Chunk chunk;
  std::array<std::array<float, 2>, Chunk::most_frames> samples{};
  for (int frames = Chunk::most_frames; frames == Chunk::most_frames;) {
    frames = static_cast<int>(std::fread(samples.data(), sizeof samples[0], samples.size(), stdin));
    chunk.read_interleaved(reinterpret_cast<const float*>(samples.data()), 2, frames);
    chroma.push(chunk.channels(), frames);
  }
  for (const PitchClassWeights& part : chroma.evidence()) {
    for (const double weight : part) std::printf(" %g", weight);
  }
  std::puts("");
}
