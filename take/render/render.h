#pragma once

#include <cstdint>
#include <memory>
#include <span>
#include <vector>

#include "take/audio.h"
#include "take/edit/plan.h"

namespace pitchwell {

// A take is rendered in passages of some seconds, each from a fresh start, so every way of rendering gives
// the same samples. All other audio is copied bit for bit, unless `gain` is set.

/// Renders a whole take, holding only some seconds of it. `source` is at its start, and gives the audio that
/// was analysed: Error is thrown if its format or length differs. Throws Cancelled.
void render_take(AudioSource& source, const Plan& plan, AudioSink& sink, const Progress& progress = {});

/// A take as its plan makes it sound, rendered on demand. The last passages are kept, so reading on in small
/// parts is cheap, but a read that enters a passage takes tens of ms. For one thread at a time; both
/// arguments must outlive it unchanged. Making one is cheap.
class RenderedTake final : public AudioStore {
 public:
  /// Throws Error if the take's format or length is not the plan's.
  RenderedTake(const AudioStore& take, const Plan& plan);
  ~RenderedTake() override;

  AudioFormat format() const override;
  std::int64_t frames() const override;
  void read(std::int64_t first_frame, std::span<float> samples) const override;

 private:
  struct State;
  std::unique_ptr<State> state_;
};

/// Where the renderings of two plans for one take may differ: in order and apart.
std::vector<FrameRange> changed_ranges(const Plan& before, const Plan& after);

}  // namespace pitchwell
