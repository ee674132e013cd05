#include <cmath>

#include "apps/command/cli/setting_flags.h"
#include "apps/command/cli/wording.h"
#include "apps/command/commands/commands.h"
#include "apps/command/commands/edit_flags.h"
#include "apps/io/files/paths.h"
#include "dsp/music/key.h"
#include "dsp/text/text.h"
#include "take/edit/note_shape.h"

namespace pitchwell::command {
namespace {

/// Those that the edits depend on. They are kept in the edit file.
std::vector<Flag> document_flags() {
  return join_flags({setting_flags(Group::key),
                     {parameter_flag(Parameter::formant_keep)},
                     setting_flags(Group::detection),
                     amdf_flags()});
}

void remove_edits(const Arguments& arguments, const std::string& path, std::vector<Edit>& edits) {
  const bool undoes = arguments.is_on("undo");
  if ((undoes || arguments.has("remove")) && edits.empty())
    throw Error(io::input_name(path) + ": holds no edit to remove");
  if (const auto number = arguments.integer("remove", 1, static_cast<int>(edits.size()))) {
    edits.erase(edits.begin() + *number - 1);
  } else if (undoes) {
    edits.pop_back();
  }
  if (arguments.is_on("clear")) edits.clear();
}

void change_document(Arguments arguments, EditRun& run) {
  EditDocument& document = run.document;
  remove_edits(arguments, run.path(), document.edits);
  // So that "snap up" works as well as "snap-up".
  const std::string name = join(std::span(arguments.operands).subspan(1), "-");
  if (name.empty() && has_any(arguments, edit_flags())) {
    throw UsageError(
        "name the edit after the take, such as: pitchwell edit take.wav quantize --start 1 --end 2");
  }
  // A key that the edit keeps for itself must not move the edits before it.
  Arguments settings = arguments;
  const auto kind = find_edit_kind(fold_case(name));
  if (kind && needs_scale(*kind) && !arguments.text("key").empty())
    std::erase_if(settings.flags, [](const auto& flag) { return flag.first == "key"; });
  // The edit's own flags may be named like settings.
  std::erase_if(settings.flags, [](const auto& flag) { return flag.first == "gain"; });
  // First, because which notes there are depends on the detection.
  if (has_any(settings, document_flags())) apply_setting_flags(settings, document);
  if (name.empty()) return;
  for (Edit& edit : read_edits(name, arguments, run)) {
    if (!edit.key.empty()) tell_typed_key(edit.key);
    document.edits.push_back(std::move(edit));
  }
}

std::string list_notes(const Plan& plan) {
  std::string text;
  for (const EditedNote& note : plan.notes) {
    const double start = plan.timeline.seconds_at(note.points.begin);
    const double end = plan.timeline.seconds_at(note.points.end);
    const double centre = centre_of(plan.wanted_notes(note.points), plan.timeline).value_or(0);
    const long cents = std::lround(100 * (centre - std::round(centre)));
    text += fixed(start, 3) + " to " + fixed(end, 3) + ": " +
            note_name(static_cast<int>(std::lround(centre))) + (cents < 0 ? " " : " +") +
            std::to_string(cents);
    for (const NoteProperty& row : note_properties) {
      if (note.shape.*row.value != NoteShape().*row.value)
        text += ", " + std::string(row.name) + " " + compact(note.shape.*row.value);
    }
    const double heard_start = plan.warp.heard_seconds(start);
    const double heard_end = plan.warp.heard_seconds(end);
    if (std::abs(heard_start - start) + std::abs(heard_end - end) >= 0.001)
      text += ", heard from " + fixed(heard_start, 3) + " to " + fixed(heard_end, 3);
    text += "\n";
  }
  return plan.notes.empty() ? "No notes.\n" : text;
}

std::string list_edits(const EditDocument& document) {
  std::string text = document.tune ? "The whole take is tuned first.\n" : "";
  for (std::size_t index = 0; index < document.edits.size(); ++index) {
    text += std::to_string(index + 1) + ". " + describe_edit(document.edits[index]) + "\n";
  }
  return document.edits.empty() ? text + "No edits.\n" : text;
}

int run(const Arguments& arguments) {
  EditRun run(arguments);
  const EditDocument saved = run.document;
  change_document(arguments, run);
  if (arguments.has("output") && arguments.operands.size() == 1 && run.document == saved &&
      !io::exists(run.path()))
    throw Error(io::input_name(run.path()) + ": there are no edits to render yet");
  if (run.finish({arguments.text("scala-file"), arguments.text("keymap-file"), arguments.text("tempo")}))
    print(arguments.is_on("list-notes") ? list_notes(run.plan()) : list_edits(run.document));
  return 0;
}

}  // namespace

Command edit_command() {
  return {
      .name = "edit",
      .summary = "Change the pitch, the notes and the timing of a take",
      .usage = "IN [EDIT] [-o OUT] [FLAGS]",
      .description =
          "Each call adds an edit to IN.pitchwell.json, which pitchwell-editor shares, and lists them all. "
          "The take itself never changes. -o renders it with all its edits; outside their spans the audio "
          "stays bit for bit the same. Times are those of the take as it was sung.\n"
          "quantize moves each point to the nearest note of the scale. compress and expand scale the "
          "movement around the span's mean. snap-up and snap-down move the span as one to the next note, and "
          "move to a given one. draw makes it follow points. vibrato adds one. join bridges a gap in the "
          "detected pitch, and delete drops pitch that was wrongly detected.\n"
          "split makes two notes of one, merge one of several, and boundary moves the place where two meet. "
          "note sets the centre, drift, vibrato, transition, formant and gain of one.\n"
          "retime moves or stretches a note or a span, and grid moves the starts of notes toward the beat. "
          "Neighbours and pauses give way, and the result is kept as warp edits.\n"
          "With quantize or a snap, --key holds for that edit alone. Other settings are saved for all the "
          "edits.",
      .least_operands = 1,
      .most_operands = 3,
      .operand_words = edit_words(),
      .flags = join_flags(
          {EditRun::flags(),
           {
               {"list-notes", "", "Lists the notes as the edits leave them, in place of the edits"},
               {"undo", "", "Removes the last edit"},
               {"remove", "N", "Removes the edit with this number"},
               {"clear", "", "Removes all edits"},
           },
           edit_flags(),
           document_flags()}),
      .examples =
          {
              {"Put one note right", "pitchwell edit take.wav move --start 0.6 --end 1.1 --note C4"},
              {"Halve a vibrato", "pitchwell edit take.wav compress --start 1.2 --end 1.7 --ratio 0.5"},
              {"Draw a slide", "pitchwell edit take.wav draw --points \"1.8=A3 2.3=C4\""},
              {"Steady a note and turn it down", "pitchwell edit take.wav note --at 0.8 --drift 0 --gain -3"},
              {"Have it 40 ms later", "pitchwell edit take.wav retime --at 0.8 --by 40ms"},
              {"Tighten the whole take",
               "pitchwell edit take.wav grid --tempo 96 --division 16 --strength 70%"},
              {"Render the edits", "pitchwell edit take.wav -o edited.wav"},
          },
      .run = run,
  };
}

}  // namespace pitchwell::command
