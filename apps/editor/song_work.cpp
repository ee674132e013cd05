#include "apps/editor/song_work.h"

#include <cmath>

#include "apps/io/audio/lead_file.h"
#include "apps/io/files/paths.h"
#include "apps/io/melody/melody_file.h"
#include "draw/axes.h"
#include "dsp/error.h"
#include "take/match/melody_fit.h"

namespace pitchwell::editor {
namespace {

std::string after_lines(const std::vector<std::string>& lines, const std::string& last) {
  std::string text;
  for (const std::string& line : lines) text += line + "\n";
  return text + last;
}

Tempo tempo_if_any(const std::string& path) {
  try {
    return io::load_tempo(path);
  } catch (const Error&) {
    return {};
  }
}

std::string describe_melody(const MelodyParts& tunes, const ChosenPart& chosen) {
  const MelodyFit& fit = chosen.fit;
  std::string text = "The melody";
  if (tunes.parts.size() > 1 && !tunes.are_readings)
    text += ", " + io::describe(tunes.parts[chosen.index]) + ",";
  text += " matches " + std::to_string(std::lround(100 * fit.agreement)) + "% of the singing";
  if (fit.offset_seconds != 0) text += ", from " + draw::format_time(fit.offset_seconds, 2);
  if (fit.semitones != 0) text += ", moved by " + std::to_string(std::lround(fit.semitones)) + " semitones";
  return text + ".";
}

}  // namespace

Job::Work load_backing(Workspace& workspace, const std::string& path, const ShowMessage& tell) {
  require_regular_file(path);
  const std::string name = workspace.session().song_files().name_of(path);
  const double rate_hz = workspace.session().audio().format().sample_rate_hz;
  return [=, &workspace](Job::Control& control) {
    return [=, &workspace, backing = std::make_shared<const BackingAudio>(path, rate_hz, control)] {
      workspace.session().song_files().add(name, backing);
      workspace.change_song("Backing track", [&](Song& song) {
        BackingTrack placed = song.backing.value_or(BackingTrack());
        placed.file = name;
        song.backing = placed;
      });
      const auto& key = backing->key();
      tell(after_lines(backing->warnings(), key ? "The backing track is in " + key_name(key->key) + "."
                                                : "No key was heard in the backing track."));
    };
  };
}

Job::Work load_melody(Workspace& workspace, const std::string& path, const ShowMessage& tell) {
  require_regular_file(path);
  const std::string name = workspace.session().song_files().name_of(path);
  return [=, &workspace, &contour = workspace.session().contour()](Job::Control&) {
    const MelodyParts tunes = io::load_melody(path).tunes;
    const std::vector<SungNote> sung = find_notes(contour);
    ChosenPart chosen = choose_part(sung, tunes, {0, 0, {}});
    chosen = find_better_fit(sung, tunes, chosen.fit).value_or(chosen);
    if (count_notes(tunes.parts[chosen.index].melody) == 0)
      throw Error(io::input_name(path) + ": holds no notes");
    Tempo tempo = tempo_if_any(path);
    delay_tempo(tempo, chosen.fit.offset_seconds);
    return [=, &workspace] {
      workspace.session().song_files().add(name, tunes);
      workspace.change_song("Melody", [&](Song& song) {
        song.melody = {name, chosen.fit.offset_seconds, chosen.fit.semitones, static_cast<int>(chosen.index)};
        if (song.tempo.empty()) song.tempo = tempo;
      });
      tell(describe_melody(tunes, chosen));
    };
  };
}

Job::Work align_to(Workspace& workspace, const std::string& lead_path, const ShowMessage& tell) {
  require_regular_file(lead_path);
  const AlignOptions options{.strength = workspace.values().align_strength,
                             .with_pitch = workspace.values().aligns_pitch};
  return [=, &workspace, &take = workspace.session().audio(),
          plan = workspace.session().plan()](Job::Control& control) {
    const io::TakeFile file(io::AudioReader(lead_path, 0, [&control] { control.check(); }));
    std::vector<std::string> remarks = file.file().warnings();
    const Lead lead = io::hear_lead(file, remarks, control.stage(0, 0.6, file.frames()));
    const Alignment alignment = align_take(take, *plan, lead, options, control.stage(0.6, 1, take.frames()));
    return [=, &workspace] {
      std::vector<Edit> edits = alignment.warps;
      edits.insert(edits.end(), alignment.notes.begin(), alignment.notes.end());
      workspace.add(edits, "Align");
      tell(after_lines(remarks, "Aligned: " + io::describe(alignment) + "."));
    };
  };
}

}  // namespace pitchwell::editor
