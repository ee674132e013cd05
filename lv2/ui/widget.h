#pragma once

#include <functional>
#include <memory>
#include <string>

#include "draw/canvas.h"
#include "lv2/ui/input.h"
#include "lv2/ui/model.h"

namespace pitchwell::lv2::ui {

using draw::Align;
using draw::Box;
using draw::Colour;
namespace theme = draw::theme;

inline constexpr double corner_radius = 5;
inline constexpr double body_size = 12;

/// A part of the window. It keeps no copy of what it shows, but draws from the Model.
class Widget {
 public:
  virtual ~Widget() = default;

  /// `is_hot` while the pointer is over it or it is in hand.
  virtual void paint(cairo_t* cairo, bool is_hot) const = 0;
  virtual void press(const Mouse&) {}
  virtual void drag(const Mouse&) {}
  virtual void release() {}
  /// `steps` is positive away from the user.
  virtual void scroll(const Mouse&, int /*steps*/) {}
  /// One line for the foot of the window.
  virtual std::string hint() const { return {}; }
  /// Whether it shows the voice, and so is painted at every frame.
  virtual bool is_live() const { return false; }

  Box box;
};

/// Lies over the window, and has the pointer and the keys to itself until it is done.
class Popup : public Widget {
 public:
  virtual void hover(const Mouse&) {}
  virtual void type(char keystroke) = 0;
  /// Sets `box`, within `window`.
  virtual void place(Box window) = 0;

  bool is_done = false;
};

/// What widgets share.
struct WidgetContext {
  Model& model;
  /// Left here by a widget that wants it shown.
  std::unique_ptr<Popup> next_popup;
};

// The look of everything that can be pressed.
void paint_field(cairo_t* cairo, Box box, bool is_hot);
void paint_label(cairo_t* cairo, Box box, std::string_view text, const draw::TextStyle& style);
void paint_cross(cairo_t* cairo, double x, double y, double radius, Colour colour);

/// "Harmonic minor" for "harmonic-minor".
std::string title_of(std::string_view word);

}  // namespace pitchwell::lv2::ui
