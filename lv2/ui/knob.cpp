#include <algorithm>
#include <cmath>
#include <numbers>

#include "dsp/error.h"
#include "lv2/ui/dial.h"
#include "lv2/ui/popups.h"
#include "lv2/ui/widgets.h"

namespace pitchwell::lv2::ui {
namespace {

constexpr double text_height = 20;
/// How far the pointer travels for the whole turn.
constexpr double drag_length = 200;
constexpr double fine_drag_length = 2000;

double angle_of(double position) {
  return std::numbers::pi * (0.75 + 1.5 * position);
}

void stroke_arc(cairo_t* cairo, Box dial, double from, double to, Colour colour) {
  cairo_new_path(cairo);
  cairo_arc(cairo, dial.centre_x(), dial.centre_y(), dial.width / 2 - 2, angle_of(std::min(from, to)),
            angle_of(std::max(from, to)));
  draw::set_colour(cairo, colour);
  cairo_set_line_width(cairo, 4);
  cairo_stroke(cairo);
}

void paint_cap(cairo_t* cairo, Box dial, double position, bool is_hot) {
  const double x = dial.centre_x();
  const double y = dial.centre_y();
  const double radius = dial.width / 2 - 9;
  draw::fill_circle(cairo, x, y + 2, radius + 1.5, Colour{}.faded(0.35));
  const Colour top = theme::outline.toward(theme::text, is_hot ? 0.2 : 0.08);
  const draw::Pattern shade(cairo_pattern_create_linear(x, y - radius, x, y + radius));
  cairo_pattern_add_color_stop_rgb(shade.get(), 0, top.red, top.green, top.blue);
  cairo_pattern_add_color_stop_rgb(shade.get(), 1, theme::raised.red, theme::raised.green,
                                   theme::raised.blue);
  cairo_arc(cairo, x, y, radius, 0, 2 * std::numbers::pi);
  cairo_set_source(cairo, shade.get());
  cairo_fill(cairo);
  const double angle = angle_of(position);
  cairo_move_to(cairo, x + 0.38 * radius * std::cos(angle), y + 0.38 * radius * std::sin(angle));
  cairo_line_to(cairo, x + 0.84 * radius * std::cos(angle), y + 0.84 * radius * std::sin(angle));
  draw::set_colour(cairo, theme::text);
  cairo_set_line_width(cairo, 2.4);
  cairo_stroke(cairo);
}

// Its panel's heading need not be said again.
std::string short_label(const ControlInfo& control) {
  if (control.name.starts_with("voice")) return title_of(control.label.substr(control.label.rfind(' ') + 1));
  const std::string heading = std::string(group_label(control.group)) + " ";
  return title_of(control.label.substr(control.label.starts_with(heading) ? heading.size() : 0));
}

class Knob final : public Widget {
 public:
  Knob(WidgetContext& context, AnyParameter parameter)
      : context_(context), model_(context.model), parameter_(parameter) {}

  void paint(cairo_t* cairo, bool is_hot) const override {
    const ControlInfo& control = info(parameter_);
    const double size = parameter_ == Parameter::retune ? 72 : std::min(60.0, box.width - 10);
    const Box dial{box.centre_x() - size / 2, box.centre_y() - size / 2 + 3, size, size};
    const double position = position_of(parameter_, value());
    const double origin = control.minimum == -control.maximum || parameter_ == Parameter::reference ? 0.5 : 0;
    const draw::SavedState saved(cairo);
    cairo_set_line_cap(cairo, CAIRO_LINE_CAP_ROUND);
    stroke_arc(cairo, dial, 0, 1, theme::background);
    stroke_arc(cairo, dial, origin, position, is_heard() ? theme::corrected : theme::dim_text);
    paint_cap(cairo, dial, position, is_hot);
    paint_label(cairo, {box.x - 2, box.y, box.width + 4, text_height}, short_label(control),
                {11, is_hot ? theme::text : theme::dim_text, Align::centre});
    paint_label(cairo, value_box(), value_text(parameter_, value()),
                {body_size, theme::text, Align::centre, true});
  }

  void press(const Mouse& pointer) override {
    if (pointer.is_secondary) return ask_for_value();
    if (pointer.is_double_click) return model_.choose(parameter_, info(parameter_).initial);
    is_held_ = true;
    position_ = position_of(parameter_, value());
    last_ = pointer;
    model_.touch(parameter_, true);
  }

  // From the last point rather than the first, so that Shift can come and go without a jump.
  void drag(const Mouse& pointer) override {
    const double travel = (last_.y - pointer.y) + (pointer.x - last_.x);
    if (!is_held_ || travel == 0) return;
    last_ = pointer;
    position_ = std::clamp(position_ + travel / (pointer.is_fine ? fine_drag_length : drag_length), 0.0, 1.0);
    model_.set(parameter_, value_at(parameter_, position_, pointer.is_fine));
  }

  void release() override {
    if (std::exchange(is_held_, false)) model_.touch(parameter_, false);
  }

  void scroll(const Mouse& pointer, int steps) override {
    model_.choose(parameter_, stepped(parameter_, value(), steps, pointer.is_fine));
  }

  std::string hint() const override { return std::string(info(parameter_).description); }

 private:
  float value() const { return model_.value(parameter_); }
  bool is_heard() const {
    for (int voice = 0; voice < voice_count; ++voice) {
      for (const VoiceControl control : {VoiceControl::gain, VoiceControl::pan, VoiceControl::formant}) {
        if (parameter_ == voice_parameter(voice, control) &&
            model_.sound().voices.interval(voice) == VoiceInterval::off)
          return false;
      }
    }
    return model_.settings().is_on(Parameter::enabled);
  }
  Box value_box() const { return box.inset(0, box.height - text_height, 0, 0); }

  void ask_for_value() {
    context_.next_popup = make_text_entry(value_box().inset(0, -2, 0, -2), value_text(parameter_, value()),
                                          [&model = model_, parameter = parameter_](const std::string& text) {
                                            try {
                                              model.choose(parameter, read_value_text(parameter, text));
                                              model.show_error({});
                                            } catch (const Error& error) {
                                              model.show_error(error.what());
                                            }
                                          });
  }

  WidgetContext& context_;
  Model& model_;
  AnyParameter parameter_;
  bool is_held_ = false;
  /// Unrounded, while it is held.
  double position_ = 0;
  Mouse last_;
};

}  // namespace

std::unique_ptr<Widget> make_knob(WidgetContext& context, AnyParameter parameter) {
  return std::make_unique<Knob>(context, parameter);
}

}  // namespace pitchwell::lv2::ui
