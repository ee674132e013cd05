#pragma once

#include <array>
#include <atomic>

#include "dsp/listen/listener_settings.h"
#include "gst/properties.h"

namespace pitchwell::gst {

/// The settings of a Transcriber that a corrector does not have, as properties. Any thread may set them.
class ListenerControls {
 public:
  /// They take the ids from `first_id` on. The other calls count from there.
  static void install(GObjectClass* object_class, guint first_id) {
    for (const ListenerParameter parameter : offered)
      g_object_class_install_property(object_class, first_id++, new_property(info(parameter), changeable));
  }

  ListenerControls() noexcept {
    for (std::size_t index = 0; index < offered.size(); ++index)
      values_[index] = info(offered[index]).initial;
  }

  void set_property(guint index, const GValue* value) noexcept { values_[index] = number_from(value); }
  void get_property(guint index, GValue* value) const noexcept { store_number(value, values_[index]); }

  /// With the reference and the detection of `hearing`.
  ListenerSettings settings(const Settings& hearing) const noexcept {
    ListenerSettings result;
    result.set_hearing(hearing);
    for (std::size_t index = 0; index < offered.size(); ++index) result.set(offered[index], values_[index]);
    return result;
  }

 private:
  static constexpr std::array offered{ListenerParameter::listen, ListenerParameter::wait,
                                      ListenerParameter::bend, ListenerParameter::bend_range};

  std::array<std::atomic<float>, offered.size()> values_;
};

}  // namespace pitchwell::gst
