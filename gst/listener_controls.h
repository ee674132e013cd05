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
      g_object_class_install_property(object_class, first_id++, new_property(info(parameter)));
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

  static GParamSpec* new_property(const ControlInfo& control) {
    const char* name = control.name.data();
    const char* label = control.label.data();
    const char* blurb = control.description.data();
    if (control.kind == ValueKind::toggle)
      return g_param_spec_boolean(name, label, blurb, control.initial != 0, changeable);
    if (control.kind == ValueKind::number)
      return g_param_spec_float(name, label, blurb, control.minimum, control.maximum, control.initial,
                                changeable);
    // `listen` is the one choice. GObject keeps this array, which ends in zeros.
    static std::array<GEnumValue, static_cast<std::size_t>(ListenFor::chord) + 2> words{};
    for (std::size_t index = 0; index < control.choices.size(); ++index)
      words.at(index) = {static_cast<int>(index), control.choices[index].data(),
                         control.choices[index].data()};
    return g_param_spec_enum(name, label, blurb, g_enum_register_static("PitchwellListen", words.data()),
                             static_cast<int>(control.initial), changeable);
  }

  std::array<std::atomic<float>, offered.size()> values_;
};

}  // namespace pitchwell::gst
