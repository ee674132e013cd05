// The window's binary under a real X server, which test_window.py starts.
#include <dirent.h>
#include <dlfcn.h>
#include <gtest/gtest.h>
#include <lv2/options/options.h>
#include <lv2/ui/ui.h>
#include <malloc.h>
#include <unistd.h>

#include <filesystem>
#include <fstream>
#include <utility>

#include "lv2/ports.h"
#include "tests/lv2/host.h"

// Last, because its macros have everyday names.
#include <X11/Xlib.h>
#include <X11/Xutil.h>

// Fontconfig keeps its configuration by offsets, which LeakSanitizer takes for lost memory.
extern "C" const char* __lsan_default_suppressions() {
  return "leak:libfontconfig";
}

namespace pitchwell::test {
namespace {

std::size_t heap_bytes() {
  using Counter = std::size_t (*)();
  const auto sanitizer =
      reinterpret_cast<Counter>(dlsym(RTLD_DEFAULT, "__sanitizer_get_current_allocated_bytes"));
  return sanitizer != nullptr ? sanitizer() : mallinfo2().uordblks + mallinfo2().hblkhd;
}

int open_files() {
  DIR* folder = opendir("/proc/self/fd");
  int count = 0;
  while (folder != nullptr && readdir(folder) != nullptr) ++count;
  if (folder != nullptr) closedir(folder);
  return count;
}

/// Loads the library and opens the window in one of its own, as a host does each time.
class OpenWindow {
 public:
  OpenWindow(World& world, Display* display, const char* plugin_uri, float scale = 1)
      : display_(display),
        library_(dlopen((built_bundles() + "/pitchwell-ui.lv2/pitchwell-ui.so").c_str(), RTLD_NOW)) {
    if (library_ == nullptr) throw std::runtime_error(dlerror());
    descriptor_ = reinterpret_cast<LV2UI_DescriptorFunction>(dlsym(library_, "lv2ui_descriptor"))(0);
    parent = XCreateSimpleWindow(display, DefaultRootWindow(display), plugin_uri == mono_uri ? 0 : 950, 0,
                                 950, 700, 0, 0, 0);
    XMapWindow(display, parent);
    XSync(display, False);
    std::array<LV2_Options_Option, 2> options{scale_option(world, scale)};
    const LV2_Feature map{LV2_URID__map, &world.map};
    const LV2_Feature inside{LV2_UI__parent, reinterpret_cast<void*>(parent)};
    const LV2_Feature scaled{LV2_OPTIONS__options, options.data()};
    const std::array<const LV2_Feature*, 4> features{&map, &inside, &scaled};
    const auto write = [](void* self, std::uint32_t port, std::uint32_t, std::uint32_t format,
                          const void* data) {
      if (format == 0) static_cast<OpenWindow*>(self)->written[port] = *static_cast<const float*>(data);
    };
    LV2UI_Widget widget = nullptr;
    handle_ = descriptor_->instantiate(descriptor_, plugin_uri, "", write, this, &widget, features.data());
    if (handle_ == nullptr) throw std::runtime_error("the window did not open");
    window_ = reinterpret_cast<Window>(widget);
  }

  ~OpenWindow() {
    descriptor_->cleanup(handle_);
    dlclose(library_);
    if (parent != 0) XDestroyWindow(display_, parent);
    XSync(display_, False);
  }
  OpenWindow(const OpenWindow&) = delete;
  OpenWindow& operator=(const OpenWindow&) = delete;

  int idle() { return extension<LV2UI_Idle_Interface>(LV2_UI__idleInterface).idle(handle_); }

  bool idle_until(const std::function<bool()>& condition) {
    for (int tries = 0; tries < 30000 && !condition(); ++tries) {
      idle();
      usleep(1000);
    }
    return condition();
  }

  void set_scale(World& world, const float& scale) {
    const std::array<LV2_Options_Option, 2> options{scale_option(world, scale)};
    extension<LV2_Options_Interface>(LV2_OPTIONS__interface).set(handle_, options.data());
  }

  void send(std::uint32_t port, float value) {
    descriptor_->port_event(handle_, port, sizeof value, 0, &value);
  }

  int width() {
    XWindowAttributes attributes{};
    XGetWindowAttributes(display_, window_, &attributes);
    return attributes.width;
  }

  /// As a host's frame does.
  void resize(unsigned width, unsigned height) {
    XResizeWindow(display_, window_, width, height);
    XSync(display_, False);
    // Its answer to a later click shows that it has seen this.
    written.clear();
    click_power(static_cast<int>(27 * width / 940));
    ASSERT_TRUE(idle_until([this] { return !written.empty(); }));
  }

  /// Whether the power button has the colour of "on", at a scale of 1.
  bool shows_enabled() {
    XImage* image = XGetImage(display_, window_, 16, 27, 1, 1, AllPlanes, ZPixmap);
    const unsigned long green = (XGetPixel(image, 0, 0) >> 8) & 255;
    XDestroyImage(image);
    return green > 200;
  }

  void click_power(int place = 27) {
    XEvent event{};
    event.xbutton.type = ButtonPress;
    event.xbutton.window = window_;
    event.xbutton.button = Button1;
    event.xbutton.x = event.xbutton.y = place;
    XSendEvent(display_, window_, False, ButtonPressMask, &event);
    XSync(display_, False);
  }

  Window parent = 0;
  std::map<std::uint32_t, float> written;

 private:
  static LV2_Options_Option scale_option(World& world, const float& scale) {
    return {LV2_OPTIONS_INSTANCE,          0,     world.number(LV2_UI__scaleFactor), sizeof scale,
            world.number(LV2_ATOM__Float), &scale};
  }

  template <typename Interface>
  const Interface& extension(const char* uri) {
    return *static_cast<const Interface*>(descriptor_->extension_data(uri));
  }

  Display* display_;
  void* library_;
  const LV2UI_Descriptor* descriptor_ = nullptr;
  LV2UI_Handle handle_ = nullptr;
  Window window_ = 0;
};

class Lv2Window : public testing::Test {
 protected:
  void SetUp() override {
    ASSERT_NE(display.get(), nullptr) << "needs a display";
    setenv("XDG_STATE_HOME", state_folder.c_str(), 1);
  }
  void TearDown() override { std::filesystem::remove_all(state_folder); }

  std::string state_folder = testing::TempDir() + "window-test-" + std::to_string(getpid());
  World world;
  std::unique_ptr<Display, int (*)(Display*)> display{XOpenDisplay(nullptr), XCloseDisplay};
};

TEST_F(Lv2Window, OpeningAndClosingItAHundredTimesLeaksNothing) {
  const auto open_and_close = [this](int times) {
    for (int time = 0; time < times; ++time) {
      OpenWindow window(world, display.get(), mono_uri);
      ASSERT_TRUE(window.idle_until([&] { return window.shows_enabled(); }));
    }
  };
  // The first times fill the caches of fonts.
  open_and_close(10);
  const std::size_t bytes = heap_bytes();
  const int files = open_files();
  open_and_close(100);
  EXPECT_LT(heap_bytes(), bytes + 100 * 100);
  EXPECT_EQ(open_files(), files);
}

TEST_F(Lv2Window, TwoAtOnceKeepToThemselves) {
  auto first = std::make_unique<OpenWindow>(world, display.get(), mono_uri);
  OpenWindow second(world, display.get(), stereo_uri);
  ASSERT_TRUE(first->idle_until([&] { return first->shows_enabled(); }));
  ASSERT_TRUE(second.idle_until([&] { return second.shows_enabled(); }));
  second.click_power();
  EXPECT_TRUE(second.idle_until([&] { return !second.shows_enabled(); }));
  first->idle();
  EXPECT_TRUE(first->shows_enabled());
  EXPECT_TRUE(first->written.empty());
  const std::uint32_t enabled = lv2::stereo.port(Parameter::enabled);
  EXPECT_EQ(second.written, (std::map<std::uint32_t, float>{{enabled, 0}}));
  first.reset();
  second.send(enabled, 1);
  EXPECT_TRUE(second.idle_until([&] { return second.shows_enabled(); }));
}

TEST_F(Lv2Window, ItFollowsTheHostsScaleFactor) {
  OpenWindow window(world, display.get(), mono_uri, 1.5);
  EXPECT_EQ(window.width(), 1410);
  window.set_scale(world, 1);
  EXPECT_EQ(window.width(), 940);
  window.set_scale(world, 50);
  EXPECT_LE(window.width(), 1920);
}

TEST_F(Lv2Window, ItOpensAtTheSizeThatItWasLastGiven) {
  OpenWindow(world, display.get(), mono_uri).resize(1128, 720);
  EXPECT_EQ(OpenWindow(world, display.get(), stereo_uri).width(), 1128);
  EXPECT_EQ(OpenWindow(world, display.get(), mono_uri, 1.25).width(), 1410);
  EXPECT_EQ(OpenWindow(world, display.get(), mono_uri).width(), 1128);
  for (const auto& [text, width] :
       {std::pair{"damaged", 940}, {"-1 5", 940}, {"1 1", 658}, {"2000000000 9", 1920}}) {
    std::ofstream(state_folder + "/pitchwell/window-size") << text;
    EXPECT_EQ(OpenWindow(world, display.get(), mono_uri).width(), width) << text;
  }
}

TEST_F(Lv2Window, ItOutlivesAParentThatIsDestroyedFirst) {
  OpenWindow window(world, display.get(), mono_uri);
  ASSERT_TRUE(window.idle_until([&] { return window.shows_enabled(); }));
  XDestroyWindow(display.get(), std::exchange(window.parent, 0));
  XSync(display.get(), False);
  window.set_scale(world, 1.25);
  EXPECT_EQ(window.idle(), 1);
}

}  // namespace
}  // namespace pitchwell::test
