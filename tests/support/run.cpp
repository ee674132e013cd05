#include "tests/support/run.h"

#include <algorithm>

namespace pitchwell::test {

Audio stream(Corrector& corrector, const Audio& input, const Blocks& blocks) {
  const std::size_t length = input.front().size();
  Audio output(input.size(), Signal(length));
  std::vector<const float*> from(input.size());
  std::vector<float*> to(input.size());
  for (std::size_t done = 0, turn = 0; done < length; ++turn) {
    const std::size_t frames = std::min(blocks[turn % blocks.size()], length - done);
    for (std::size_t channel = 0; channel < input.size(); ++channel) {
      from[channel] = input[channel].data() + done;
      to[channel] = output[channel].data() + done;
    }
    corrector.process(from.data(), to.data(), frames);
    done += frames;
  }
  return output;
}

Signal stream(Corrector& corrector, const Signal& input, const Blocks& blocks) {
  return stream(corrector, Audio{input}, blocks).front();
}

Audio run(Corrector& corrector, const Audio& input, const Blocks& blocks) {
  const int latency = corrector.latency_frames();
  Audio padded = input;
  for (Signal& channel : padded) {
    channel.resize(channel.size() + latency);
  }
  Audio output = stream(corrector, padded, blocks);
  for (Signal& channel : output) {
    channel.erase(channel.begin(), channel.begin() + latency);
  }
  return output;
}

Signal run(Corrector& corrector, const Signal& input, const Blocks& blocks) {
  return run(corrector, Audio{input}, blocks).front();
}

}  // namespace pitchwell::test
