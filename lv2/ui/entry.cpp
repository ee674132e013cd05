// The C interface of the window. No exception passes it.
#include <lv2/options/options.h>

#include <chrono>
#include <cstdio>
#include <cstdlib>
#include <exception>

#include "dsp/error.h"
#include "lv2/features.h"
#include "lv2/ui/window.h"

namespace pitchwell::lv2::ui {
namespace {

const CorrectorLayout& layout_of(std::string_view plugin_uri) {
  for (const CorrectorLayout& layout : layouts) {
    if (layout.uri == plugin_uri) return layout;
  }
  throw Error("this window is not for " + std::string(plugin_uri));
}

class Instance {
 public:
  Instance(const CorrectorLayout& layout, LV2UI_Write_Function write, LV2UI_Controller controller,
           const LV2_Feature* const* features)
      : model(layout, write, controller, features),
        view(model),
        window(view, reinterpret_cast<std::uintptr_t>(find_feature<void>(features, LV2_UI__parent)),
               layout.name),
        resize_(find_feature<LV2UI_Resize>(features, LV2_UI__resize)) {
    // The Model has made sure of it.
    const LV2_URID_Map* map = find_feature<LV2_URID_Map>(features, LV2_URID__map);
    scale_key_ = map->map(map->handle, LV2_UI__scaleFactor);
    float_type_ = map->map(map->handle, LV2_ATOM__Float);
    if (!set_options(find_feature<LV2_Options_Option>(features, LV2_OPTIONS__options)))
      set_scale(window.desktop_scale());
  }

  /// Says whether a scale factor was among them.
  bool set_options(const LV2_Options_Option* option) {
    for (; option != nullptr && option->key != 0; ++option) {
      if (option->key != scale_key_ || option->type != float_type_ || option->value == nullptr) continue;
      set_scale(*static_cast<const float*>(option->value));
      return true;
    }
    return false;
  }

  bool idle() {
    const auto now = std::chrono::steady_clock::now();
    if (now >= next_watch_) {
      next_watch_ = now + std::chrono::milliseconds(500);
      model.watch();
      // Now as well as at the end, which a host that quits may leave out.
      window.remember_size();
    }
    return window.update();
  }

  Model model;
  View view;
  NativeWindow window;

 private:
  void set_scale(double scale) {
    const NativeWindow::Size size = window.set_scale(scale);
    if (resize_ != nullptr && resize_->ui_resize != nullptr)
      resize_->ui_resize(resize_->handle, size.width, size.height);
  }

  const LV2UI_Resize* resize_;
  LV2_URID scale_key_ = 0;
  LV2_URID float_type_ = 0;
  std::chrono::steady_clock::time_point next_watch_;
};

Instance& instance(void* handle) {
  return *static_cast<Instance*>(handle);
}

template <typename Action>
void guarded(Action action) noexcept {
  try {
    action();
  } catch (const std::exception& error) {
    std::fprintf(stderr, "Pitchwell: %s\n", error.what());
  }
}

LV2UI_Handle instantiate(const LV2UI_Descriptor*, const char* plugin_uri, const char*,
                         LV2UI_Write_Function write, LV2UI_Controller controller, LV2UI_Widget* widget,
                         const LV2_Feature* const* features) {
  Instance* made = nullptr;
  guarded([&] { made = new Instance(layout_of(plugin_uri), write, controller, features); });
  if (made != nullptr) *widget = reinterpret_cast<LV2UI_Widget>(made->window.id());
  return made;
}

void cleanup(LV2UI_Handle handle) {
  guarded([&] { instance(handle).window.remember_size(); });
  delete static_cast<Instance*>(handle);
}

void port_event(LV2UI_Handle handle, std::uint32_t port, std::uint32_t size, std::uint32_t format,
                const void* data) {
  guarded([&] { instance(handle).model.receive(port, size, format, data); });
}

int idle(LV2UI_Handle handle) {
  bool is_open = true;
  guarded([&] { is_open = instance(handle).idle(); });
  return is_open ? 0 : 1;
}

template <bool is_visible>
int set_visible(LV2UI_Handle handle) {
  instance(handle).window.set_visible(is_visible);
  return 0;
}

std::uint32_t get_options(LV2_Handle, LV2_Options_Option*) {
  return LV2_OPTIONS_ERR_BAD_KEY;
}

std::uint32_t set_options(LV2_Handle handle, const LV2_Options_Option* options) {
  bool is_known = false;
  guarded([&] { is_known = instance(handle).set_options(options); });
  return is_known ? LV2_OPTIONS_SUCCESS : LV2_OPTIONS_ERR_BAD_KEY;
}

const void* extension_data(const char* uri) {
  static constexpr LV2UI_Idle_Interface idling{idle};
  static constexpr LV2UI_Show_Interface showing{set_visible<true>, set_visible<false>};
  static constexpr LV2_Options_Interface options{get_options, set_options};
  if (std::string_view(uri) == LV2_UI__idleInterface) return &idling;
  if (std::string_view(uri) == LV2_UI__showInterface) return &showing;
  if (std::string_view(uri) == LV2_OPTIONS__interface) return &options;
  return nullptr;
}

// Debian's Audacity 3.2 sets this to nothing, so suil finds no wrapper for any X11 window. It looks just
// after it has asked for the descriptor, and without the variable it looks in its own folder.
void let_suil_find_its_modules() noexcept {
  const char* folder = std::getenv("SUIL_MODULE_DIR");
  if (folder != nullptr && *folder == 0) unsetenv("SUIL_MODULE_DIR");
}

constexpr LV2UI_Descriptor descriptor{ui_uri, instantiate, cleanup, port_event, extension_data};

}  // namespace
}  // namespace pitchwell::lv2::ui

LV2_SYMBOL_EXPORT const LV2UI_Descriptor* lv2ui_descriptor(std::uint32_t index) {
  pitchwell::lv2::ui::let_suil_find_its_modules();
  return index == 0 ? &pitchwell::lv2::ui::descriptor : nullptr;
}
