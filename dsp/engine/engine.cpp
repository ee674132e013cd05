#include "dsp/engine/engine.h"

#include <algorithm>
#include <array>
#include <cmath>
#include <utility>

#include "dsp/shift/make_shifter.h"
#include "dsp/signal/flush_denormals.h"
#include "dsp/signal/sanitise.h"
#include "dsp/stream_limits.h"

namespace pitchwell {
namespace {

/// Hands a delayed event to the musical rules.
struct Delivery {
  void operator()(MidiMessage message) const noexcept { intonation.receive_midi(message); }
  void operator()(const NoteList& notes) const noexcept { intonation.set_notes(notes); }
  void operator()(const Tuning& tuning) const noexcept { intonation.set_tuning(tuning); }

  Intonation& intonation;
};

}  // namespace

Engine::Engine(const TimeGrid& grid, int channels)
    : grid_(grid),
      input_(channels, grid.frames_in(longest_latency.value + shifter_history_seconds),
             grid.frames_in(shifter_history_seconds)),
      clean_(static_cast<std::size_t>(channels * grid.step_frames)),
      note_tracker_(grid, channels, longest_latency),
      intonation_(Seconds(grid.step_seconds())),
      modes_(grid, channels) {}

void Engine::add_harmony(int output_channels) {
  harmony_ = std::make_unique<HarmonyVoices>(grid_, output_channels);
}

void Engine::reset() noexcept {
  restart();
  intonation_.reset();
}

void Engine::restart() noexcept {
  release_events(HUGE_VAL);
  input_.reset();
  note_tracker_.reset();
  intonation_.restart();
  step_ = 0;
  frame_in_step_ = 0;
  heard_ = {};
  wanted_ = {};
}

void Engine::set(const Settings& settings) noexcept {
  delayed_.set(settings);
}

void Engine::set_notes(const NoteList& notes) noexcept {
  notes_.push(input_.end(), notes, Delivery{intonation_});
}

void Engine::set_tuning(const Tuning& tuning) noexcept {
  tunings_.push(input_.end(), tuning, Delivery{intonation_});
}

void Engine::receive_midi(std::span<const std::uint8_t> message) noexcept {
  if (const auto parsed = MidiMessage::parse(message))
    midi_.push(input_.end(), *parsed, Delivery{intonation_});
}

void Engine::process(const float* const* input, float* const* output, std::size_t frames) noexcept {
  const FlushDenormals flush;
  std::array<const float*, most_channels> clean{};
  std::array<float*, most_channels> written{};
  for (std::size_t done = 0; done < frames;) {
    if (frame_in_step_ == 0) begin_step();
    const auto count =
        static_cast<int>(std::min<std::size_t>(frames - done, grid_.step_frames - frame_in_step_));
    for (int channel = 0; channel < input_.channels(); ++channel) {
      float* const row = &clean_[channel * grid_.step_frames];
      sanitise(input[channel] + done, row, count);
      clean[channel] = row;
      written[channel] = output[channel] + done;
    }
    input_.append(clean.data(), count);
    modes_.render(input_, written.data(), frame_in_step_, count);
    if (harmony_) harmony_->render(input_, output, done, frame_in_step_, count);
    done += count;
    frame_in_step_ += count;
    if (frame_in_step_ < grid_.step_frames) continue;
    note_tracker_.advance(input_);
    frame_in_step_ = 0;
    ++step_;
  }
}

float Engine::meter(Meter meter) const noexcept {
  switch (meter) {
    case Meter::pitch:
      return heard_.frequency ? static_cast<float>(heard_.frequency->value) : 0;
    case Meter::note:
      return heard_.frequency ? static_cast<float>(wanted_.target.value_or(Pitch(0)).note) : 0;
    case Meter::correction:
      return heard_.frequency && played_enabled_ ? static_cast<float>(100 * wanted_.shift.semitones) : 0;
    case Meter::confidence:
      return heard_.confidence;
    case Meter::hearing:
      return static_cast<float>(intonation_.activity());
    case Meter::latency:
      break;
  }
  return static_cast<float>(latency_frames());
}

int Engine::latency_frames() const noexcept {
  return shifter_latency_frames(settings().mode(), grid_);
}

std::int64_t Engine::step_at(double frame) const noexcept {
  // Settings are recorded at the start of the step after they are given, on average half a step late.
  const double recorded_frame = std::max(frame + grid_.step_frames / 2.0, 0.0);
  return std::min(static_cast<std::int64_t>(recorded_frame / grid_.step_frames), step_);
}

const Settings& Engine::steer_by(std::int64_t step) noexcept {
  const auto& [settings, version] = delayed_.at(step);
  const bool has_new_voices = harmony_ && harmony_->arrange_by(step);
  if (std::exchange(intonation_version_, version) != version || has_new_voices || step_ == 0)
    intonation_.set(harmony_ ? harmony_->for_lead(settings) : settings);
  return settings;
}

void Engine::release_events(double frame) noexcept {
  notes_.release(frame, Delivery{intonation_});
  tunings_.release(frame, Delivery{intonation_});
  midi_.release(frame, Delivery{intonation_});
}

void Engine::begin_step() noexcept {
  const auto& [newest, version] = delayed_.newest();
  delayed_.record(step_);
  if (harmony_) harmony_->record(step_);
  if (step_ == 0) modes_.start(newest);
  if (std::exchange(tracker_version_, version) != version || step_ == 0) note_tracker_.set(newest);
  modes_.advance(input_.end(), newest);

  const ModeChain& chain = modes_.leader();
  const double source_frame = chain.shifter().source_frame();
  const double played_frame =
      static_cast<double>(input_.end() - chain.latency_frames()) + grid_.step_frames / 2.0;
  // The vocoder is steered well before it plays; the others wander about the played frame.
  const double steered_frame = chain.works_ahead() ? source_frame : played_frame;
  const Settings& steering = steer_by(step_at(steered_frame));
  release_events(std::max(steered_frame, 0.0));

  const NoteTracker::Moment& moment = note_tracker_.hear(source_frame);
  heard_ = moment.heard;
  if (moment.has_singer_come_in) intonation_.forget_notes();
  if (moment.finished) intonation_.hear_note(*moment.finished);
  const Sung sung{pitch_of(heard_.frequency), moment.note};
  wanted_ = intonation_.step(sung);
  const std::int64_t played_step = step_at(played_frame);
  const Settings& played = delayed_.at(played_step).settings;
  played_enabled_ = played.is_on(Parameter::enabled);
  const bool transposes = steering[Parameter::transpose] != 0;
  modes_.steer(make_request(transposes ? heard_.period : heard_.frequency, wanted_.shift, steering), played);
  if (!harmony_) return;
  harmony_->follow(input_, {source_frame, heard_.period, sung, wanted_}, intonation_.targets(), steering);
  harmony_->steer(input_, chain.latency_frames(), played_step, played);
}

}  // namespace pitchwell
