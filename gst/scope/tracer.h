#pragma once

#include <gst/audio/audio.h>

#include "dsp/corrector.h"
#include "gst/element_properties.h"
#include "gst/samples.h"
#include "gst/scope/steady_line.h"
#include "gst/scope/view.h"

namespace pitchwell::gst {

/// Keeps a ScopeView up to date with audio of one format. It runs a corrector of its own, to learn what
/// `pitchwell` would do with the same settings.
class ScopeTracer {
 public:
  ScopeTracer(ElementProperties& properties, const GstAudioInfo& format);

  const GstAudioInfo& format() const noexcept { return format_; }
  const ScopeView& view() const noexcept { return view_; }

  /// After a break in the audio. The trace so far stays, and scrolls away.
  void restart() noexcept;
  void hear(const std::uint8_t* bytes, std::int64_t frames);

 private:
  bool take_properties(bool everything) noexcept;
  void add_point() noexcept;
  void mark_scale();

  ElementProperties& properties_;
  GstAudioInfo format_;
  Corrector corrector_;
  Chunk chunk_;
  int point_frames_;
  int frames_to_point_;
  SteadyLine sung_;
  SteadyLine corrected_;
  /// The oldest is as late as the curves.
  std::array<float, SteadyLine::delay_points + 1> targets_{};
  int silent_points_ = 0;
  std::optional<Key> heard_key_;
  ScopeView view_;
};

}  // namespace pitchwell::gst
