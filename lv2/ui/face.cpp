#include "lv2/ui/face.h"

#include <algorithm>

#include "lv2/ui/dial.h"
#include "lv2/ui/widgets.h"

namespace pitchwell::lv2::ui {
namespace {

constexpr double margin = 12;
constexpr double gap = 8;
constexpr double header_height = 54;
constexpr double foot_height = 46;
constexpr double controls_height = 152;
constexpr double column_width = 288;
constexpr double field_height = 30;
constexpr double heading_height = 30;

std::vector<Parameter> parameters_of(Group group) {
  std::vector<Parameter> found;
  for (const Parameter parameter : Settings::rows) {
    // That one lies beside its panel's heading.
    if (info(parameter).group == group && parameter != Parameter::speech) found.push_back(parameter);
  }
  // The control that makes the sound comes first, and a switch before what it governs.
  std::stable_partition(found.begin(), found.end(), [](Parameter parameter) {
    return parameter == Parameter::retune || info(parameter).kind == ValueKind::choice;
  });
  return found;
}

// Long names need more room, and so does the control that makes the sound.
double slots_of(Parameter parameter) {
  return parameter == Parameter::retune || info(parameter).label.size() > 11 ? 1.15 : 1;
}

double slots_of(Group group) {
  double slots = 0;
  for (const Parameter parameter : parameters_of(group)) slots += slots_of(parameter);
  return slots;
}

/// What the root and the scale alone do not tell.
std::string key_status(const Model& model) {
  const Settings& settings = model.settings();
  if (const float target = settings[Parameter::target]; target > 0)
    return "Holding " + value_text(Parameter::target, target);
  if (!model.text(TextSetting::notes).empty()) return "Notes: " + model.text(TextSetting::notes);
  if (settings.scale() == Scale::automatic) {
    const auto heard = model.heard_key();
    return heard ? "Heard " + key_name(*heard) : "Listening…";
  }
  if (settings.scale() != Scale::scala) return {};
  const std::string& path = model.text(TextSetting::scala_file);
  return path.empty() ? "No Scala file: see Tuning" : path.substr(path.rfind('/') + 1);
}

}  // namespace

Face::Face(WidgetContext& context, Box window, Page& page) : context_(context), window_(window) {
  add_header();
  const Box body = window.inset(margin, header_height, margin, foot_height);
  const Box upper = body.inset(0, 0, 0, controls_height + gap);
  add(make_graph(context.model), upper.inset(0, 0, column_width + gap, 0));
  add_key_column(upper.inset(upper.width - column_width, 0, 0, 0));

  const Box row = body.inset(0, body.height - controls_height, 0, 0);
  if (page == Page::main) add_groups(row, {Group::correction, Group::voice, Group::output});
  if (page == Page::more) add_groups(row, {Group::vibrato, Group::midi, Group::detection});
  if (page == Page::tuning) add_tuning(row);
  if (page == Page::voices) add_voices(row);
  add_tabs(page);
}

void Face::add_tabs(Page& page) {
  Choice tabs{{"Main", "More", "Tuning"},
              [&page] { return static_cast<int>(page); },
              [&page](int index) { page = static_cast<Page>(index); },
              "More has vibrato, MIDI and detection; Tuning has the reference, Scala files and notes"};
  if (context_.model.has_voices()) tabs.labels.emplace_back("Voices");
  tabs_width_ = 72 * static_cast<double>(tabs.labels.size());
  add(make_segments(std::move(tabs)), {margin, window_.bottom() - foot_height + gap, tabs_width_, 28});
}

void Face::add(std::unique_ptr<Widget> widget, Box box) {
  widget->box = box;
  widgets_.push_back(std::move(widget));
}

// Gives the room under the heading.
Box Face::add_panel(Box box, std::string_view heading) {
  std::string capitals(heading);
  for (char& letter : capitals) letter = title_of({&letter, 1})[0];
  panels_.push_back(box);
  labels_.push_back({{box.x + margin, box.y + 2, box.width - 2 * margin, heading_height},
                     capitals,
                     {theme::label_size, theme::dim_text, Align::left, true}});
  return box.inset(0, heading_height, 0, margin);
}

void Face::add_header() {
  const double top = (header_height - field_height) / 2;
  add(make_power_button(context_.model), {margin, top, field_height, field_height});
  labels_.push_back(
      {{margin + 42, top, 160, field_height}, "Pitchwell", {20, theme::text, Align::left, true}});
  const double column = window_.right() - margin - column_width;
  const double middle = (column + 180) / 2 - 65;
  if (context_.model.has_voices()) {
    constexpr double width = 150;
    add(make_dropdown(context_, preset_choice(context_.model), "Presets"),
        {middle - width - gap / 2, top, width, field_height});
    add(make_dropdown(context_, harmony_preset_choice(context_.model), "Harmonies"),
        {middle + gap / 2, top, width, field_height});
  } else {
    add(make_dropdown(context_, preset_choice(context_.model), "Presets"),
        {middle - 100, top, 200, field_height});
  }
  latency_box_ = {column - 140, top, 140 - gap, field_height};
  add(make_segments(parameter_choice(context_.model, Parameter::mode)),
      {column, top, column_width, field_height});
}

void Face::add_key_column(Box column) {
  constexpr double key_height = 190;
  const Box tuner = column.inset(0, 0, 0, key_height + gap);
  panels_.push_back(tuner);
  add(make_tuner(context_.model), {tuner.x + margin, tuner.centre_y() - 54, tuner.width - 2 * margin, 108});

  const Box panel = column.inset(0, column.height - key_height, 0, 0);
  const Box room = add_panel(panel, group_label(Group::key)).inset(margin, 0, margin, 0);
  key_status_box_ = {room.x + 40, panel.y + 2, room.width - 40, heading_height};
  add(make_dropdown(context_, parameter_choice(context_.model, Parameter::root)),
      {room.x, room.y, 72, field_height});
  add(make_dropdown(context_, parameter_choice(context_.model, Parameter::scale)),
      {room.x + 72 + gap, room.y, room.width - 72 - gap, field_height});
  add(make_keyboard(context_.model), room.inset(-1, field_height + margin, -1, 0));
}

void Face::add_groups(Box row, const std::vector<Group>& groups) {
  double slots = 0;
  for (const Group group : groups) slots += slots_of(group);
  const auto count = static_cast<double>(groups.size());
  const double slot_width = (row.width - gap * (count - 1) - gap * count) / slots;
  double x = row.x;
  for (const Group group : groups) {
    const Box panel{x, row.y, slots_of(group) * slot_width + gap, row.height};
    Box slot = add_panel(panel, group_label(group)).inset(gap / 2, 0, 0, 0);
    for (const Parameter parameter : parameters_of(group)) {
      slot.width = slots_of(parameter) * slot_width;
      add_control(parameter, slot);
      slot.x += slot.width;
    }
    if (group == info(Parameter::speech).group) add_beside_heading(Parameter::speech, panel);
    x = panel.right() + gap;
  }
}

void Face::add_beside_heading(Parameter choice, Box panel) {
  constexpr double width = 116;
  constexpr double label_width = 80;
  const Box box{panel.right() - gap - width, panel.y + 5, width, 24};
  labels_.push_back({{box.x - gap - label_width, box.y, label_width, box.height},
                     std::string(info(choice).label),
                     {11, theme::dim_text, Align::right}});
  add(make_segments(parameter_choice(context_.model, choice)), box);
}

void Face::add_control(Parameter parameter, Box slot) {
  if (info(parameter).kind != ValueKind::choice) return add(make_knob(context_, parameter), slot);
  labels_.push_back({{slot.x, slot.y, slot.width, 20},
                     parameter == Parameter::midi ? "Held keys" : std::string(info(parameter).label),
                     {11, theme::dim_text, Align::centre}});
  add(make_segments(parameter_choice(context_.model, parameter)), slot.inset(8, 26, 8, 2));
}

void Face::add_tuning(Box row) {
  constexpr double pitch_width = 116;
  constexpr double name_width = 84;
  add_control(Parameter::reference,
              add_panel({row.x, row.y, pitch_width, row.height}, "A4").inset(14, 0, 14, 0));
  const Box rest = row.inset(pitch_width + gap, 0, 0, 0);
  const double half = (rest.width - gap) / 2;
  const auto add_field = [this](Box room, int line, const char* name, TextSetting setting) {
    const Box box{room.x + margin, room.y + 6 + line * (field_height + gap), room.width - 2 * margin,
                  field_height};
    labels_.push_back({box, name, {11, theme::dim_text}});
    add(make_text_field(context_, setting), box.inset(name_width, 0, 0, 0));
  };
  const auto add_remark = [this](Box room, const char* text) {
    labels_.push_back(
        {room.inset(margin, room.height - 22, margin, 0), text, {11, theme::dim_text.faded(0.8)}});
  };
  const Box files = add_panel(rest.inset(0, 0, half + gap, 0), "Scala");
  add_field(files, 0, "Tuning", TextSetting::scala_file);
  add_field(files, 1, "Keymap", TextSetting::keymap_file);
  add_remark(files, "Heard while the scale is Scala.");
  const Box notes = add_panel(rest.inset(half + gap, 0, 0, 0), "Notes");
  add_field(notes, 0, "Tune only to", TextSetting::notes);
  add_remark(notes, "A list takes the place of the scale until it is cleared.");
}

void Face::add_voices(Box row) {
  constexpr double blend_width = 140;
  const auto add_knobs = [this](Box room, std::initializer_list<VoiceParameter> parameters) {
    room = room.inset(gap / 2, gap, gap / 2, 0);
    room.width /= static_cast<double>(parameters.size());
    for (const VoiceParameter parameter : parameters) {
      add(make_knob(context_, parameter), room);
      room.x += room.width;
    }
  };
  Box panel{row.x, row.y, (row.width - blend_width) / voice_count - gap, row.height};
  for (int voice = 0; voice < voice_count; ++voice, panel.x += panel.width + gap) {
    const auto own = [voice](VoiceControl control) { return voice_parameter(voice, control); };
    const Box room = add_panel(panel, std::to_string(voice + 1));
    add(make_dropdown(context_, parameter_choice(context_.model, own(VoiceControl::interval))),
        {panel.x + 30, panel.y + 6, panel.width - 36, 26});
    add_knobs(room, {own(VoiceControl::gain), own(VoiceControl::pan), own(VoiceControl::formant)});
  }
  panel.width = blend_width;
  add_knobs(add_panel(panel, "Blend"), {VoiceParameter::lead_gain, VoiceParameter::spread});
}

void Face::paint_ground(cairo_t* cairo, std::string_view hint) const {
  draw::set_colour(cairo, theme::background);
  cairo_paint(cairo);
  for (const Box& panel : panels_) draw::fill_rounded(cairo, panel, corner_radius + 2, theme::panel);
  for (const Label& label : labels_) paint_label(cairo, label.box, label.text, label.style);
  if (const auto latency_ms = context_.model.latency_ms()) {
    paint_label(cairo, latency_box_, "Latency " + number_text(*latency_ms, 1) + " ms",
                {11, theme::dim_text, Align::right});
  }
  paint_label(cairo, key_status_box_, key_status(context_.model), {11, theme::highlight, Align::right});
  const Box foot = window_.inset(margin + tabs_width_ + 14, window_.height - foot_height + gap, margin,
                                 foot_height - gap - 28);
  if (hint.empty()) {
    paint_label(cairo, foot, "Shift for fine steps  ·  double-click to reset  ·  right-click to type a value",
                {11, theme::dim_text.faded(0.65), Align::right});
  } else {
    paint_label(cairo, foot, hint, {11, theme::dim_text, Align::right});
  }
}

}  // namespace pitchwell::lv2::ui
