#include "gst/scope/tracer.h"

#include <algorithm>

#include "dsp/music/pitch.h"

namespace pitchwell::gst {
namespace {

constexpr int points_per_second = 200;
// The note's name stays up through a consonant, or it would flicker.
constexpr int held_points = points_per_second / 4;

}  // namespace

ScopeTracer::ScopeTracer(ElementProperties& properties, const GstAudioInfo& format)
    : properties_(properties),
      format_(format),
      corrector_(format.rate, format.channels),
      point_frames_(format.rate / points_per_second),
      frames_to_point_(point_frames_) {
  take_properties(true);
  mark_scale();
}

void ScopeTracer::restart() noexcept {
  corrector_.reset();
}

void ScopeTracer::hear(const std::uint8_t* bytes, std::int64_t frames) {
  const bool changed = take_properties(false);
  while (frames > 0) {
    const auto part =
        static_cast<int>(std::min<std::int64_t>({frames, frames_to_point_, Chunk::most_frames}));
    read_samples(chunk_, format_, bytes, part);
    corrector_.process(chunk_.channels(), chunk_.channels(), part);
    bytes += part * format_.bpf;
    frames -= part;
    frames_to_point_ -= part;
    if (frames_to_point_ == 0) add_point();
  }
  if (changed || corrector_.heard_key() != heard_key_) mark_scale();
}

bool ScopeTracer::take_properties(bool everything) noexcept {
  const bool changed = properties_.handover().deliver(corrector_, everything);
  // Its look-ahead keeps false starts out of the picture, for about a frame of delay.
  corrector_.set(Parameter::mode, static_cast<float>(Mode::studio));
  return changed;
}

void ScopeTracer::add_point() noexcept {
  frames_to_point_ = point_frames_;
  const float hz = corrector_.meter(Meter::pitch);
  const float heard = hz > 0 ? note_from_hz(hz) : 0;
  const float sung = sung_.next(heard);
  const float corrected = corrected_.next(hz > 0 ? heard + corrector_.meter(Meter::correction) / 100 : 0);
  view_.trace.add(static_cast<double>(point_frames_) / format_.rate, sung, corrected);
  std::shift_left(targets_.begin(), targets_.end(), 1);
  targets_.back() = corrector_.meter(Meter::note);
  if (sung > 0) {
    view_.reading = {sung, corrected, targets_.front()};
    silent_points_ = 0;
  } else if (silent_points_ < held_points) {
    ++silent_points_;
  } else {
    view_.reading = {};
  }
}

void ScopeTracer::mark_scale() {
  heard_key_ = corrector_.heard_key();
  Settings settings = corrector_.settings();
  if (settings.scale() == Scale::automatic && heard_key_) {
    set_key(settings, *heard_key_);
  }
  const auto& texts = properties_.handover().texts();
  view_.lanes = draw::lanes_for(settings, texts.notes, texts.tuning);
  view_.caption = view_.lanes.root ? key_name(key_of(settings)) : "";
}

}  // namespace pitchwell::gst
