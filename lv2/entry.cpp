// The C interface of the plugins. No exception passes it.
//
// A plugin is a class with a constructor from its layout, activate(), connect() and run(). It has the
// worker's interface if it has work(), and the state's if it has save() and restore().
#include <exception>

#include "lv2/listener_plugin.h"
#include "lv2/plugin.h"

namespace pitchwell::lv2 {
namespace {

template <typename Class>
Class& self(LV2_Handle instance) {
  return *static_cast<Class*>(instance);
}

template <typename Class, const auto& layout>
LV2_Handle instantiate(const LV2_Descriptor*, double sample_rate_hz, const char*,
                       const LV2_Feature* const* features) {
  try {
    return new Class(layout, sample_rate_hz, features);
  } catch (const std::exception& error) {
    LV2_Log_Logger logger = make_logger(features);
    lv2_log_error(&logger, "Pitchwell: %s\n", error.what());
    return nullptr;
  }
}

template <typename Class>
LV2_Worker_Status work(LV2_Handle instance, LV2_Worker_Respond_Function, LV2_Worker_Respond_Handle,
                       std::uint32_t size, const void* data) {
  try {
    return self<Class>(instance).work(size, data);
  } catch (const std::exception&) {
    return LV2_WORKER_ERR_UNKNOWN;
  }
}

// The worker's results reach run() through the TextStore, so it never responds.
LV2_Worker_Status work_response(LV2_Handle, std::uint32_t, const void*) {
  return LV2_WORKER_SUCCESS;
}

template <typename Class>
LV2_State_Status save(LV2_Handle instance, LV2_State_Store_Function store, LV2_State_Handle handle,
                      std::uint32_t, const LV2_Feature* const*) {
  try {
    return self<Class>(instance).save(store, handle);
  } catch (const std::exception&) {
    return LV2_STATE_ERR_UNKNOWN;
  }
}

template <typename Class>
LV2_State_Status restore(LV2_Handle instance, LV2_State_Retrieve_Function retrieve, LV2_State_Handle handle,
                         std::uint32_t, const LV2_Feature* const* features) {
  try {
    return self<Class>(instance).restore(retrieve, handle, features);
  } catch (const std::exception&) {
    return LV2_STATE_ERR_UNKNOWN;
  }
}

template <typename Class>
const void* extension_data([[maybe_unused]] const char* uri) {
  if constexpr (requires { &Class::work; }) {
    static constexpr LV2_Worker_Interface worker{work<Class>, work_response, nullptr};
    if (std::string_view(uri) == LV2_WORKER__interface) return &worker;
  }
  if constexpr (requires { &Class::save; }) {
    static constexpr LV2_State_Interface state{save<Class>, restore<Class>};
    if (std::string_view(uri) == LV2_STATE__interface) return &state;
  }
  return nullptr;
}

template <typename Class, const auto& layout>
constexpr LV2_Descriptor describe() {
  return {
      .URI = layout.uri,
      .instantiate = instantiate<Class, layout>,
      .connect_port = [](LV2_Handle instance, std::uint32_t port,
                         void* data) { self<Class>(instance).connect(port, data); },
      .activate = [](LV2_Handle instance) { self<Class>(instance).activate(); },
      .run = [](LV2_Handle instance, std::uint32_t frames) { self<Class>(instance).run(frames); },
      .deactivate = [](LV2_Handle) {},
      .cleanup = [](LV2_Handle instance) { delete &self<Class>(instance); },
      .extension_data = extension_data<Class>,
  };
}

constexpr std::array descriptors{describe<Plugin, mono>(), describe<Plugin, stereo>(),
                                 describe<ListenerPlugin, listener>(),
                                 describe<ListenerPlugin, mono_listener>(), describe<Plugin, harmony>()};

}  // namespace
}  // namespace pitchwell::lv2

LV2_SYMBOL_EXPORT const LV2_Descriptor* lv2_descriptor(std::uint32_t index) {
  using pitchwell::lv2::descriptors;
  return index < descriptors.size() ? &descriptors[index] : nullptr;
}
