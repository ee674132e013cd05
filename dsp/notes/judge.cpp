#include "dsp/notes/judge.h"

#include <algorithm>
#include <cmath>
#include <cstddef>
#include <iterator>
#include <utility>

namespace pitchwell {
namespace {

#include "dsp/notes/judge_weights.inc"

/// The inputs before the sights: three on the note so far, one on a leap, and the regularity.
constexpr int context_count = 5;
constexpr int first_width = 32;
constexpr int second_width = 16;
constexpr int output_count = 4;
/// A more patient judge need not guess where a slide will end.
constexpr int longest_leading_lag = 2;
/// In two ticks. More is a leap, or a slip of the detector.
constexpr float widest_slide_semitones = 5;
/// Evidence fades in about two seconds at the slowest, so that a long note's drift is followed.
constexpr float most_kept = 0.995F;
/// And three times as fast once it is settled, which limits the harm where two notes were taken for one. The
/// fitting leaves this out.
constexpr float most_kept_settled = 0.985F;

/// How many of the sights, which are distances in ticks and in order, a judge has.
template <std::size_t count>
constexpr int seen(const std::array<int, count>& sights, int index) {
  return static_cast<int>(std::ranges::upper_bound(sights, judge_lags[index]) - sights.begin());
}

/// Filled up with zeros for the kernel.
constexpr int input_count(int index) {
  return (context_count + seen(pitch_sights, index) + seen(level_sights, index) + seen(pause_sights, index) +
          seen(surprise_sights, index) + 3) /
         4 * 4;
}

/// Each judge's weights are two layers, as biases and a row for each input; then a row for each output, and
/// a row that starts with their biases.
constexpr int first_weight(int index) {
  if (index == 0) return 0;
  return first_weight(index - 1) + (input_count(index - 1) + 1) * first_width +
         (first_width + 1 + output_count + 1) * second_width;
}
static_assert(first_weight(judge_lags.size()) == std::ssize(weights));
static_assert(pitch_sights.front() == -judged_past_ticks);

float limited(float value, float most) noexcept {
  const float above = value > -most ? value : -most;
  return above < most ? above : most;
}

/// Keeps small distances apart, and large ones within bounds.
float squashed(float semitones) noexcept {
  return limited(semitones, 4) / std::sqrt(std::abs(limited(semitones, 4)) + 0.05F);
}

template <int index>
std::array<float, input_count(index)> inputs_for(const Tick* tick, Evidence note_so_far) noexcept {
  constexpr int pitch_count = seen(pitch_sights, index);
  constexpr int level_count = seen(level_sights, index);
  constexpr int pause_count = seen(pause_sights, index);
  constexpr int surprise_count = seen(surprise_sights, index);
  std::array<float, input_count(index)> inputs{};
  if (index > 0) {
    const float away = tick->note - note_so_far.note;
    inputs[0] = squashed(away);
    inputs[1] = std::min(std::abs(away) / 6, 2.0F);
    inputs[2] = std::log(note_so_far.weight) / 4;
  }
  inputs[3] = std::max(1 - std::abs(std::abs(tick->note - tick[-1].note) - 12) / 2, 0.0F);
  inputs[4] = tick->regularity;
  float* const pitches = &inputs[context_count];
#pragma omp simd
  for (int sight = 0; sight < pitch_count; ++sight)
    pitches[sight] = squashed(tick[pitch_sights[sight]].note - tick->note);
  float* const levels = pitches + pitch_count;
  for (int sight = 0; sight < level_count; ++sight)
    levels[sight] = limited((tick[level_sights[sight]].level_db - tick->level_db) * 0.1F, 2);
  float* const pauses = levels + level_count;
  for (int sight = 0; sight < pause_count; ++sight)
    pauses[sight] = static_cast<float>(!tick[pause_sights[sight]].is_voiced);
  float* const surprises = pauses + pause_count;
  for (int sight = 0; sight < surprise_count; ++sight)
    surprises[sight] = tick[surprise_sights[sight]].surprise_semitones;
  return inputs;
}

/// Moves `row` past the layer's weights.
template <int width, std::size_t count>
std::array<float, width> layer(const Kernels& kernels, const std::array<float, count>& inputs,
                               const float*& row) noexcept {
  const float* const biases = std::exchange(row, row + (count + 1) * width);
  std::array<float, width> sums;
  kernels.multiply(biases + width, inputs.data(), count, sums.data(), width);
#pragma omp simd
  for (int output = 0; output < width; ++output)
    sums[output] = sums[output] > -biases[output] ? sums[output] + biases[output] : 0;
  return sums;
}

template <int index>
Verdict judge_by(const Kernels& kernels, const Tick* tick, Evidence note_so_far) noexcept {
  constexpr int first = first_weight(index);
  const float* row = &weights[first];
  const auto hidden = layer<second_width>(
      kernels, layer<first_width>(kernels, inputs_for<index>(tick, note_so_far), row), row);
  std::array<float, output_count> outputs{};
  kernels.decimate(row, hidden.data(), second_width, second_width, outputs.data(), output_count);
  for (int output = 0; output < output_count; ++output)
    outputs[output] = std::max(outputs[output] + row[output_count * second_width + output], -20.0F);
  const auto [kept, weight, doubt, lead] = outputs;
  const Tick* const newest = tick + judge_lags[index];
  const bool leads = judge_lags[index] <= longest_leading_lag && newest->is_voiced && newest[-2].is_voiced;
  const float rise = newest->note - newest[-2].note;
  const float slope = leads && std::abs(rise) < widest_slide_semitones ? limited(rise, 1) : 0;
  return {(index == 0 ? most_kept_settled : most_kept) / (1 + std::exp(-kept)),
          tick->is_voiced ? std::exp(std::min(weight, 6.0F)) : 0, std::exp(std::min(doubt, 2.0F)),
          lead * slope};
}

}  // namespace

Verdict judge(const Kernels& kernels, int index, const Tick* tick, Evidence note_so_far) noexcept {
  constexpr std::array judges{judge_by<0>, judge_by<1>, judge_by<2>, judge_by<3>};
  return judges[index](kernels, tick, note_so_far);
}

}  // namespace pitchwell
