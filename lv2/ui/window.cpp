#include "lv2/ui/window.h"

#include <algorithm>
#include <array>
#include <cmath>

#include "dsp/error.h"
#include "dsp/text/text.h"
#include "lv2/ui/kept_size.h"

// Last, because their macros have everyday names.
#include <X11/Xlib.h>
#include <X11/Xlibint.h>
#include <X11/Xutil.h>
#include <cairo-xlib.h>
#undef min
#undef max

namespace pitchwell::lv2::ui {
namespace {

constexpr long usual_events = ExposureMask | StructureNotifyMask | ButtonPressMask | ButtonReleaseMask |
                              PointerMotionMask | LeaveWindowMask;
constexpr Time double_click_ms = 400;
constexpr int double_click_pixels = 5;
/// The smallest window, against the natural one.
constexpr double least_zoom = 0.7;

struct CloseDisplay {
  void operator()(Display* display) const noexcept { XCloseDisplay(display); }
};

// A host may destroy the parent, and so this window, at any moment, and Xlib's answer to the next request is
// to exit. Its error handler belongs to the whole process; this way touches one connection only.
void ignore_errors(Display* display) {
  for (int code = 1; code < 256; ++code)
    XESetWireToError(display, code, [](Display*, XErrorEvent*, xError*) -> Bool { return False; });
}

Mouse pointer_at(int x, int y, unsigned state) {
  return {static_cast<double>(x), static_cast<double>(y), (state & (ShiftMask | ControlMask)) != 0};
}

}  // namespace

class NativeWindow::Connection {
 public:
  Connection(View& shown, Window parent, const char* title);
  ~Connection();
  Connection(const Connection&) = delete;
  Connection& operator=(const Connection&) = delete;

  void resize(Size size);
  Size size() const noexcept { return size_; }
  bool update();

  std::unique_ptr<Display, CloseDisplay> display{XOpenDisplay(nullptr)};
  Window window = 0;
  bool is_closed = false;

 private:
  void handle(XEvent& event);
  void press(const XButtonEvent& button);
  void type(XKeyEvent& key);
  void follow_focus();

  View& view_;
  draw::Surface surface_;
  Size size_{1, 1};
  Atom close_message_ = 0;
  bool is_exposed_ = false;
  XButtonEvent last_click_{};
  /// Where the keys went before a popup took them.
  Window previous_focus_ = 0;
  bool has_focus_ = false;
};

NativeWindow::Connection::Connection(View& shown, Window parent, const char* title) : view_(shown) {
  Display* const x11 = display.get();
  if (x11 == nullptr) throw Error("cannot open the X11 display");
  ignore_errors(x11);
  window = XCreateSimpleWindow(x11, parent != 0 ? parent : DefaultRootWindow(x11), 0, 0, 1, 1, 0, 0, 0);
  XWindowAttributes attributes{};
  if (XGetWindowAttributes(x11, window, &attributes) == 0) throw Error("the host's window does not exist");
  // With no background, resizing does not flash.
  XSetWindowBackgroundPixmap(x11, window, None);
  XSelectInput(x11, window, usual_events);
  XStoreName(x11, window, title);
  close_message_ = XInternAtom(x11, "WM_DELETE_WINDOW", False);
  XSetWMProtocols(x11, window, &close_message_, 1);
  surface_.reset(cairo_xlib_surface_create(x11, window, attributes.visual, 1, 1));
  if (parent != 0) XMapWindow(x11, window);
}

// Closing the display destroys the window, and Cairo has to let go of it first.
NativeWindow::Connection::~Connection() {
  if (has_focus_) XSetInputFocus(display.get(), previous_focus_, RevertToParent, CurrentTime);
  cairo_device_t* device = cairo_device_reference(cairo_surface_get_device(surface_.get()));
  surface_.reset();
  cairo_device_finish(device);
  cairo_device_destroy(device);
}

void NativeWindow::Connection::resize(Size size) {
  if (size == size_) return;
  size_ = size;
  cairo_xlib_surface_set_size(surface_.get(), size.width, size.height);
  view_.resize(size.width, size.height);
}

bool NativeWindow::Connection::update() {
  while (XPending(display.get()) > 0) {
    XEvent event;
    XNextEvent(display.get(), &event);
    handle(event);
    follow_focus();
  }
  if (is_closed) return false;
  const Box changed = view_.update();
  if (changed.empty() && !is_exposed_) return true;
  const draw::Context cairo(cairo_create(surface_.get()));
  if (!std::exchange(is_exposed_, false)) {
    cairo_rectangle(cairo.get(), changed.x, changed.y, changed.width, changed.height);
    cairo_clip(cairo.get());
  }
  cairo_set_operator(cairo.get(), CAIRO_OPERATOR_SOURCE);
  cairo_set_source_surface(cairo.get(), view_.picture(), 0, 0);
  cairo_paint(cairo.get());
  cairo_surface_flush(surface_.get());
  XFlush(display.get());
  return true;
}

void NativeWindow::Connection::handle(XEvent& event) {
  if (event.xany.window != window) return;
  switch (event.type) {
    case Expose:
      is_exposed_ = true;
      break;
    case ConfigureNotify:
      resize({event.xconfigure.width, event.xconfigure.height});
      break;
    case ButtonPress:
      press(event.xbutton);
      break;
    case ButtonRelease:
      if (event.xbutton.button <= Button3) view_.release();
      break;
    case MotionNotify:
      view_.move(pointer_at(event.xmotion.x, event.xmotion.y, event.xmotion.state));
      break;
    case LeaveNotify:
      if (event.xcrossing.mode == NotifyNormal) view_.leave();
      break;
    case KeyPress:
      type(event.xkey);
      break;
    case ClientMessage:
      if (static_cast<Atom>(event.xclient.data.l[0]) == close_message_) is_closed = true;
      break;
    case DestroyNotify:
      is_closed = true;
      break;
    default:
      break;
  }
}

void NativeWindow::Connection::press(const XButtonEvent& button) {
  Mouse pointer = pointer_at(button.x, button.y, button.state);
  if (button.button == Button4 || button.button == Button5)
    return view_.scroll(pointer, button.button == Button4 ? 1 : -1);
  if (button.button != Button1 && button.button != Button3) return;
  pointer.is_secondary = button.button == Button3;
  pointer.is_double_click =
      button.button == last_click_.button && button.time - last_click_.time < double_click_ms &&
      std::abs(button.x - last_click_.x) + std::abs(button.y - last_click_.y) < double_click_pixels;
  last_click_ = pointer.is_double_click ? XButtonEvent{} : button;
  view_.press(pointer);
}

void NativeWindow::Connection::type(XKeyEvent& key) {
  std::array<char, 8> text{};
  if (XLookupString(&key, text.data(), text.size(), nullptr, nullptr) != 1) return;
  const char letter = text[0] == '\x7f' ? char{backspace} : text[0];
  if ((letter >= ' ' && letter <= '~') || letter == backspace || letter == enter || letter == escape)
    view_.type(letter);
}

// Keys are taken only for a popup. At other times they reach the host, whose space bar starts the transport.
void NativeWindow::Connection::follow_focus() {
  if (view_.wants_keys() == has_focus_) return;
  has_focus_ = !has_focus_;
  Display* const x11 = display.get();
  XSelectInput(x11, window, usual_events | (has_focus_ ? KeyPressMask : 0));
  Window focus = 0;
  int revert = 0;
  XGetInputFocus(x11, &focus, &revert);
  if (has_focus_) previous_focus_ = focus;
  if (has_focus_ || focus == window)
    XSetInputFocus(x11, has_focus_ ? window : previous_focus_, RevertToParent, CurrentTime);
}

NativeWindow::NativeWindow(View& view, std::uintptr_t parent, const char* title)
    : connection_(std::make_unique<Connection>(view, parent, title)) {}

NativeWindow::~NativeWindow() = default;

std::uintptr_t NativeWindow::id() const noexcept {
  return connection_->window;
}

double NativeWindow::desktop_scale() const noexcept {
  constexpr std::string_view name = "Xft.dpi:";
  const char* resources = XResourceManagerString(connection_->display.get());
  std::string_view text = resources != nullptr ? resources : "";
  const std::size_t at = text.find(name);
  if (at == std::string_view::npos) return 1;
  text.remove_prefix(at + name.size());
  return parse_number(text.substr(0, text.find('\n'))).value_or(96) / 96;
}

NativeWindow::Size NativeWindow::set_scale(double scale) {
  Display* const x11 = connection_->display.get();
  const Size screen{DisplayWidth(x11, DefaultScreen(x11)), DisplayHeight(x11, DefaultScreen(x11))};
  const double fitting = 0.95 * std::min(screen.width / natural_width, screen.height / natural_height);
  const double zoom = std::max(0.5, std::min(scale > 0 ? scale : 1, fitting));
  const auto pixels = [](double length) { return static_cast<int>(std::lround(length)); };
  const auto scaled = [&](int natural, double factor, int room) {
    return std::min(pixels(natural * std::max(factor, least_zoom)), std::max(natural, room));
  };
  natural_size_ = {pixels(natural_width * zoom), pixels(natural_height * zoom)};
  const RelativeSize relative = load_kept_size();
  const Size size = remembered_size_ = {scaled(natural_size_.width, relative.width, screen.width),
                                        scaled(natural_size_.height, relative.height, screen.height)};
  XSizeHints hints{};
  hints.flags = PSize | PBaseSize | PMinSize;
  hints.width = hints.base_width = size.width;
  hints.height = hints.base_height = size.height;
  hints.min_width = pixels(natural_size_.width * least_zoom);
  hints.min_height = pixels(natural_size_.height * least_zoom);
  XSetWMNormalHints(x11, connection_->window, &hints);
  XResizeWindow(x11, connection_->window, size.width, size.height);
  // The host reads the size through its own connection.
  XSync(x11, False);
  connection_->resize(size);
  return size;
}

void NativeWindow::remember_size() {
  const Size size = connection_->size();
  const RelativeSize relative{static_cast<double>(size.width) / natural_size_.width,
                              static_cast<double>(size.height) / natural_size_.height};
  // The least is the host's doing: Audacity always gives it, and toolkits do while they build a frame.
  if (std::min(relative.width, relative.height) < least_zoom + 0.01) return;
  if (std::exchange(remembered_size_, size) != size) keep_size(relative);
}

void NativeWindow::set_visible(bool is_visible) noexcept {
  connection_->is_closed = false;
  (is_visible ? XMapRaised : XUnmapWindow)(connection_->display.get(), connection_->window);
  XFlush(connection_->display.get());
}

bool NativeWindow::update() {
  return connection_->update();
}

}  // namespace pitchwell::lv2::ui
