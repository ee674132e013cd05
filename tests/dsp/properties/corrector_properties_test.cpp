// What must hold for any signal, settings, automation, MIDI, rate and blocks.

#include <gtest/gtest.h>
#include <rapidcheck/gtest.h>

#include <algorithm>
#include <cmath>

#include "dsp/music/choices.h"
#include "tests/dsp/listen/receiver.h"
#include "tests/dsp/properties/session.h"
#include "tests/support/measure.h"
#include "tests/support/realtime_guard.h"

namespace pitchwell::test {

/// RapidCheck finds this by the type of its argument.
void showValue(const Session& session, std::ostream& stream) {
  stream << describe(session);
}

namespace {

/// From `lowest` to `highest`, evenly from the first case on, and shrinking toward `lowest`.
int pick(int lowest, int highest) {
  return *rc::gen::resize(rc::kNominalSize, rc::gen::inRange(lowest, highest + 1));
}

template <class Value>
Value pick_from(std::initializer_list<Value> values) {
  return values.begin()[pick(0, static_cast<int>(values.size()) - 1)];
}

Parameter pick_parameter() {
  using enum Parameter;
  // Those that most change the path of the audio come up more often.
  return pick(0, 1) == 0 ? static_cast<Parameter>(pick(0, parameter_count - 1))
                         : pick_from({mode, transpose, target, detector, formant_shift, expression, scale});
}

std::pair<AnyParameter, float> pick_change(AnyParameter parameter) {
  const ControlInfo& control = info(parameter);
  const float within =
      control.minimum + (control.maximum - control.minimum) * static_cast<float>(pick(0, 1000)) / 1000;
  return {parameter,
          pick_from({within, within, within, control.minimum, control.maximum, NAN, INFINITY, -1e30F})};
}

Scene pick_scene(bool has_voices) {
  Scene scene;
  for (int count = pick(0, 5); count > 0; --count) scene.changes.push_back(pick_change(pick_parameter()));
  for (int count = has_voices ? pick(1, 4) : 0; count > 0; --count) {
    scene.changes.push_back(pick_change(voice_parameter(pick(0, voice_count - 1), VoiceControl::interval)));
    scene.changes.push_back(pick_change(static_cast<VoiceParameter>(pick(0, voice_parameter_count - 1))));
  }
  for (int count = pick_from({0, 0, 1, 3}); count > 0; --count) {
    scene.midi.push_back({pick_from<std::uint8_t>({0x90, 0x90, 0x80, 0xB0, 0xE0, 0x12}),
                          static_cast<std::uint8_t>(pick(0, 130)), static_cast<std::uint8_t>(pick(0, 130))});
  }
  scene.midi_repeats = pick_from({1, 1, 1, 2000});
  scene.tuning = pick(0, tuning_count - 1);
  scene.sound = pick(0, 2) == 0 ? Sound::singing : static_cast<Sound>(pick(0, sound_count - 1));
  scene.note = pick(3000, 9500) / 100.0;
  scene.milliseconds = pick(1, 160);
  return scene;
}

Session pick_session() {
  return *rc::gen::exec([] {
    Session session;
    session.rate_hz = pick_from({48000, 44100, 8000, 11025, 16000, 22050, 96000, 192000, pick(8000, 50000)});
    session.channels = pick_from({1, 1, 2, 2, pick(3, most_channels)});
    session.mode = pick_from({Mode::live, Mode::studio, Mode::vocoder, Mode::mixdown});
    session.has_voices = pick(0, 1) == 1;
    session.is_widened = session.has_voices && pick(0, 1) == 1;
    session.scenes = *rc::gen::resize(
        6, rc::gen::nonEmpty(rc::gen::container<std::vector<Scene>>(
               rc::gen::exec([has_voices = session.has_voices] { return pick_scene(has_voices); }))));
    return session;
  });
}

Blocks pick_blocks() {
  return {static_cast<std::size_t>(pick(1, 70)), static_cast<std::size_t>(pick(0, 3)),
          static_cast<std::size_t>(pick_from({1, 64, pick(1, 9000)}))};
}

Outcome play_fresh(const Session& session, const Blocks& blocks) {
  Harmonizer corrector = make_core(session);
  return play(corrector, session, blocks);
}

double highest_gain(const Session& session) {
  Choices all;
  double highest_db = 0;
  for (const Scene& scene : session.scenes) {
    for (const auto& [parameter, value] : scene.changes) all.set(parameter, value);
    highest_db = std::max<double>(highest_db, all.settings[Parameter::gain]);
  }
  // Each of five may be raised by 6 dB.
  return std::pow(10, highest_db / 20) * (session.has_voices ? 2 * (1 + voice_count) : 1);
}

RC_GTEST_PROP(AnySession, IsTranscribedAlikeInAnyBlocksWithNoAllocationAndNoStuckKey, ()) {
  const Session session = pick_session();
  const std::array<Blocks, 3> blocks{Blocks{100000}, pick_blocks(), Blocks{64}};
  std::array<Receiver, 3> receivers;
  receivers[2].room_a_block = 1;
  std::array transcribers{Transcriber(session.rate_hz, session.channels),
                          Transcriber(session.rate_hz, session.channels),
                          Transcriber(session.rate_hz, session.channels)};
  ListenerSettings settings;
  long violations = 0;
  const auto play_all = [&](const Signal& signal) {
    const Audio audio = spread(signal, session.channels);
    const RealtimeGuard guard;
    for (std::size_t index = 0; index < receivers.size(); ++index) {
      transcribers[index].set(settings);
      receivers[index].play(transcribers[index], audio, blocks[index]);
    }
    violations += guard.violations();
  };
  settings.set(ListenerParameter::listen, pick_from<float>({0, 0, 2}));
  for (Scene scene : session.scenes) {
    for (std::size_t count = scene.changes.size(); count > 0; --count) {
      const auto parameter = static_cast<ListenerParameter>(pick(0, listener_parameter_count - 1));
      const float share = pick_from({static_cast<float>(pick(-10, 110)) / 100, 0.0F, 1.0F, NAN, INFINITY});
      settings.set(parameter, std::lerp(info(parameter).minimum, info(parameter).maximum, share));
    }
    // A chord takes half a second to be heard.
    scene.milliseconds *= settings.listen() == ListenFor::notes ? 2 : 5;
    play_all(sound_of(scene, session.rate_hz));
  }
  settings.set(ListenerParameter::enabled, 0);
  play_all(Signal(1000));
  RC_ASSERT(violations == 0);
  const bool is_same = receivers[0].events == receivers[1].events;
  RC_ASSERT(is_same);
  RC_ASSERT(std::ranges::all_of(receivers,
                                [](const Receiver& end) { return end.is_at_rest() && end.faults == 0; }));
}

RC_GTEST_PROP(AnySession, GivesFiniteAndBoundedOutput, ()) {
  const Session session = pick_session();
  const Outcome outcome = play_fresh(session, {512});
  // Shifting keeps the loudness, but can gather a period's energy into a taller peak.
  const double bound = 8 * outcome.input_peak * highest_gain(session);
  for (const Signal& channel : outcome.output) RC_ASSERT(peak(channel) <= bound);
  RC_ASSERT(outcome.meters_are_finite);
}

RC_GTEST_PROP(AnySession, NeitherAllocatesNorLocks, ()) {
  const Session session = pick_session();
  const long violations = play_fresh(session, pick_blocks()).violations;
  RC_ASSERT(violations == 0);
}

RC_GTEST_PROP(AnySession, SoundsTheSameInAnyBlocks, ()) {
  const Session session = pick_session();
  const bool is_same = play_fresh(session, pick_blocks()).output == play_fresh(session, {100000}).output;
  RC_ASSERT(is_same);
}

RC_GTEST_PROP(AnySession, SoundsTheSameAfterAReset, ()) {
  const Session session = pick_session();
  Harmonizer corrector = make_core(session);
  const Audio fresh = play(corrector, session, {256}).output;
  corrector.reset();
  const bool is_same = play(corrector, session, {256}).output == fresh;
  RC_ASSERT(is_same);
}

RC_GTEST_PROP(AnySession, IsInTuneAgainWithin200Milliseconds, ()) {
  const Session session = pick_session();
  const int note = pick(48, 72);
  const double sung = note + pick_from({0.3, -0.3});
  Harmonizer corrector = make_core(session);
  play(corrector, session, {256});

  Settings usual;
  usual.set(Parameter::mode, static_cast<float>(session.mode));
  corrector.set(usual);
  corrector.set(VoiceSettings());
  corrector.set_notes({});
  corrector.receive_midi(std::array<std::uint8_t, 3>{0xB0, 123, 0});
  const Signal voice = sing(sung, 0.4, {.rate_hz = session.rate_hz, .top_hz = 3000});
  const Signal output = run(corrector, spread(voice, session.output_channels())).front();
  const Signal after = part(output, 0.2, 0.3, session.rate_hz);
  const double error_cents = 100 * std::abs(steady_note(after, session.rate_hz) - note);
  const double level_change_db = std::abs(level_db(after) - level_db(voice));
  RC_ASSERT(error_cents < 5);
  RC_ASSERT(level_change_db < 3);
}

}  // namespace
}  // namespace pitchwell::test
