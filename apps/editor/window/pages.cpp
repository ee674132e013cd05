#include "apps/editor/window/pages.h"

#include <algorithm>
#include <array>
#include <cmath>

#include "apps/editor/view/note_painter.h"
#include "apps/io/files/paths.h"
#include "dsp/error.h"
#include "dsp/text/text.h"

namespace pitchwell::editor {
namespace {

constexpr Bindings::Range offset_range{-3600, 3600, 0.01, "s"};

/// A box for rows that can be worked only while `applies` holds.
GtkWidget* add_group(Bindings& bindings, GtkWidget* box, bool (*applies)(const Workspace&)) {
  GtkWidget* group = gtk_box_new(GTK_ORIENTATION_VERTICAL, 0);
  gtk_box_append(GTK_BOX(box), group);
  bindings.on_refresh(
      [=](const Workspace& workspace) { gtk_widget_set_sensitive(group, applies(workspace)); });
  return group;
}

void add_heading(Bindings& bindings, GtkWidget* box,
                 const std::function<std::string(const Workspace&)>& text) {
  GtkLabel* label = GTK_LABEL(add_label(box, "", "heading"));
  gtk_label_set_ellipsize(label, PANGO_ELLIPSIZE_MIDDLE);
  gtk_label_set_max_width_chars(label, 1);
  bindings.on_refresh(
      [=](const Workspace& workspace) { gtk_label_set_text(label, displayable(text(workspace)).c_str()); });
}

const Song& song_of(const Workspace& workspace) {
  return workspace.session().document().song;
}

/// Of several notes, the first stands for all.
void add_note_values(Bindings& bindings, GtkWidget* box) {
  add_heading(bindings, box, [](const Workspace& workspace) -> std::string {
    const auto note = workspace.first_selected();
    const std::size_t count = workspace.selection.parts().size();
    if (!note) return "Select a note";
    return count > 1 ? std::to_string(count) + " notes"
                     : describe_note(note->centre_note, workspace.session().lanes());
  });
  GtkWidget* rows = add_group(
      bindings, box, [](const Workspace& workspace) { return workspace.first_selected().has_value(); });
  bindings.add_slider(
      rows, "Centre", "How far from its nearest semitone the note rests", {-49, 49, 1, "cents"},
      [](const Workspace& workspace) {
        const auto note = workspace.first_selected();
        return note ? std::round(100 *
                                 std::remainder(note->centre_note - workspace.session().lanes().offset, 1))
                    : 0;
      },
      [](Workspace& workspace, double cents) { workspace.set_centre(cents); });
  for (std::size_t index = 0; index < note_properties.size(); ++index) {
    const NoteProperty& row = note_properties[index];
    const bool is_ratio = row.unit == Unit::none;
    bindings.add_slider(
        rows, row.label, row.description,
        {row.minimum, row.maximum, is_ratio ? 0.05 : 0.5, is_ratio ? "×" : unit_symbol(row.unit),
         row.minimum > 0},
        [&row](const Workspace& workspace) {
          return workspace.first_selected().value_or(ShownNote()).shape.*row.value;
        },
        [index](Workspace& workspace, double value) { workspace.set_property(index, value); });
  }
}

void add_grid_rows(Bindings& bindings, GtkWidget* page) {
  static constexpr std::array divisions{4, 8, 12, 16, 24, 32};
  GtkWidget* menu = gtk_drop_down_new(nullptr, nullptr);
  Bindings::add_row(page, "Grid", "The lines that notes snap to; they need a tempo, on the Song page", menu);
  bindings.bind_menu(
      menu, {"1/4", "1/8", "1/8 triplets", "1/16", "1/16 triplets", "1/32"},
      [](const Workspace& workspace) {
        return static_cast<double>(std::ranges::find(divisions, workspace.values().grid_division) -
                                   divisions.begin());
      },
      [](Workspace& workspace, double index) {
        EditValues values = workspace.values();
        values.grid_division = divisions[static_cast<std::size_t>(index)];
        workspace.set_values(values);
      });
  bindings.add_value(page, "Strength", "How much of the way to the grid a start moves", {0, 1, 0.05, "×"},
                     &EditValues::grid_strength);
}

void set_tempo(Workspace& workspace, const std::string& text) {
  const std::optional<double> number = parse_number(text);
  if (!number && !trim(text).empty())
    throw Error("the tempo cannot be " + quote(text) + ": it takes a number, such as 96");
  workspace.change_song("Tempo", [&](Song& song) {
    song.tempo.resize(number ? 1 : 0);
    if (number) song.tempo.front().quarters_a_minute = *number;
  });
}

void set_signature(Workspace& workspace, const std::string& text) {
  const std::vector<std::string_view> words = split_words(text, "/");
  const auto number_at = [&](std::size_t index) {
    const auto number = words.size() == 2 ? parse_integer(words[index]) : std::nullopt;
    if (!number || *number < 1 || *number > most_beats_a_bar)
      throw Error("the time signature cannot be " + quote(text) + ": write 4/4 or 6/8");
    return static_cast<int>(*number);
  };
  workspace.change_song("Time signature", [&](Song& song) {
    for (TempoChange& change : song.tempo)
      change = {change.seconds, change.quarters_a_minute, number_at(0), number_at(1)};
  });
}

void add_tempo_rows(Bindings& bindings, GtkWidget* page) {
  const auto first = [](const Workspace& workspace) {
    return song_of(workspace).tempo.empty() ? TempoChange() : song_of(workspace).tempo.front();
  };
  add_heading(bindings, page, [](const Workspace& workspace) {
    return song_of(workspace).tempo.size() > 1 ? "Bars: the tempo changes as in the MIDI file" : "Bars";
  });
  bindings.add_entry(
      page, "Tempo", "Quarter notes a minute; without one, the ruler shows seconds",
      [=](const Workspace& workspace) {
        return song_of(workspace).tempo.empty()
                   ? ""
                   : adopt(g_strdup_printf("%.5g", first(workspace).quarters_a_minute));
      },
      set_tempo);
  GtkWidget* rows =
      add_group(bindings, page, [](const Workspace& workspace) { return !song_of(workspace).tempo.empty(); });
  bindings.add_entry(
      rows, "Time signature", "Such as 4/4 or 6/8",
      [=](const Workspace& workspace) {
        return std::to_string(first(workspace).beats) + "/" + std::to_string(first(workspace).unit);
      },
      set_signature);
  bindings.add_number(
      rows, "Bar 1", "Where the first bar starts in the take", offset_range,
      [=](const Workspace& workspace) { return first(workspace).seconds; },
      [=](Workspace& workspace, double seconds) {
        const double delay = seconds - first(workspace).seconds;
        workspace.change_song(
            "First bar", [&](Song& song) { delay_tempo(song.tempo, delay); }, Merge::with_same_label);
      });
  add_buttons(page, {{"From a MIDI file…", "tempo"}});
}

/// Reads and writes a value of the song's backing track or melody.
template <typename Part>
std::pair<Bindings::Read, Bindings::Write> access(const char* label, std::optional<Part> Song::*part,
                                                  double Part::*value) {
  return {[=](const Workspace& workspace) { return (song_of(workspace).*part).value_or(Part()).*value; },
          [=](Workspace& workspace, double chosen) {
            const auto set = [&](Song& song) {
              if (auto& present = song.*part) (*present).*value = chosen;
            };
            workspace.change_song(label, set, Merge::with_same_label);
          }};
}

}  // namespace

void build_note_page(Bindings& bindings, GtkWidget* page) {
  add_note_values(bindings, page);
  add_buttons(page, {{"Split at the cursor", "split"}, {"Merge", "merge"}});
  add_label(page, "Time", "heading");
  add_buttons(page, {{"Starts to the grid", "to-grid"}, {"Back as sung", "restore-times"}});
  add_grid_rows(bindings, page);

  add_label(page, "Follow a lead", "heading");
  bindings.add_value(page, "Strength", "How much of the way to the lead's timing", {0, 1, 0.05, "×"},
                     &EditValues::align_strength);
  GtkWidget* with_pitch = gtk_switch_new();
  Bindings::add_row(page, "Its notes too", "Also moves each note to the lead's pitch", with_pitch);
  gtk_widget_set_halign(with_pitch, GTK_ALIGN_END);
  bindings.bind_switch(
      with_pitch, [](const Workspace& workspace) { return workspace.values().aligns_pitch; },
      [](Workspace& workspace, double on) {
        EditValues values = workspace.values();
        values.aligns_pitch = on != 0;
        workspace.set_values(values);
      });
  add_buttons(page, {{"Align the take to a lead…", "align"}});
}

void build_note_menu(Bindings& bindings, GtkPopover* popover) {
  GtkWidget* box = gtk_box_new(GTK_ORIENTATION_VERTICAL, 0);
  gtk_widget_add_css_class(box, "note-menu");
  gtk_popover_set_child(popover, box);
  add_note_values(bindings, box);
  for (GtkWidget* row :
       {add_buttons(box, {{"Split here", "split"}, {"Merge", "merge"}, {"Centre", "centre"}}),
        add_buttons(box, {{"To the grid", "to-grid"},
                          {"Time as sung", "restore-times"},
                          {"Remove edits", "remove-edits"}})}) {
    for (GtkWidget* button = gtk_widget_get_first_child(row); button != nullptr;
         button = gtk_widget_get_next_sibling(button))
      connect(button, "clicked", [popover] { gtk_popover_popdown(popover); });
  }
}

void build_song_page(Bindings& bindings, GtkWidget* page) {
  add_heading(bindings, page, [](const Workspace& workspace) {
    const auto& backing = song_of(workspace).backing;
    return "Backing track" + (backing ? ": " + io::file_name(backing->file) : "");
  });
  add_buttons(page, {{"Load…", "backing"}, {"Use its key", "backing-key"}, {"Remove", "no-backing"}});
  GtkWidget* rows = add_group(
      bindings, page, [](const Workspace& workspace) { return song_of(workspace).backing.has_value(); });
  const auto level = access("Backing level", &Song::backing, &BackingTrack::level_db);
  bindings.add_slider(rows, "Level", "How loud it plays; it is never exported",
                      {BackingTrack::lowest_level_db, BackingTrack::highest_level_db, 0.5, "dB"}, level.first,
                      level.second);
  const auto offset = access("Backing offset", &Song::backing, &BackingTrack::offset_seconds);
  bindings.add_number(rows, "Offset", "Where it starts in the take", offset_range, offset.first,
                      offset.second);

  add_tempo_rows(bindings, page);

  add_heading(bindings, page, [](const Workspace& workspace) {
    const auto& melody = song_of(workspace).melody;
    return "Melody" + (melody ? ": " + io::file_name(melody->file) : "");
  });
  add_buttons(page, {{"Load…", "melody"}, {"Notes to it", "to-melody"}, {"Remove", "no-melody"}});
  rows = add_group(bindings, page,
                   [](const Workspace& workspace) { return song_of(workspace).melody.has_value(); });
  const auto start = access("Melody offset", &Song::melody, &TargetMelody::offset_seconds);
  bindings.add_number(rows, "Offset", "Where it starts in the take", offset_range, start.first, start.second);
  const auto height = access("Melody transposition", &Song::melody, &TargetMelody::semitones);
  bindings.add_number(rows, "Transpose", "Moves its notes", {-48, 48, 1, "semitones"}, height.first,
                      height.second);
}

}  // namespace pitchwell::editor
