#include "lv2/ui/popups.h"

#include <algorithm>
#include <cmath>

namespace pitchwell::lv2::ui {
namespace {

constexpr double row_height = 24;
constexpr double menu_padding = 5;
constexpr std::size_t longest_entry = 1024;

class Menu final : public Popup {
 public:
  Menu(Box anchor, std::vector<MenuItem> items) : anchor_(anchor), items_(std::move(items)) {}

  void place(Box window) override {
    const Box room = window.inset(8);
    rows_ = std::min(count(), static_cast<int>((room.height - 2 * menu_padding) / row_height));
    box.width = std::max(anchor_.width, 96.0);
    box.height = rows_ * row_height + 2 * menu_padding;
    box.x = std::min(anchor_.x, room.right() - box.width);
    box.y = std::min(anchor_.bottom() + 4, room.bottom() - box.height);
    show_from(first_);
  }

  void paint(cairo_t* cairo, bool) const override {
    for (const double spread : {2.0, 4.0, 7.0})
      draw::fill_rounded(cairo, box.inset(-spread, 2 - spread, -spread, -2 - spread), 10,
                         Colour{}.faded(0.16));
    draw::fill_rounded(cairo, box, corner_radius + 1, theme::outline);
    draw::fill_rounded(cairo, box.inset(1), corner_radius, theme::raised);
    for (int row = 0; row < rows_; ++row) {
      const MenuItem& item = items_[first_ + row];
      const Box line{box.x + 4, box.y + menu_padding + row * row_height, box.width - 8, row_height};
      if (first_ + row == hot_ && item.action) draw::fill_rounded(cairo, line, 3, theme::outline);
      const Colour colour = !item.action ? theme::dim_text : item.is_current ? theme::corrected : theme::text;
      paint_label(cairo, line.inset(8, 0, 8, 0), item.label,
                  {body_size, colour, Align::left, item.is_current});
    }
    if (rows_ == count()) return;
    const Box track = box.inset(box.width - 7, menu_padding, 3, menu_padding);
    const double length = std::max(16.0, track.height * rows_ / count());
    const double top = track.y + (track.height - length) * first_ / (count() - rows_);
    draw::fill_rounded(cairo, {track.x, top, track.width, length}, 2, theme::dim_text);
  }

  void hover(const Mouse& pointer) override {
    const auto row = static_cast<int>(std::floor((pointer.y - box.y - menu_padding) / row_height));
    hot_ = box.contains(pointer.x, pointer.y) && row >= 0 && row < rows_ ? first_ + row : -1;
  }

  void press(const Mouse& pointer) override {
    hover(pointer);
    is_done = !box.contains(pointer.x, pointer.y);
    pick();
  }

  void scroll(const Mouse& pointer, int steps) override {
    show_from(first_ - 3 * steps);
    hover(pointer);
  }

  // A letter jumps to the next item that starts with it, since a folder of tunings can hold thousands.
  void type(char keystroke) override {
    if (keystroke == escape) is_done = true;
    if (keystroke == enter) pick();
    for (int step = 1; keystroke > ' ' && step <= count(); ++step) {
      const int index = (hot_ + step) % count();
      if (title_of(items_[index].label.substr(0, 1)) != title_of({&keystroke, 1})) continue;
      hot_ = index;
      show_from(index - rows_ / 2);
      return;
    }
  }

 private:
  int count() const { return static_cast<int>(items_.size()); }
  void show_from(int first) { first_ = std::clamp(first, 0, count() - rows_); }

  void pick() {
    if (hot_ < 0 || !items_[hot_].action) return;
    is_done = true;
    items_[hot_].action();
  }

  Box anchor_;
  std::vector<MenuItem> items_;
  int rows_ = 0;
  int first_ = 0;
  int hot_ = -1;
};

class TextEntry final : public Popup {
 public:
  TextEntry(Box anchor, std::string text, std::function<void(const std::string&)> accept)
      : text_(std::move(text)), accept_(std::move(accept)) {
    box = anchor;
  }

  void place(Box) override {}
  std::string hint() const override { return "Enter to accept, Escape to cancel"; }

  void paint(cairo_t* cairo, bool) const override {
    draw::fill_rounded(cairo, box, corner_radius, theme::corrected);
    draw::fill_rounded(cairo, box.inset(1), corner_radius - 1, theme::background);
    const Box line = box.inset(9, 4, 9, 4);
    const draw::SavedState clip(cairo, line.inset(-2, 0, -2, 0));
    const draw::TextStyle style{body_size};
    const double width = draw::text_width(cairo, text_, style);
    const double x = std::min(line.x, line.right() - width);
    if (is_selected_) draw::fill(cairo, {x, line.y, width, line.height}, theme::corrected.faded(0.3));
    draw::draw_text(cairo, text_, x, line.centre_y(), style);
    draw::fill(cairo, {x + width + 0.5, line.y + 1, 1, line.height - 2}, theme::text);
  }

  void press(const Mouse& pointer) override {
    if (!box.contains(pointer.x, pointer.y)) type(enter);
    is_selected_ = false;
  }

  void type(char keystroke) override {
    if (keystroke == enter || keystroke == escape) {
      is_done = true;
      if (keystroke == enter && is_edited_) accept_(text_);
      return;
    }
    is_edited_ = true;
    if (std::exchange(is_selected_, false)) text_.clear();
    if (keystroke != backspace) {
      if (text_.size() < longest_entry) text_ += keystroke;
      return;
    }
    // Text from a session may hold characters of several bytes.
    while (!text_.empty() && (text_.back() & 0xC0) == 0x80) text_.pop_back();
    if (!text_.empty()) text_.pop_back();
  }

 private:
  std::string text_;
  std::function<void(const std::string&)> accept_;
  bool is_selected_ = true;
  bool is_edited_ = false;
};

}  // namespace

std::unique_ptr<Popup> make_menu(Box anchor, std::vector<MenuItem> items) {
  return std::make_unique<Menu>(anchor, std::move(items));
}

std::unique_ptr<Popup> make_text_entry(Box anchor, std::string text,
                                       std::function<void(const std::string&)> accept) {
  return std::make_unique<TextEntry>(anchor, std::move(text), std::move(accept));
}

}  // namespace pitchwell::lv2::ui
