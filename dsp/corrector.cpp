#include "dsp/corrector.h"

#include <algorithm>

#include "dsp/engine/engine.h"
#include "dsp/shift/make_shifter.h"
#include "dsp/signal/stream_check.h"

namespace pitchwell {

int latency_frames(Mode mode, double sample_rate_hz) noexcept {
  return shifter_latency_frames(mode, TimeGrid(sample_rate_hz));
}

Corrector::Corrector(double sample_rate_hz, int channels) {
  check_stream(sample_rate_hz, channels);
  engine_ = std::make_unique<Engine>(TimeGrid(sample_rate_hz), channels);
}

Corrector::~Corrector() = default;
Corrector::Corrector(Corrector&& other) noexcept = default;
Corrector& Corrector::operator=(Corrector&& other) noexcept = default;

void Corrector::reset() noexcept {
  engine_->reset();
}

void Corrector::restart() noexcept {
  engine_->restart();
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
  engine_->set_notes(notes);
}

void Corrector::set_tuning(const Tuning& tuning) noexcept {
  engine_->set_tuning(tuning);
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
  const ControlInfo& range = info(meter);
  return std::clamp(engine_->meter(meter), range.minimum, range.maximum);
}

std::optional<Key> Corrector::heard_key() const noexcept {
  return engine_->heard_key();
}

}  // namespace pitchwell
