#include "dsp/notes/networks.h"

#include <cstddef>
#include <span>

namespace pitchwell {
namespace {

constexpr double weight_unit = 1e-4;

template <int inputs, int outputs>
struct Layer {
  static constexpr int size = (inputs + 1) * outputs;

  consteval explicit Layer(const std::array<int, size>& units) {
    for (int index = 0; index < size; ++index)
      weights[index] = static_cast<float>(units[index] * weight_unit);
  }

  std::array<float, outputs> operator()(const Kernels& kernels,
                                        const std::array<float, inputs>& values) const noexcept {
    std::array<float, outputs> sums;
    kernels.multiply(&weights[outputs], values.data(), inputs, sums.data(), outputs);
#pragma omp simd
    for (int output = 0; output < outputs; ++output) sums[output] += weights[output];
    return sums;
  }

  alignas(64) std::array<float, size> weights{};
};

#include "dsp/notes/weights.inc"

// As in scripts/note_model/network.py.
constexpr float output_scale = 3;
constexpr float most_kept = 0.995F;
constexpr float least_weight = 0.01F;
constexpr float least_spread_semitones = 0.02F;
constexpr float far_semitones = 2.8F;
constexpr std::array lead_ages{1, 2, 4};
constexpr std::array memory_offsets{1, 5, 11, 20};
constexpr std::array pitch_offsets{-20, -15, -11, -8, -6, -4, -2, -1, 1, 2, 4, 6, 8, 11, 15, 20};

/// tanh(value / 2), within 1e-4, by the continued fraction: vectors can do that.
inline float half_tanh(float value) noexcept {
  const float above = value > -9.9F ? value : -9.9F;
  const float x = (above < 9.9F ? above : 9.9F) / 2;
  const float square = x * x;
  return x * (135135 + square * (17325 + square * (378 + square))) /
         (135135 + square * (62370 + square * (3150 + square * 28)));
}

template <std::size_t size>
std::array<float, size> rectified(std::array<float, size> values) noexcept {
#pragma omp simd
  for (std::size_t index = 0; index < size; ++index) values[index] = values[index] > 0 ? values[index] : 0;
  return values;
}

/// One step of a gated recurrent layer.
template <int inputs, int outputs>
std::array<float, outputs / 2> remember(const Kernels& kernels, const Layer<inputs, outputs>& layer,
                                        std::span<const float> features,
                                        std::array<float, outputs / 2> state) noexcept {
  constexpr int units = outputs / 2;
  std::array<float, inputs> values{};
  std::ranges::copy(features, std::ranges::copy(state, values.begin()).out);
  std::array<float, outputs> gates = layer(kernels, values);
#pragma omp simd
  for (int gate = 0; gate < outputs; ++gate) gates[gate] = half_tanh(gates[gate]);
#pragma omp simd
  for (int unit = 0; unit < units; ++unit)
    state[unit] += (1 + gates[unit]) / 2 * (gates[units + unit] - state[unit]);
  return state;
}

}  // namespace

void NoteNetworks::reset() noexcept {
  unvoiced_ticks_ = rest_ticks;
  talk_memory_ = {};
}

std::optional<NoteNetworks::Output> NoteNetworks::push(std::optional<float> note, float level_db) noexcept {
  const bool is_resting = unvoiced_ticks_ == rest_ticks;
  if (is_resting && !note) return std::nullopt;
  if (is_resting) {
    features_.start(*note, level_db);
    means_ = {};
  }
  unvoiced_ticks_ = note ? 0 : unvoiced_ticks_ + 1;
  std::array<float, TickFeatures::count> features;
  features_.push(note, level_db, features.data());
  const Memory next =
      remember(kernels_, memory_layer, std::span(features).first(TickFeatures::relative_count),
               is_resting ? Memory{} : memory(0));
  memories_[++ticks_ % memory_ticks] = next;
  talk_memory_ = remember(kernels_, talk_memory_layer, features, talk_memory_);

  Output output;
  forecast(note.has_value(), output);
  output.talk_logit = output_scale * talk_output_layer(kernels_, talk_memory_)[0];
  return output;
}

void NoteNetworks::forecast(bool is_voiced, Output& output) noexcept {
  const float note = features_.note(0);
  const auto gates = gates_layer(kernels_, memory(0));
  std::array<float, units + 8> values{};
  std::ranges::copy(memory(0), values.begin());
  std::array<float, mean_count> away{};
  for (int index = 0; index < mean_count; ++index) {
    Mean& mean = means_[index];
    mean.weight *= most_kept / (1 + std::exp(-output_scale * gates[index]));
    if (is_voiced) {
      const float weight = std::exp(std::clamp(output_scale * gates[mean_count + index], -12.0F, 4.0F));
      mean.note = note + (mean.note - note) * (mean.weight / (mean.weight + weight));
      mean.weight += weight;
    }
    away[index] = (mean.note - note) * mean.weight / (mean.weight + least_weight);
    values[units + index] = squashed(away[index]);
    values[units + mean_count + index] = std::log(mean.weight + least_weight) / 4;
    float farness = away[index] / far_semitones;
    for (int squaring = 0; squaring < 3; ++squaring) farness *= farness;
    away[index] /= 1 + farness;
  }

  const auto outputs = output_layer(kernels_, rectified(hidden_layer(kernels_, values)));
  const float* next = outputs.data();
  for (CentreForecast* centre : {&output.newest, &output.revised}) {
    float moment = 0;
    float total = 1;
    for (const float distance : away) {
      const float share = std::exp(std::clamp(output_scale * *next++, -20.0F, 20.0F));
      moment += share * distance;
      total += share;
    }
    float lead = 0;
    for (const int age : lead_ages) lead += *next++ * std::clamp(note - features_.note(age), -2.0F, 2.0F);
    centre->note = note + moment / total + lead;
    centre->spread_semitones = least_spread_semitones + std::exp(std::min(output_scale * *next++ - 2, 1.0F));
  }
  output.new_note_logit = output_scale * *next;
}

float NoteNetworks::onset_logit() const noexcept {
  std::array<float, units * memory_offsets.size() + pitch_offsets.size()> values;
  auto next = values.begin();
  for (const int offset : memory_offsets) next = std::ranges::copy(memory(onset_age - offset), next).out;
  for (const int offset : pitch_offsets)
    *next++ = squashed(features_.note(onset_age - offset) - features_.note(onset_age));
  const auto hidden = rectified(onset_second_layer(kernels_, rectified(onset_first_layer(kernels_, values))));
  return output_scale * onset_output_layer(kernels_, hidden)[0];
}

}  // namespace pitchwell
