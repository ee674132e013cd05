#pragma once

#include <lv2/log/logger.h>
#include <lv2/state/state.h>
#include <lv2/worker/worker.h>

#include <array>

#include "dsp/harmonizer.h"
#include "lv2/control_inputs.h"
#include "lv2/notifier.h"
#include "lv2/ports.h"
#include "lv2/text_store.h"

namespace pitchwell::lv2 {

/// The host's log, or standard error if it has none.
LV2_Log_Logger make_logger(const LV2_Feature* const* features) noexcept;

/// One instance: translates ports, atoms and state for a Corrector or a Harmonizer.
///
/// It needs no feature. Without urid:map the atom ports are never touched, since such hosts point them at
/// anything, and there is no state.
class Plugin {
 public:
  /// Throws Error for a sample rate that the Corrector does not take.
  Plugin(const CorrectorLayout& layout, double sample_rate_hz, const LV2_Feature* const* features);

  void activate() noexcept;

  // Audio thread.
  void connect(std::uint32_t port, void* data) noexcept;
  void run(std::uint32_t frames) noexcept;

  // Any other thread, also during run().
  LV2_Worker_Status work(std::uint32_t size, const void* data);
  LV2_State_Status save(LV2_State_Store_Function store, LV2_State_Handle handle) const;
  LV2_State_Status restore(LV2_State_Retrieve_Function retrieve, LV2_State_Handle handle,
                           const LV2_Feature* const* features);

 private:
  void take_text_settings() noexcept;
  void play_events(std::uint32_t frames) noexcept;
  void receive(const LV2_Atom& atom) noexcept;
  void schedule(const LV2_Atom& message) noexcept;
  void advance_to(std::uint32_t frame) noexcept;
  void process_to(std::uint32_t frame) noexcept;
  TracePoint trace_point() const noexcept;
  void log_error(const std::string& error);

  Harmonizer corrector_;
  ControlInputs<AnyParameter, all_parameter_count> controls_;
  std::array<float*, meter_count> meters_{};
  CorrectorLayout layout_;
  std::array<const float*, stereo.channels> inputs_{};
  std::array<float*, stereo.channels> outputs_{};
  const LV2_Atom_Sequence* events_ = nullptr;
  LV2_Atom_Sequence* notify_ = nullptr;
  /// How much of this block is done.
  std::uint32_t position_ = 0;

  /// How many more TracePoints a window has asked for.
  std::uint32_t points_wanted_ = 0;
  std::uint32_t point_spacing_frames_;
  std::uint32_t frames_to_point_;

  bool has_atoms_ = false;
  Urids urids_;
  Notifier notifier_;
  unsigned edits_announced_ = 0;
  TextStore texts_;

  double sample_rate_hz_;
  LV2_Worker_Schedule* worker_;
  LV2_Log_Logger logger_;
};

}  // namespace pitchwell::lv2
