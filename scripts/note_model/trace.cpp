// Usage: trace MODE|take
//
// For train.py: reads mono 32-bit floats at 48 kHz, and writes the ticks that the note model is given in that
// mode, each as its time in seconds, a MIDI note (0 if unvoiced) and a mean square.

#include <cstdio>
#include <string_view>
#include <vector>

#include "dsp/corrector.h"
#include "dsp/engine/note_tracker.h"
#include "dsp/error.h"
#include "dsp/shift/make_shifter.h"
#include "take/analyse/analysis.h"
#include "take/analyse/notes.h"

namespace pitchwell {
namespace {

constexpr AudioFormat format;
constexpr std::size_t tick_frames = 512;
/// In `live` and `studio`, a tick is about this old when it is given.
constexpr double tick_age_seconds = 0.01;

std::vector<float> trace_take(const std::vector<float>& samples) {
  const MemoryStore store(format, samples);
  StoreSource source(store);
  const Contour contour = analyse_take(source);
  const std::vector<float> sung_notes = notes_from_hz(contour.hz);
  const TakeNotes notes(contour, sung_notes);
  std::vector<float> ticks;
  for (std::size_t point = 0, next = 0; point < sung_notes.size(); ++point) {
    if (notes.tick_at(point) < next) continue;
    const NoteModel::Tick& tick = notes.ticks()[next++];
    ticks.insert(ticks.end(), {static_cast<float>(contour.timeline.seconds_at(point + points_a_tick / 2)),
                               tick.note, tick.power});
  }
  return ticks;
}

std::vector<float> trace_stream(std::vector<float> samples, Mode mode) {
  const TimeGrid grid(format.sample_rate_hz);
  const std::size_t tick_count = samples.size() / tick_frames;
  samples.resize(samples.size() + grid.frames_in(longest_latency.value));
  History input(1, grid.frames_in(shifter_history_seconds));
  NoteTracker tracker(grid, 1, longest_latency);
  std::vector<float> ticks;
  for (const float* step = samples.data(); ticks.size() < 3 * tick_count; step += grid.step_frames) {
    tracker.hear(static_cast<double>(input.end() + grid.step_frames / 2 -
                                     latency_frames(mode, format.sample_rate_hz)));
    const NoteModel& notes = tracker.notes();
    if (const std::int64_t tick = std::ssize(ticks) / 3; tick <= notes.newest())
      ticks.insert(ticks.end(), {static_cast<float>(static_cast<double>(input.end()) / format.sample_rate_hz -
                                                    tick_age_seconds),
                                 notes.at(tick).note, notes.at(tick).power});
    input.append(&step, grid.step_frames);
    tracker.advance(input);
  }
  return ticks;
}

void trace(std::string_view mode) {
  std::vector<float> samples;
  std::vector<float> tick(tick_frames);
  while (std::fread(tick.data(), sizeof(float), tick_frames, stdin) == tick_frames)
    samples.insert(samples.end(), tick.begin(), tick.end());
  const std::vector<float> ticks =
      mode == "take" ? trace_take(samples)
                     : trace_stream(samples, static_cast<Mode>(parse_value(Parameter::mode, mode)));
  std::fwrite(ticks.data(), sizeof(float), ticks.size(), stdout);
}

}  // namespace
}  // namespace pitchwell

int main(int count, char** words) {
  try {
    pitchwell::trace(count == 2 ? words[1] : "");
    return 0;
  } catch (const pitchwell::Error& error) {
    std::fprintf(stderr, "trace: %s\n", error.what());
    return 1;
  }
}
