#include "dsp/corrector.h"

#include <algorithm>
#include <array>
#include <cmath>
#include <string>
#include <utility>
#include <vector>

#include "dsp/control_delay.h"
#include "dsp/correct/intonation.h"
#include "dsp/detect/tracker.h"
#include "dsp/error.h"
#include "dsp/mode_switch.h"
#include "dsp/music/pitch.h"
#include "dsp/shift/make_shifter.h"
#include "dsp/signal/flush_denormals.h"
#include "dsp/signal/sanitise.h"

namespace pitchwell {

class Corrector::Engine {
 public:
  Engine(const TimeGrid& grid, int channels)
      : grid_(grid),
        input_(channels, grid.frames_in(shifter_history_seconds)),
        clean_(static_cast<std::size_t>(channels * grid.step_frames)),
        tracker_(grid, channels),
        intonation_(grid.step_seconds()),
        modes_(grid, channels) {}

  void reset() noexcept {
    input_.reset();
    tracker_.reset();
    intonation_.reset();
    midi_.reset();
    step_ = 0;
    frame_in_step_ = 0;
    heard_ = {};
    wanted_ = {};
  }

  void set(const Settings& settings) noexcept {
    if (settings != newest_.settings) newest_ = {settings, newest_.version + 1};
  }

  void receive_midi(std::span<const std::uint8_t> message) noexcept {
    if (message.empty() || message.size() > 3) return;
    // In a flood the oldest message acts early; dropping one could leave a key held for good.
    if (midi_.full()) intonation_.receive_midi(midi_.pop());
    midi_.push(input_.end(), message);
  }

  void process(const float* const* input, float* const* output, std::size_t frames) noexcept {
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
      done += count;
      frame_in_step_ += count;
      if (frame_in_step_ < grid_.step_frames) continue;
      tracker_.advance(input_);
      frame_in_step_ = 0;
      ++step_;
    }
  }

  float meter(Meter meter) const noexcept {
    switch (meter) {
      case Meter::pitch:
        return static_cast<float>(heard_.hz);
      case Meter::note:
        return heard_.hz > 0 ? static_cast<float>(wanted_.target_note.value_or(0)) : 0;
      case Meter::correction:
        return heard_.hz > 0 && played_enabled_ ? static_cast<float>(100 * wanted_.shift_semitones) : 0;
      case Meter::confidence:
        return heard_.confidence;
      case Meter::latency:
        break;
    }
    return static_cast<float>(latency_frames());
  }

  int latency_frames() const noexcept { return shifter_latency_frames(settings().mode(), grid_); }
  const Settings& settings() const noexcept { return newest_.settings; }
  Intonation& intonation() noexcept { return intonation_; }

 private:
  /// The settings that were given with the input at `frame`.
  const SettingsDelay::Entry& settings_at(double frame) const noexcept {
    return delayed_.at(std::min(static_cast<std::int64_t>(std::max(frame, 0.0) / grid_.step_frames), step_));
  }

  void begin_step() noexcept {
    if (step_ == 0) {
      delayed_.fill(newest_);
      modes_.start(newest_.settings);
      tracker_.set(newest_.settings);
      intonation_.set(newest_.settings);
      tracker_version_ = intonation_version_ = newest_.version;
    }
    delayed_.record(step_, newest_);
    if (std::exchange(tracker_version_, newest_.version) != newest_.version) tracker_.set(newest_.settings);
    modes_.advance(input_.end(), newest_.settings);

    const ModeChain& chain = modes_.leader();
    const double source_frame = chain.shifter().source_frame();
    const double played_frame =
        static_cast<double>(input_.end() - chain.latency_frames()) + grid_.step_frames / 2.0;
    // The vocoder is steered well before it plays; the others wander about the played frame.
    const double steered_frame = chain.works_ahead() ? source_frame : played_frame;
    // Settings are recorded at the start of the step after they are given, on average half a step late.
    const SettingsDelay::Entry& steering = settings_at(steered_frame + grid_.step_frames / 2.0);
    if (std::exchange(intonation_version_, steering.version) != steering.version)
      intonation_.set(steering.settings);
    while (midi_.has_due(steered_frame)) intonation_.receive_midi(midi_.pop());

    heard_ = tracker_.hear(source_frame);
    const bool voiced = heard_.hz > 0;
    wanted_ =
        intonation_.step({voiced, voiced ? note_from_hz(heard_.hz) : 0, heard_.notes_ahead, std::nullopt});
    const Settings& played = settings_at(played_frame + grid_.step_frames / 2.0).settings;
    played_enabled_ = played.is_on(Parameter::enabled);
    modes_.steer(make_request(heard_.hz, voiced ? wanted_.shift_semitones : 0, steering.settings), played);
  }

  TimeGrid grid_;
  History input_;
  std::vector<float> clean_;
  Tracker tracker_;
  Intonation intonation_;
  ModeSwitch modes_;

  SettingsDelay::Entry newest_;
  SettingsDelay delayed_;
  MidiDelay midi_;
  std::uint32_t tracker_version_ = 0;
  std::uint32_t intonation_version_ = 0;

  std::int64_t step_ = 0;
  int frame_in_step_ = 0;
  Heard heard_;
  Wanted wanted_;
  bool played_enabled_ = true;
};

int latency_frames(Mode mode, double sample_rate_hz) noexcept {
  return shifter_latency_frames(mode, TimeGrid(sample_rate_hz));
}

Corrector::Corrector(double sample_rate_hz, int channels) {
  if (!(sample_rate_hz >= lowest_sample_rate_hz && sample_rate_hz <= highest_sample_rate_hz)) {
    throw Error("a sample rate of " + std::to_string(std::llround(sample_rate_hz)) +
                " Hz is outside 8000 to 192000 Hz");
  }
  if (channels < 1 || channels > most_channels) {
    throw Error(std::to_string(channels) + " channels are outside 1 to " + std::to_string(most_channels));
  }
  engine_ = std::make_unique<Engine>(TimeGrid(sample_rate_hz), channels);
}

Corrector::~Corrector() = default;
Corrector::Corrector(Corrector&& other) noexcept = default;
Corrector& Corrector::operator=(Corrector&& other) noexcept = default;

void Corrector::reset() noexcept {
  engine_->reset();
}

void Corrector::set(Parameter parameter, float value) noexcept {
  if (settings()[parameter] == value) return;
  Settings changed = settings();
  changed.set(parameter, value);
  engine_->set(changed);
}

void Corrector::set(const Settings& settings) noexcept {
  engine_->set(settings);
}

const Settings& Corrector::settings() const noexcept {
  return engine_->settings();
}

void Corrector::set_notes(const NoteList& notes) noexcept {
  engine_->intonation().set_notes(notes);
}

void Corrector::set_tuning(const Tuning& tuning) noexcept {
  engine_->intonation().set_tuning(tuning);
}

void Corrector::receive_midi(std::span<const std::uint8_t> message) noexcept {
  engine_->receive_midi(message);
}

void Corrector::process(const float* const* input, float* const* output, std::size_t frames) noexcept {
  engine_->process(input, output, frames);
}

int Corrector::latency_frames() const noexcept {
  return engine_->latency_frames();
}

float Corrector::meter(Meter meter) const noexcept {
  return std::clamp(engine_->meter(meter), info(meter).minimum, info(meter).maximum);
}

std::optional<Key> Corrector::heard_key() const noexcept {
  return engine_->intonation().heard_key();
}

}  // namespace pitchwell
