#include "tests/bench/singing.h"

#include <samplerate.h>

#include <algorithm>
#include <map>
#include <sndfile.hh>

#include "tests/support/measure.h"
#include "tests/support/shared_files.h"
#include "tests/support/singer.h"

namespace pitchwell::test {
namespace {

constexpr double phrase_seconds = 2;
constexpr const char* recordings[] = {"voices/vocadito_1.flac", "voices/singing-female.flac",
                                      "voices/vignesh.flac", "voices/m1_scales_c_slow_piano_o.flac"};

Signal recorded_phrase(const char* name, double rate_hz) {
  SndfileHandle file(shared_path(name));
  Signal recorded = silence(phrase_seconds, file.samplerate());
  file.seek(file.samplerate(), SEEK_SET);
  file.read(recorded.data(), std::ssize(recorded));

  Signal phrase = silence(phrase_seconds, rate_hz);
  SRC_DATA job{};
  job.data_in = recorded.data();
  job.input_frames = std::ssize(recorded);
  job.data_out = phrase.data();
  job.output_frames = std::ssize(phrase);
  job.src_ratio = rate_hz / file.samplerate();
  src_simple(&job, SRC_SINC_FASTEST, 1);
  return scaled(phrase, 0.5 / peak(phrase));
}

Signal synthetic_phrase(double note, double rate_hz) {
  const Contour tune = melody({note + 0.3, note + 1.8, note + 4.2, note + 6.7}, 0.45, 0.06);
  const Contour waver = vibrato(0, 30);
  const Signal voice =
      sing([&](double seconds) { return tune(seconds) + waver(seconds); }, 1.8, {.rate_hz = rate_hz});
  return mixed(voice, noise(0.001, phrase_seconds, rate_hz));
}

bool has_recordings() {
  return std::ranges::all_of(recordings, is_shared);
}

}  // namespace

Signal singing(double rate_hz) {
  static std::map<double, Signal> made;
  if (!made.contains(rate_hz)) {
    std::vector<Signal> phrases;
    double note = 38;
    for (const char* name : recordings) {
      note += 7;
      phrases.push_back(has_recordings() ? recorded_phrase(name, rate_hz) : synthetic_phrase(note, rate_hz));
    }
    made[rate_hz] = joined(phrases);
  }
  return made[rate_hz];
}

std::string_view singing_source() {
  return has_recordings() ? "recordings in ../shared/voices" : "the synthetic singer";
}

}  // namespace pitchwell::test
