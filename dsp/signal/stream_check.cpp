#include "dsp/signal/stream_check.h"

#include <cmath>
#include <string>

#include "dsp/error.h"

namespace pitchwell {

void check_stream(double sample_rate_hz, int channels) {
  const auto whole = [](double value) { return std::to_string(std::llround(value)); };
  if (!(sample_rate_hz >= lowest_sample_rate_hz && sample_rate_hz <= highest_sample_rate_hz)) {
    throw Error("the sample rate is " + whole(sample_rate_hz) + " Hz: it must be from " +
                whole(lowest_sample_rate_hz) + " to " + whole(highest_sample_rate_hz));
  }
  if (channels < 1 || channels > most_channels) {
    throw Error("there are " + whole(channels) + " channels: there must be 1 to " + whole(most_channels));
  }
}

}  // namespace pitchwell
