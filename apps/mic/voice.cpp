#include "apps/mic/voice.h"

#include <algorithm>
#include <cmath>
#include <utility>

#include "apps/mic/names.h"

namespace pitchwell::mic {
namespace {

// After a longer pause, what the core holds was meant for whoever listened before.
constexpr std::uint64_t longest_pause_ns = 1'000'000'000;
constexpr float level_half_life_seconds = 0.15F;
constexpr float least_level = 1e-6F;

void release_all_keys(Corrector& corrector) noexcept {
  // The corrector merges all channels.
  for (const int order : {MidiMessage::reset_controllers, MidiMessage::all_notes_off})
    corrector.receive_midi(MidiMessage::make(MidiMessage::controller, 0, order, 0).bytes());
}

}  // namespace

Voice::Voice() : wanted_rate_hz_(usual_rate_hz) {
  make_core(usual_rate_hz);
}

void Voice::make_core(int rate_hz) {
  Core core;
  core.corrector = std::make_unique<Harmonizer>(rate_hz, 1, 1);
  core.rate_hz = rate_hz;
  cores_.publish(std::move(core));
  rate_hz_ = rate_hz;
}

bool Voice::follow_rate() {
  const int wanted_hz = wanted_rate_hz_;
  if (wanted_hz < lowest_sample_rate_hz || wanted_hz > highest_sample_rate_hz) return false;
  if (wanted_hz != rate_hz_) make_core(wanted_hz);
  return true;
}

Voice::Reading Voice::reading() const noexcept {
  return {level_, meters_[Meter::pitch], meters_[Meter::note], meters_[Meter::correction],
          static_cast<Activity>(static_cast<int>(meters_[Meter::hearing]))};
}

void Voice::begin(int rate_hz, std::uint64_t now_ns) noexcept {
  ++cycles_;
  wanted_rate_hz_ = rate_hz;
  const bool is_new = cores_.advance();
  const Core& core = cores_.current();
  handover_.deliver(*core.corrector, is_new);
  corrector_ = core.rate_hz == rate_hz ? core.corrector.get() : nullptr;
  if (now_ns > std::exchange(last_cycle_ns_, now_ns) + longest_pause_ns) core.corrector->restart();
  if (keys_are_stuck_.exchange(false)) release_all_keys(*core.corrector);
}

void Voice::receive_midi(std::span<const std::uint8_t> message) noexcept {
  if (corrector_ != nullptr) corrector_->receive_midi(message);
}

void Voice::process(std::span<float> samples) noexcept {
  if (corrector_ == nullptr) return std::fill(samples.begin(), samples.end(), 0.0F);
  const float seconds = static_cast<float>(samples.size()) / static_cast<float>(cores_.current().rate_hz);
  float level = std::max(least_level, level_ * std::exp2(-seconds / level_half_life_seconds));
  for (const float sample : samples)
    level = std::isfinite(sample) ? std::max(level, std::abs(sample)) : level;
  level_ = level;

  float* const channel = samples.data();
  corrector_->process(&channel, &channel, samples.size());
  meters_.take_from(*corrector_);
}

}  // namespace pitchwell::mic
