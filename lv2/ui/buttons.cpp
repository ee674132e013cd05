#include <algorithm>
#include <numbers>

#include "lv2/ui/popups.h"
#include "lv2/ui/widgets.h"

namespace pitchwell::lv2::ui {
namespace {

class Chooser : public Widget {
 public:
  explicit Chooser(Choice choice) : choice_(std::move(choice)) {}

  void scroll(const Mouse&, int steps) override {
    const int next = std::clamp(choice_.current() - steps, 0, count() - 1);
    if (next != choice_.current()) choice_.select(next);
  }
  std::string hint() const override { return choice_.hint; }

 protected:
  int count() const { return static_cast<int>(choice_.labels.size()); }

  Choice choice_;
};

class Dropdown final : public Chooser {
 public:
  Dropdown(WidgetContext& context, Choice choice, std::string placeholder)
      : Chooser(std::move(choice)), context_(context), placeholder_(std::move(placeholder)) {}

  void paint(cairo_t* cairo, bool is_hot) const override {
    paint_field(cairo, box, is_hot);
    const int current = choice_.current();
    paint_label(cairo, box.inset(11, 0, 24, 0), current < 0 ? placeholder_ : choice_.labels[current],
                {body_size, current < 0 ? theme::dim_text : theme::text, Align::left, current >= 0});
    cairo_move_to(cairo, box.right() - 19, box.centre_y() - 2);
    cairo_rel_line_to(cairo, 4, 4);
    cairo_rel_line_to(cairo, 4, -4);
    draw::set_colour(cairo, theme::dim_text);
    cairo_set_line_width(cairo, 1.6);
    cairo_stroke(cairo);
  }

  void press(const Mouse&) override {
    std::vector<MenuItem> items;
    items.reserve(choice_.labels.size());
    for (int index = 0; index < count(); ++index) {
      items.push_back({choice_.labels[index], [select = choice_.select, index] { select(index); },
                       index == choice_.current()});
    }
    context_.next_popup = make_menu(box, std::move(items));
  }

 private:
  WidgetContext& context_;
  std::string placeholder_;
};

class Segments final : public Chooser {
 public:
  using Chooser::Chooser;

  void paint(cairo_t* cairo, bool is_hot) const override {
    draw::fill_rounded(cairo, box, corner_radius + 1, theme::raised.faded(0.6));
    for (int index = 0; index < count(); ++index) {
      const bool is_current = index == choice_.current();
      if (is_current) draw::fill_rounded(cairo, segment(index).inset(2), corner_radius - 1, theme::outline);
      const Colour idle = theme::dim_text.toward(theme::text, is_hot ? 0.6 : 0);
      paint_label(cairo, segment(index), choice_.labels[index],
                  {11.5, is_current ? theme::corrected : idle, Align::centre, is_current});
    }
  }

  void press(const Mouse& pointer) override {
    for (int index = 0; index < count(); ++index) {
      if (segment(index).contains(pointer.x, pointer.y)) choice_.select(index);
    }
  }

 private:
  Box segment(int index) const {
    if (box.height > box.width / 2)
      return {box.x, box.y + index * box.height / count(), box.width, box.height / count()};
    return {box.x + index * box.width / count(), box.y, box.width / count(), box.height};
  }
};

class PowerButton final : public Widget {
 public:
  explicit PowerButton(Model& model) : model_(model) {}

  void paint(cairo_t* cairo, bool is_hot) const override {
    const double x = box.centre_x();
    const double y = box.centre_y();
    const Colour face = is_on() ? theme::corrected.toward(theme::text, is_hot ? 0.3 : 0)
                                : (is_hot ? theme::outline : theme::raised);
    draw::fill_circle(cairo, x, y, box.height / 2, face);
    const draw::SavedState saved(cairo);
    cairo_set_line_cap(cairo, CAIRO_LINE_CAP_ROUND);
    cairo_arc(cairo, x, y + 0.5, 6.5, -0.28 * std::numbers::pi, 1.28 * std::numbers::pi);
    cairo_move_to(cairo, x, y - 8);
    cairo_line_to(cairo, x, y - 1);
    draw::set_colour(cairo, is_on() ? theme::background : theme::dim_text);
    cairo_set_line_width(cairo, 2);
    cairo_stroke(cairo);
  }

  void press(const Mouse&) override { model_.choose(Parameter::enabled, is_on() ? 0 : 1); }
  std::string hint() const override { return std::string(info(Parameter::enabled).description); }

 private:
  bool is_on() const { return model_.settings().is_on(Parameter::enabled); }

  Model& model_;
};

class TextField final : public Widget {
 public:
  TextField(WidgetContext& context, TextSetting setting) : context_(context), setting_(setting) {}

  void paint(cairo_t* cairo, bool is_hot) const override {
    static constexpr PerText<const char*> placeholders{
        {"Load a .scl file…", "Load a .kbm file…", "Type notes, such as C Eb G or A3 220Hz"}};
    paint_field(cairo, box, is_hot);
    if (text().empty())
      return paint_label(cairo, box.inset(10), placeholders[setting_], {body_size, theme::dim_text});
    const std::string shown = is_file(setting_) ? text().substr(text().rfind('/') + 1) : text();
    paint_label(cairo, box.inset(10, 0, box.height, 0), shown, {body_size});
    paint_cross(cairo, box.right() - box.height / 2, box.centre_y(), 4,
                is_hot ? theme::text : theme::dim_text);
  }

  void press(const Mouse& pointer) override {
    if (!text().empty() && pointer.x > box.right() - box.height) return context_.model.set_text(setting_, {});
    if (is_file(setting_)) return choose_file(context_, box, setting_);
    context_.next_popup = make_text_entry(box, text(), [&model = context_.model](const std::string& typed) {
      model.set_text(TextSetting::notes, typed);
    });
  }

  std::string hint() const override {
    if (!is_file(setting_)) return "The allowed notes, in place of the scale";
    return text().empty() ? "The file is kept in the session, so it can be moved or deleted afterwards"
                          : text();
  }

 private:
  const std::string& text() const { return context_.model.text(setting_); }

  WidgetContext& context_;
  TextSetting setting_;
};

}  // namespace

std::unique_ptr<Widget> make_dropdown(WidgetContext& context, Choice choice, std::string placeholder) {
  return std::make_unique<Dropdown>(context, std::move(choice), std::move(placeholder));
}

std::unique_ptr<Widget> make_segments(Choice choice) {
  return std::make_unique<Segments>(std::move(choice));
}

std::unique_ptr<Widget> make_power_button(Model& model) {
  return std::make_unique<PowerButton>(model);
}

std::unique_ptr<Widget> make_text_field(WidgetContext& context, TextSetting setting) {
  return std::make_unique<TextField>(context, setting);
}

}  // namespace pitchwell::lv2::ui
