#include "gst/scope/listener.h"

#include <algorithm>

#include "dsp/music/pitch.h"

namespace pitchwell::gst {
namespace {

constexpr int points_per_second = 200;

}  // namespace

ScopeListener::ScopeListener(Controls& controls, const GstAudioInfo& format)
    : controls_(controls),
      format_(format),
      corrector_(format.rate, format.channels),
      point_frames_(format.rate / points_per_second),
      frames_to_point_(point_frames_) {
  controls_.deliver(corrector_, true);
  mark_scale();
}

void ScopeListener::restart() noexcept {
  corrector_.reset();
}

void ScopeListener::hear(const std::uint8_t* bytes, std::int64_t frames) {
  const bool changed = controls_.deliver(corrector_);
  while (frames > 0) {
    const auto part =
        static_cast<int>(std::min<std::int64_t>({frames, frames_to_point_, Chunk::most_frames}));
    chunk_.read(format_, bytes, part);
    corrector_.process(chunk_.channels(), chunk_.channels(), part);
    bytes += part * format_.bpf;
    frames -= part;
    frames_to_point_ -= part;
    if (frames_to_point_ == 0) add_point();
  }
  if (changed || corrector_.heard_key() != heard_key_) mark_scale();
}

void ScopeListener::add_point() noexcept {
  frames_to_point_ = point_frames_;
  view_.reading = {};
  if (const float hz = corrector_.meter(Meter::pitch); hz > 0) {
    const auto sung = static_cast<float>(note_from_hz(hz));
    view_.reading = {sung, sung + corrector_.meter(Meter::correction) / 100, corrector_.meter(Meter::note)};
  }
  view_.trace.add(static_cast<double>(point_frames_) / format_.rate, view_.reading.sung_note,
                  view_.reading.corrected_note);
}

void ScopeListener::mark_scale() {
  heard_key_ = corrector_.heard_key();
  Settings settings = corrector_.settings();
  if (settings.scale() == Scale::automatic && heard_key_) {
    settings.set(Parameter::root, static_cast<float>(heard_key_->root));
    settings.set(Parameter::scale, static_cast<float>(heard_key_->scale));
  }
  const Targets& targets = controls_.targets();
  view_.lanes = draw::lanes_for(settings, targets.notes, targets.tuning);
  view_.caption = view_.lanes.root ? key_name({settings.root(), settings.scale()}) : "";
}

}  // namespace pitchwell::gst
