#include "draw/axes.h"
#include "dsp/text/text.h"
#include "lv2/ui/widgets.h"

namespace pitchwell::lv2::ui {
namespace {

std::vector<std::string> wrap(cairo_t* cairo, std::string_view text, double width,
                              const draw::TextStyle& style) {
  std::vector<std::string> lines;
  for (const std::string_view word : split_words(text)) {
    const std::string longer = lines.empty() ? "" : lines.back() + " " + std::string(word);
    if (lines.empty() || draw::text_width(cairo, longer, style) > width) {
      lines.emplace_back(word);
    } else {
      lines.back() = longer;
    }
  }
  return lines;
}

class GraphWidget final : public Widget {
 public:
  explicit GraphWidget(Model& model) : model_(model) {}

  void paint(cairo_t* cairo, bool) const override {
    draw::draw_live_graph(cairo, box, model_.trace(), model_.lanes(), model_.reading().target_note,
                          {.legend = true, .line_width = 2.4});
    const Box plot = draw::plot_area(box, false);
    draw::draw_caption(cairo, plot, graph_caption(model_));
    if (!model_.error().empty()) paint_error(cairo, plot.inset(10));
  }

  void press(const Mouse&) override { model_.show_error({}); }
  std::string hint() const override { return model_.error().empty() ? "" : "Click to dismiss the message"; }
  bool is_live() const override { return true; }

 private:
  void paint_error(cairo_t* cairo, Box room) const {
    constexpr double line_height = 18;
    const draw::TextStyle style{body_size};
    const std::vector<std::string> lines = wrap(cairo, model_.error(), room.width - 52, style);
    const double height = static_cast<double>(lines.size()) * line_height + 16;
    const Box banner = room.inset(0, std::max(0.0, room.height - height), 0, 0);
    const draw::SavedState clip(cairo, banner);
    draw::fill_rounded(cairo, banner, corner_radius, theme::alarm);
    draw::fill_rounded(cairo, banner.inset(4, 1, 1, 1), corner_radius - 1,
                       theme::panel.toward(theme::alarm, 0.16));
    paint_cross(cairo, banner.right() - 17, banner.y + 17, 4, theme::text);
    Box row{banner.x + 16, banner.y + 8, room.width - 52, line_height};
    for (const std::string& line : lines) {
      paint_label(cairo, row, line, style);
      row.y += line_height;
    }
  }

  Model& model_;
};

class TunerWidget final : public Widget {
 public:
  explicit TunerWidget(const Model& model) : model_(model) {}

  void paint(cairo_t* cairo, bool) const override {
    draw::draw_note_readout(cairo, {box.centre_x() - 80, box.y, 160, 50}, model_.reading(),
                            model_.lanes().flats);
    draw::draw_cents_meter(cairo, box.inset(0, box.height - 42, 0, 0), model_.reading());
  }

  std::string hint() const override {
    return "The note being tuned to: the bar is how far off the voice is, and the pointer is the result";
  }
  bool is_live() const override { return true; }

 private:
  const Model& model_;
};

}  // namespace

std::string_view graph_caption(const Model& model) {
  if (!model.settings().is_on(Parameter::enabled)) return "Bypassed";
  if (!model.hears_talk()) return {};
  // Not "as it is": a transposed voice stays transposed.
  return model.settings().speech() == SpeechUse::keep ? "Talk: left untuned" : "Talk: tuned like singing";
}

std::unique_ptr<Widget> make_graph(Model& model) {
  return std::make_unique<GraphWidget>(model);
}

std::unique_ptr<Widget> make_tuner(const Model& model) {
  return std::make_unique<TunerWidget>(model);
}

}  // namespace pitchwell::lv2::ui
