#include "tests/dsp/properties/session.h"

#include <algorithm>
#include <cmath>
#include <limits>

#include "dsp/music/pitch.h"
#include "dsp/music/scala.h"
#include "dsp/signal/sanitise.h"
#include "tests/support/realtime_guard.h"
#include "tests/support/singer.h"

namespace pitchwell::test {
namespace {

constexpr auto sound_names =
    std::to_array<const char*>({"singing", "sweep", "silence", "noise", "overload", "square", "offset",
                                "denormals", "not finite", "blowing", "clicks"});
static_assert(sound_names.size() == sound_count);

/// Low, loud noise, as from breath on a microphone.
Signal blowing(double seconds, double rate_hz) {
  Signal signal = noise(30, seconds, rate_hz);
  double low = 0;
  for (float& sample : signal) {
    low += (sample - low) * 400 / rate_hz;
    sample = static_cast<float>(std::clamp(low, -1.0, 1.0));
  }
  return signal;
}

Signal with_every(Signal signal, std::size_t spacing, const std::vector<float>& values) {
  for (std::size_t index = 0; index < signal.size(); index += spacing)
    signal[index] = values[index / spacing % values.size()];
  return signal;
}

}  // namespace

Signal sound_of(const Scene& scene, double rate_hz) {
  const double seconds = scene.milliseconds / 1000.0;
  const Voice voice{.rate_hz = rate_hz, .top_hz = 3000};
  Signal signal = sine(hz_from_note(scene.note), seconds, rate_hz);
  switch (scene.sound) {
    case Sound::singing:
      return sing(vibrato(scene.note, 40), seconds, voice);
    case Sound::sweep:
      return sing(glide(scene.note, 125 - scene.note, seconds), seconds, voice);
    case Sound::silence:
      return silence(seconds, rate_hz);
    case Sound::noise:
      return noise(0.2, seconds, rate_hz);
    case Sound::overload:
      return scaled(signal, 1e30);
    case Sound::square:
      for (float& sample : signal) sample = sample > 0 ? 1 : -1;
      return signal;
    case Sound::offset:
      std::ranges::fill(signal, 0.9F);
      return signal;
    case Sound::denormals:
      return scaled(signal, 1e-39);
    case Sound::not_finite:
      return with_every(signal, 37, {NAN, INFINITY, -INFINITY, std::numeric_limits<float>::max()});
    case Sound::blowing:
      return blowing(seconds, rate_hz);
    case Sound::clicks:
      return with_every(silence(seconds, rate_hz),
                        static_cast<std::size_t>(rate_hz / hz_from_note(scene.note)), {1});
  }
  return signal;
}

namespace {

void prepare(Harmonizer& corrector, const Scene& scene, Outcome& outcome) {
  static const std::array<NoteList, tuning_count> lists{
      NoteList(), {}, {}, parse_notes("C Eb G"), parse_notes("C-1 11000Hz")};
  static const std::array<Tuning, tuning_count> tunings{
      Tuning(), make_tuning(parse_scala("fine.scl", "\n1\n7.0\n")),
      make_tuning(parse_scala("wide.scl", "\n2\n5/1\n3/1\n"))};
  const RealtimeGuard guard;
  for (const auto& change : scene.changes)
    change.first.visit([&](auto parameter) { corrector.set(parameter, change.second); });
  for (int repeat = 0; repeat < scene.midi_repeats; ++repeat) {
    for (const auto& message : scene.midi) corrector.receive_midi(message);
  }
  corrector.set_notes(lists[scene.tuning]);
  corrector.set_tuning(tunings[scene.tuning]);
  outcome.violations += guard.violations();
}

void process_in_place(Harmonizer& corrector, Audio& audio, const Blocks& blocks, Outcome& outcome) {
  const RealtimeGuard guard;
  std::array<float*, most_channels> rows{};
  for (std::size_t done = 0, turn = 0; done < audio[0].size(); ++turn) {
    const std::size_t frames = std::min(blocks[turn % blocks.size()], audio[0].size() - done);
    for (std::size_t channel = 0; channel < audio.size(); ++channel) rows[channel] = &audio[channel][done];
    corrector.process(rows.data(), rows.data(), frames);
    done += frames;
  }
  for (std::size_t meter = 0; meter < meter_count; ++meter) {
    if (!std::isfinite(corrector.meter(static_cast<Meter>(meter)))) outcome.meters_are_finite = false;
  }
  outcome.violations += guard.violations();
}

}  // namespace

Audio spread(const Signal& signal, int channels) {
  Audio audio;
  for (int channel = 0; channel < channels; ++channel)
    audio.push_back(scaled(signal, std::pow(-0.8, channel)));
  return audio;
}

Harmonizer make_core(const Session& session) {
  return session.has_voices ? Harmonizer(session.rate_hz, session.channels, session.output_channels())
                            : Harmonizer(Corrector(session.rate_hz, session.channels));
}

Outcome play(Harmonizer& corrector, const Session& session, const Blocks& blocks) {
  Outcome outcome{Audio(session.output_channels())};
  Settings settings;
  settings.set(Parameter::mode, static_cast<float>(session.mode));
  corrector.set(settings);
  corrector.set(VoiceSettings());
  for (const Scene& scene : session.scenes) {
    Audio audio = spread(sound_of(scene, session.rate_hz), session.output_channels());
    for (const float sample : audio[0]) {
      if (std::isfinite(sample))
        outcome.input_peak = std::max<double>(outcome.input_peak, std::min(std::abs(sample), loudest_sample));
    }
    prepare(corrector, scene, outcome);
    process_in_place(corrector, audio, blocks, outcome);
    for (std::size_t channel = 0; channel < audio.size(); ++channel) {
      outcome.output[channel].insert(outcome.output[channel].end(), audio[channel].begin(),
                                     audio[channel].end());
    }
  }
  return outcome;
}

std::string describe(const Session& session) {
  using std::to_string;
  std::string text = to_string(session.rate_hz) + " Hz, " + to_string(session.channels) + " channels to " +
                     to_string(session.output_channels()) + ", " +
                     format_value(Parameter::mode, static_cast<float>(session.mode));
  for (const Scene& scene : session.scenes) {
    text += "\n ";
    for (const auto& [parameter, value] : scene.changes)
      text.append(info(parameter).name).append("=" + to_string(value) + " ");
    for (const auto& [status, first, second] : scene.midi) {
      text += "midi " + to_string(status) + "," + to_string(first) + "," + to_string(second) + " x" +
              to_string(scene.midi_repeats) + " ";
    }
    text += "tuning " + to_string(scene.tuning) + ": " + to_string(scene.milliseconds) + " ms of " +
            sound_names[static_cast<std::size_t>(scene.sound)] + " at " + to_string(scene.note);
  }
  return text;
}

}  // namespace pitchwell::test
