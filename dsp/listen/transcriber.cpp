#include "dsp/listen/transcriber.h"

#include <algorithm>
#include <cmath>
#include <utility>

#include "dsp/signal/flush_denormals.h"
#include "dsp/signal/stream_check.h"

namespace pitchwell {
namespace {

/// Keys and chords are played upward from their root in the octave of middle C.
constexpr int lowest_root_key = 60;
constexpr int held_velocity = 80;
/// A mean square: -10 dBFS.
constexpr double loudest_power = 0.1;

double checked_rate(double sample_rate_hz, int channels) {
  check_stream(sample_rate_hz, channels);
  return sample_rate_hz;
}

NoteStriker make_striker(const TimeGrid& grid) noexcept {
  return NoteStriker(Seconds(NoteModel::tick_steps * grid.step_seconds()));
}

/// The inverse of General MIDI's curve, in which the amplitude goes with the square of the velocity.
int velocity_of(float power) noexcept {
  return static_cast<int>(std::clamp(std::round(127 * std::pow(power / loudest_power, 0.25)), 1.0, 127.0));
}

int bend_of(double share_of_range) noexcept {
  const double bend = std::round(share_of_range * -MidiMessage::lowest_bend);
  return static_cast<int>(std::clamp<double>(bend, MidiMessage::lowest_bend, MidiMessage::highest_bend));
}

MidiKeys scale_keys(std::optional<Key> key) noexcept {
  MidiKeys keys;
  if (!key) return keys;
  const PitchClasses notes = pitch_classes(*key);
  for (int note = key->root; note < key->root + 12; ++note) keys[lowest_root_key + note] = notes[note % 12];
  return keys;
}

MidiKeys chord_keys(std::optional<Key> chord) noexcept {
  MidiKeys keys;
  if (!chord) return keys;
  for (const int semitones : triad_semitones(chord->scale))
    keys[lowest_root_key + chord->root + semitones] = true;
  return keys;
}

}  // namespace

Transcriber::Transcriber(double sample_rate_hz, int channels)
    : voice_(checked_rate(sample_rate_hz, channels), channels),
      striker_(make_striker(voice_.grid())),
      band_(sample_rate_hz, channels) {}

void Transcriber::set(const ListenerSettings& settings) noexcept {
  using enum ListenerParameter;
  const ListenerSettings before = std::exchange(settings_, settings);
  if (settings[enabled] != before[enabled] || settings[listen] != before[listen]) reset();
  reference_ = Interval(note_from_hz<double>(settings[reference]) - 69);
  voice_.set(settings.hearing());
  band_.set_reference(reference_);
  wanted_.channel = static_cast<int>(std::round(settings[channel])) - 1;
  if (!settings.is_on(bend)) wanted_.bend = 0;
}

void Transcriber::reset() noexcept {
  voice_.reset();
  striker_ = make_striker(voice_.grid());
  played_tick_ = -1;
  band_.reset();
  wanted_.keys.reset();
  wanted_.bend = 0;
}

void Transcriber::hear(const float* const* channels, int frames, std::int64_t first_frame,
                       MidiSink& sink) noexcept {
  if (frames == 0) return;
  send(first_frame, sink);
  if (!settings_.is_on(ListenerParameter::enabled)) return;
  const FlushDenormals flush;
  for (int done = 0; done < frames;) {
    done = settings_.listen() == ListenFor::notes ? hear_voice(channels, done, frames)
                                                  : hear_band(channels, done, frames);
    send(first_frame + done - 1, sink);
  }
}

int Transcriber::hear_voice(const float* const* channels, int first, int end) noexcept {
  const int frames = std::min(end - first, voice_.room_frames());
  voice_.push(channels, first, frames);
  while (played_tick_ < voice_.notes().newest()) play_tick();
  return first + frames;
}

void Transcriber::play_tick() noexcept {
  using enum ListenerParameter;
  const NoteModel& notes = voice_.notes();
  const std::int64_t tick = ++played_tick_;
  std::optional<NoteEstimate> note = notes.at(tick).note > 0 ? notes.note_near(tick) : std::nullopt;
  if (note) note->centre.pitch.note -= reference_.semitones;
  if (striker_.push(note, notes.at(tick).power, Seconds(settings_[wait] / 1000))) {
    ++wanted_.strikes;
    wanted_.velocity = velocity_of(notes.at(tick).power);
  }
  wanted_.keys.reset();
  const std::optional<int> key = striker_.key();
  // The wheel stays where it was, or the instrument's release would jump.
  if (!key) return;
  wanted_.keys[std::clamp(*key, 0, 127)] = true;
  if (note && settings_.is_on(bend))
    wanted_.bend = bend_of((note->pitch.note - reference_.semitones - *key) / settings_[bend_range]);
}

int Transcriber::hear_band(const float* const* channels, int first, int end) noexcept {
  const int frames = std::min(end - first, band_.room_frames());
  if (band_.push(channels, first, frames)) {
    wanted_.keys = settings_.listen() == ListenFor::key ? scale_keys(band_.key()) : chord_keys(band_.chord());
    wanted_.velocity = held_velocity;
  }
  return first + frames;
}

}  // namespace pitchwell
