#include <algorithm>
#include <array>

#include "lv2/ui/widgets.h"

namespace pitchwell::lv2::ui {
namespace {

/// The white keys and then the black ones, which lie on top.
constexpr std::array<int, 12> paint_order{0, 2, 4, 5, 7, 9, 11, 1, 3, 6, 8, 10};
/// Each key's centre, in white keys from the left.
constexpr std::array<double, 12> centres{0.5, 0.96, 1.5, 2.04, 2.5, 3.5, 3.94, 4.5, 5, 5.5, 6.06, 6.5};

bool is_black(int note) {
  return note == 1 || note == 3 || note == 6 || note == 8 || note == 10;
}

class KeyboardWidget final : public Widget {
 public:
  explicit KeyboardWidget(Model& model) : model_(model) {}

  void paint(cairo_t* cairo, bool) const override {
    const PitchClasses allowed = allowed_classes();
    const float target = model_.reading().target_note;
    const int lit = target > 0 ? pitch_class_of(model_.lanes().key_at(target)) : -1;
    for (const int note : paint_order) paint_key(cairo, note, allowed[note], note == lit);
  }

  void press(const Mouse& pointer) override {
    const auto topmost = std::find_if(paint_order.rbegin(), paint_order.rend(),
                                      [&](int note) { return key_box(note).contains(pointer.x, pointer.y); });
    if (topmost != paint_order.rend()) toggle(*topmost);
  }

  std::string hint() const override {
    return "The notes to tune to: click a key to take it out, or to put it in";
  }
  bool is_live() const override { return true; }

 private:
  Box key_box(int note) const {
    const double white = box.width / 7;
    const double width = is_black(note) ? 0.68 * white : white;
    return {box.x + centres[note] * white - width / 2, box.y, width, box.height * (is_black(note) ? 0.6 : 1)};
  }

  PitchClasses allowed_classes() const {
    PitchClasses classes;
    for (const float target : model_.lanes().targets)
      classes.set(pitch_class_of(model_.lanes().key_at(target)));
    return classes;
  }

  void paint_key(cairo_t* cairo, int note, bool is_allowed, bool is_lit) const {
    Colour face = is_black(note) ? theme::background : theme::white_key;
    if (!is_allowed) face = is_black(note) ? theme::raised : theme::outline.toward(theme::white_key, 0.1);
    if (is_lit) face = theme::corrected;
    const bool is_bright = is_lit || (is_allowed && !is_black(note));
    const Box key = key_box(note);
    if (is_black(note)) draw::fill_rounded(cairo, key.inset(-1, -2, -1, -1), 4, theme::panel);
    draw::fill_rounded(cairo, key.inset(1, 0, 1, 1), 3.5, face);

    const Colour ink = is_bright ? theme::background : is_allowed ? theme::text : theme::dim_text.faded(0.8);
    std::string name = draw::key_label(60 + note, model_.lanes().flats);
    name.pop_back();
    const bool is_root = model_.lanes().root == note;
    draw::draw_text(cairo, name, key.centre_x(), key.bottom() - 11,
                    {is_black(note) ? 9.5 : 11, ink, Align::centre, is_allowed});
    const double mark_y = key.bottom() - 26;
    if (model_.settings().is_on(skip_parameter(note))) {
      paint_cross(cairo, key.centre_x(), mark_y, 3, theme::highlight);
    } else if (is_allowed) {
      const Colour dot = is_lit ? ink : theme::corrected.toward(theme::background, is_bright ? 0.35 : 0);
      draw::fill_circle(cairo, key.centre_x(), mark_y, is_root ? 5 : 3, dot);
      if (is_root) draw::fill_circle(cairo, key.centre_x(), mark_y, 2.2, face);
    }
  }

  void toggle(int note) {
    const Settings& settings = model_.settings();
    const bool has_named_scale = model_.text(TextSetting::notes).empty() && settings.scale() != Scale::scala;
    PitchClasses wanted = allowed_classes();
    if (wanted[note] || settings.is_on(skip_parameter(note)) || !has_named_scale)
      return model_.choose(skip_parameter(note), settings.is_on(skip_parameter(note)) ? 0 : 1);
    // Skipping only takes away, so a scale with a note added is the chromatic one with the rest skipped.
    wanted.set(note);
    for (int other = 0; other < 12; ++other) model_.choose(skip_parameter(other), wanted[other] ? 0 : 1);
    model_.choose(Parameter::scale, static_cast<float>(Scale::chromatic));
  }

  Model& model_;
};

}  // namespace

std::unique_ptr<Widget> make_keyboard(Model& model) {
  return std::make_unique<KeyboardWidget>(model);
}

}  // namespace pitchwell::lv2::ui
