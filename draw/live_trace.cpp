#include "draw/live_trace.h"

#include <cmath>

namespace pitchwell::draw {
namespace {

constexpr double step_seconds = 0.005;
constexpr double glide_seconds = 0.25;
/// Only pitch that is held this long moves the range; a blip does not.
constexpr std::size_t held_steps = 16;
constexpr double margin_semitones = 2;
constexpr double starting_note = 60;

float between(float earlier, float later, double share) {
  if (is_pitched(earlier) && is_pitched(later))
    return earlier + (later - earlier) * static_cast<float>(share);
  return share < 0.5 ? earlier : later;
}

}  // namespace

LiveTrace::LiveTrace(double seconds, double semitones)
    : seconds_(std::clamp(seconds, 0.1, 600.0)),
      semitones_(std::max(semitones, 2 * margin_semitones + 1)),
      length_(static_cast<std::size_t>(std::ceil(seconds_ / step_seconds)) + 1),
      sung_(2 * length_),
      corrected_(2 * length_) {
  clear();
}

void LiveTrace::clear() noexcept {
  std::fill(sung_.begin(), sung_.end(), 0.0F);
  std::fill(corrected_.begin(), corrected_.end(), 0.0F);
  pending_seconds_ = 0;
  last_sung_ = last_corrected_ = 0;
  shown_ = wanted_ = {starting_note - semitones_ / 2, starting_note + semitones_ / 2};
}

void LiveTrace::add(double elapsed_seconds, float sung_note, float corrected_note) noexcept {
  if (!(elapsed_seconds > 0)) return;
  elapsed_seconds = std::min(elapsed_seconds, seconds_ + step_seconds);
  if (!is_pitched(sung_note)) sung_note = 0;
  if (!is_pitched(corrected_note)) corrected_note = 0;
  // Nothing is known about a long pause between calls, so it is a gap and not a slide.
  const bool paused = elapsed_seconds > 0.25;
  pending_seconds_ += elapsed_seconds;
  while (pending_seconds_ >= step_seconds - 1e-9) {
    pending_seconds_ -= step_seconds;
    const double share = std::clamp(1 - pending_seconds_ / elapsed_seconds, 0.0, 1.0);
    append(paused ? 0 : between(last_sung_, sung_note, share),
           paused ? 0 : between(last_corrected_, corrected_note, share));
  }
  last_sung_ = sung_note;
  last_corrected_ = corrected_note;
  const double pull = 1 - std::exp(-elapsed_seconds / glide_seconds);
  shown_.lowest += (wanted_.lowest - shown_.lowest) * pull;
  shown_.highest += (wanted_.highest - shown_.highest) * pull;
}

TimeRange LiveTrace::time() const noexcept {
  // The room after the head shows the lanes that the voice is about to sing in.
  return {-seconds_, seconds_ * 0.05};
}

PitchCurve LiveTrace::curve(const std::vector<float>& ring) const noexcept {
  return {std::span(ring).subspan(oldest_, length_), -static_cast<double>(length_ - 1) * step_seconds,
          step_seconds};
}

void LiveTrace::append(float sung_note, float corrected_note) noexcept {
  sung_[oldest_] = sung_[oldest_ + length_] = sung_note;
  corrected_[oldest_] = corrected_[oldest_ + length_] = corrected_note;
  oldest_ = (oldest_ + 1) % length_;
  choose_range();
}

void LiveTrace::choose_range() noexcept {
  // Each curve needs room for the least extreme of its latest points.
  double low = 200;
  double high = 0;
  for (const PitchCurve& line : {sung(), corrected()}) {
    const auto latest = line.notes.last(held_steps);
    const auto [least, most] = std::minmax_element(latest.begin(), latest.end());
    if (!is_pitched(*least)) continue;
    low = std::min<double>(low, *most);
    high = std::max<double>(high, *least);
  }
  if (high == 0) return;
  const double height = std::max(semitones_, std::ceil(high - low + 2 * margin_semitones + 2));
  const bool inside = low >= wanted_.lowest + margin_semitones && high <= wanted_.highest - margin_semitones;
  if (inside && wanted_.semitones() <= height + 3) return;
  // A step past the edge moves the range a little; a leap, or a first note, is put in the middle.
  const double centred = std::round((low + high - height) / 2);
  const bool leapt = high > wanted_.highest + 3 || low < wanted_.lowest - 3 || height > semitones_;
  const double reach =
      leapt ? 0 : std::max(0.0, std::floor((height - (high - low)) / 2 - margin_semitones - 2));
  wanted_.lowest = std::clamp(wanted_.lowest, centred - reach, centred + reach);
  wanted_.highest = wanted_.lowest + height;
}

void draw_live_graph(cairo_t* cairo, Box box, const LiveTrace& trace, const Lanes& lanes, float target_note,
                     GraphStyle style) {
  style.time_axis = false;
  PitchGraph graph{trace.time(), trace.notes(), trace.sung(), trace.corrected(), {}, {}};
  if (is_pitched(target_note)) graph.lit_note = target_note;
  draw_pitch_graph(cairo, box, graph, lanes, style);

  const GraphMap map = map_graph(box, graph.time, graph.notes, style);
  const bool corrected = is_pitched(graph.corrected.notes.back());
  const float head = (corrected ? graph.corrected : graph.sung).notes.back();
  if (!map.drawable() || !is_pitched(head)) return;
  const SavedState saved(cairo, map.plot);
  const Colour colour = corrected ? theme::corrected : theme::sung;
  fill_circle(cairo, map.x(0), map.y(head), style.line_width * 4.5, colour.faded(0.22));
  fill_circle(cairo, map.x(0), map.y(head), style.line_width * 2, colour.toward(theme::text, 0.5));
}

}  // namespace pitchwell::draw
