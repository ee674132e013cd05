#include "lv2/ui/view.h"

#include <algorithm>
#include <cmath>

namespace pitchwell::lv2::ui {
namespace {

constexpr int largest_side = 8192;

bool overlap(Box first, Box second) {
  return first.x < second.right() && second.x < first.right() && first.y < second.bottom() &&
         second.y < first.bottom();
}

Box around_both(Box first, Box second) {
  if (first.empty()) return second;
  const double x = std::min(first.x, second.x);
  const double y = std::min(first.y, second.y);
  return {x, y, std::max(first.right(), second.right()) - x, std::max(first.bottom(), second.bottom()) - y};
}

}  // namespace

View::View(Model& model) : context_{model, nullptr}, page_(model.has_voices() ? Page::voices : Page::main) {
  resize(1, 1);
}

// The host must not be left thinking that a control is in hand.
View::~View() {
  release();
}

void View::resize(int width, int height) {
  width = std::clamp(width, 1, largest_side);
  height = std::clamp(height, 1, largest_side);
  picture_.reset(cairo_image_surface_create(CAIRO_FORMAT_RGB24, width, height));
  zoom_ = std::max(0.25, std::min(width / natural_width, height / natural_height));
  window_ = {0, 0, std::max(natural_width, width / zoom_), std::max(natural_height, height / zoom_)};
  popup_.reset();
  lay_out();
}

void View::lay_out() {
  release();
  hot_ = nullptr;
  page_laid_out_ = page_;
  face_ = std::make_unique<Face>(context_, window_, page_);
  is_stale_ = true;
}

Mouse View::in_layout(Mouse pointer) const noexcept {
  pointer.x /= zoom_;
  pointer.y /= zoom_;
  return pointer;
}

Widget* View::widget_at(const Mouse& pointer) const noexcept {
  for (const auto& widget : face_->widgets()) {
    if (widget->box.contains(pointer.x, pointer.y)) return widget.get();
  }
  return nullptr;
}

// Widgets are made and dropped only here, when none of their functions is running.
void View::settle() {
  if (popup_ && popup_->is_done) popup_.reset();
  if (context_.next_popup) {
    popup_ = std::move(context_.next_popup);
    popup_->place(window_);
  }
  if (page_ != page_laid_out_) lay_out();
  is_stale_ = true;
}

void View::press(Mouse pointer) {
  pointer = in_layout(pointer);
  release();
  if (popup_) {
    popup_->press(pointer);
  } else if (Widget* widget = widget_at(pointer)) {
    hot_ = held_ = widget;
    widget->press(pointer);
  }
  settle();
}

void View::move(Mouse pointer) {
  pointer = in_layout(pointer);
  if (popup_) {
    popup_->hover(pointer);
    is_stale_ = true;
  } else if (held_ != nullptr) {
    held_->drag(pointer);
  } else if (Widget* widget = widget_at(pointer); widget != hot_) {
    hot_ = widget;
    is_stale_ = true;
  }
}

void View::release() {
  if (Widget* widget = std::exchange(held_, nullptr)) widget->release();
}

void View::scroll(Mouse pointer, int steps) {
  pointer = in_layout(pointer);
  Widget* widget = popup_ ? popup_.get() : widget_at(pointer);
  if (widget != nullptr && held_ == nullptr) widget->scroll(pointer, steps);
  settle();
}

void View::leave() {
  if (held_ == nullptr && std::exchange(hot_, nullptr) != nullptr) is_stale_ = true;
}

void View::type(char keystroke) {
  if (popup_) popup_->type(keystroke);
  settle();
}

Box View::update() {
  const bool has_changed = context_.model.take_change();
  const bool has_moved = context_.model.take_movement();
  Box area;
  if (std::exchange(is_stale_, false) || has_changed) {
    area = window_;
  } else if (has_moved) {
    for (const auto& widget : face_->widgets()) {
      if (widget->is_live()) area = around_both(area, widget->box.inset(-2));
    }
  }
  if (area.empty()) return {};
  const double left = std::floor(area.x * zoom_);
  const double top = std::floor(area.y * zoom_);
  const Box pixels{left, top, std::ceil(area.right() * zoom_) - left, std::ceil(area.bottom() * zoom_) - top};
  paint(pixels);
  return pixels;
}

void View::paint(Box pixels) {
  const draw::Context context(cairo_create(picture_.get()));
  cairo_t* cairo = context.get();
  const draw::SavedState clip(cairo, pixels);
  cairo_scale(cairo, zoom_, zoom_);
  const Box area{pixels.x / zoom_, pixels.y / zoom_, pixels.width / zoom_, pixels.height / zoom_};
  const Widget* described = popup_ ? popup_.get() : hot_;
  face_->paint_ground(cairo, described != nullptr ? described->hint() : "");
  for (const auto& widget : face_->widgets()) {
    if (overlap(widget->box, area)) widget->paint(cairo, widget.get() == hot_);
  }
  if (popup_) popup_->paint(cairo, true);
}

}  // namespace pitchwell::lv2::ui
