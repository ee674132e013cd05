#include "tests/take/take_support.h"

#include <cmath>

#include "dsp/music/pitch.h"

namespace pitchwell::take_test {
namespace {

struct Collector final : AudioSink {
  void write(std::span<const float> more) override {
    samples.insert(samples.end(), more.begin(), more.end());
  }

  Signal samples;
};

}  // namespace

Take::Take(Signal interleaved, AudioFormat audio_format, const AnalysisSettings& settings)
    : samples(std::move(interleaved)), format(audio_format) {
  const MemoryStore audio = store();
  StoreSource source(audio);
  contour = analyse_take(source, settings);
}

Signal Take::render(const Plan& plan) const {
  const MemoryStore audio = store();
  StoreSource source(audio);
  Collector collector;
  render_take(source, plan, collector);
  return collector.samples;
}

Signal Take::render(const EditDocument& document, const Melody& melody) const {
  return render(make_plan(contour, document, melody));
}

Contour contour_of(const test::Contour& notes, double seconds) {
  Contour contour{{{}, std::llround(seconds * test::usual_rate_hz)}, {}, {}, {}, {}, {}};
  for (std::size_t point = 0; point < contour.timeline.points(); ++point) {
    const double note = notes(contour.timeline.seconds_at(point));
    contour.hz.push_back(note > 0 ? static_cast<float>(hz_from_note(note)) : 0);
    contour.confidence.push_back(note > 0 ? 1 : 0);
    contour.power.push_back(note > 0 ? 0.01F : 0);
  }
  contour.period_hz = contour.hz;
  contour.hiss = contour.power;
  return contour;
}

EditDocument hard_tuning() {
  EditDocument document;
  document.tune = true;
  document.settings.set(Parameter::retune, 0);
  return document;
}

EditDocument with_edits(std::vector<Edit> edits) {
  EditDocument document;
  document.edits = std::move(edits);
  return document;
}

Edit move_edit(double start_seconds, double end_seconds, double note) {
  Edit edit = Edit::of(EditKind::move, start_seconds, end_seconds);
  edit.note = note;
  return edit;
}

Signal interleaved(const test::Audio& channels) {
  Signal samples;
  for (std::size_t frame = 0; frame < channels[0].size(); ++frame) {
    for (const Signal& channel : channels) samples.push_back(channel[frame]);
  }
  return samples;
}

Signal channel_of(const Signal& samples, int channel, int channels) {
  Signal signal;
  for (std::size_t index = channel; index < samples.size(); index += channels)
    signal.push_back(samples[index]);
  return signal;
}

double note_between(const Signal& signal, double from_seconds, double to_seconds) {
  return test::steady_note(test::part(signal, from_seconds, to_seconds));
}

double worst_cents(const Signal& signal, const test::Contour& wanted, double from_seconds,
                   double to_seconds) {
  // A track leaves this much out at each end.
  constexpr double margin_seconds = 0.04;
  const double start_seconds = from_seconds - margin_seconds;
  const auto track = test::pitch_track(test::part(signal, start_seconds, to_seconds + margin_seconds));
  return test::pitch_error(track, [&](double seconds) { return wanted(start_seconds + seconds); })
      .worst_cents;
}

std::string refusal(const std::function<void()>& action) {
  try {
    action();
  } catch (const Error& error) {
    return error.what();
  }
  return "";
}

}  // namespace pitchwell::take_test
