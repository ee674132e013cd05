// The C interface of the plugins. No exception passes it.
#include <exception>

#include "lv2/plugin.h"

namespace pitchwell::lv2 {
namespace {

Plugin& plugin(LV2_Handle instance) {
  return *static_cast<Plugin*>(instance);
}

template <const Layout& layout>
LV2_Handle instantiate(const LV2_Descriptor*, double sample_rate_hz, const char*,
                       const LV2_Feature* const* features) {
  try {
    return new Plugin(layout, sample_rate_hz, features);
  } catch (const std::exception& error) {
    LV2_Log_Logger logger = make_logger(features);
    lv2_log_error(&logger, "Pitchwell: %s\n", error.what());
    return nullptr;
  }
}

LV2_Worker_Status work(LV2_Handle instance, LV2_Worker_Respond_Function, LV2_Worker_Respond_Handle,
                       std::uint32_t size, const void* data) {
  try {
    return plugin(instance).work(size, data);
  } catch (const std::exception&) {
    return LV2_WORKER_ERR_UNKNOWN;
  }
}

// The worker's results reach run() through the TextStore, so it never responds.
LV2_Worker_Status work_response(LV2_Handle, std::uint32_t, const void*) {
  return LV2_WORKER_SUCCESS;
}

LV2_State_Status save(LV2_Handle instance, LV2_State_Store_Function store, LV2_State_Handle handle,
                      std::uint32_t, const LV2_Feature* const*) {
  try {
    return plugin(instance).save(store, handle);
  } catch (const std::exception&) {
    return LV2_STATE_ERR_UNKNOWN;
  }
}

LV2_State_Status restore(LV2_Handle instance, LV2_State_Retrieve_Function retrieve, LV2_State_Handle handle,
                         std::uint32_t, const LV2_Feature* const* features) {
  try {
    return plugin(instance).restore(retrieve, handle, features);
  } catch (const std::exception&) {
    return LV2_STATE_ERR_UNKNOWN;
  }
}

const void* extension_data(const char* uri) {
  static constexpr LV2_Worker_Interface worker{work, work_response, nullptr};
  static constexpr LV2_State_Interface state{save, restore};
  if (std::string_view(uri) == LV2_WORKER__interface) return &worker;
  if (std::string_view(uri) == LV2_STATE__interface) return &state;
  return nullptr;
}

template <const Layout& layout>
constexpr LV2_Descriptor describe() {
  return {
      .URI = layout.uri,
      .instantiate = instantiate<layout>,
      .connect_port = [](LV2_Handle instance, std::uint32_t port,
                         void* data) { plugin(instance).connect(port, data); },
      .activate = [](LV2_Handle instance) { plugin(instance).activate(); },
      .run = [](LV2_Handle instance, std::uint32_t frames) { plugin(instance).run(frames); },
      .deactivate = [](LV2_Handle) {},
      .cleanup = [](LV2_Handle instance) { delete static_cast<Plugin*>(instance); },
      .extension_data = extension_data,
  };
}

constexpr std::array descriptors{describe<mono>(), describe<stereo>()};

}  // namespace
}  // namespace pitchwell::lv2

LV2_SYMBOL_EXPORT const LV2_Descriptor* lv2_descriptor(std::uint32_t index) {
  using pitchwell::lv2::descriptors;
  return index < descriptors.size() ? &descriptors[index] : nullptr;
}
