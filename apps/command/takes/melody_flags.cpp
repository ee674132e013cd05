#include "apps/command/takes/melody_flags.h"

#include <algorithm>
#include <cmath>

#include "apps/command/cli/console.h"
#include "apps/command/cli/wording.h"
#include "apps/io/files/paths.h"
#include "dsp/text/text.h"

namespace pitchwell::command {
namespace {

bool is_automatic(const Arguments& arguments, const char* flag) {
  return arguments.has(flag) ? fold_case(arguments.text(flag)) == "auto" : arguments.is_on("melody-fit");
}

double read_offset_seconds(const Arguments& arguments) {
  if (!arguments.has("melody-offset")) return 0;
  const std::string text = arguments.text("melody-offset");
  const auto seconds = parse_signed_seconds(text);
  if (!seconds)
    throw UsageError("--melody-offset cannot be " + quote(text) +
                     ": it takes a time such as 1.5, -250ms or -1:15, or auto");
  return *seconds;
}

FitOptions read_fit_options(const Arguments& arguments) {
  FitOptions options{{}, {}, {}};
  if (!is_automatic(arguments, "melody-offset")) options.offset_seconds = read_offset_seconds(arguments);
  if (!is_automatic(arguments, "melody-transpose"))
    options.semitones = arguments.number("melody-transpose", -48, 48, Unit::semitones).value_or(0);
  // A transposition is only known to the octave, so finding it finds that too.
  if (!is_automatic(arguments, "melody-octave") && (options.semitones || arguments.has("melody-octave")))
    options.octaves = arguments.integer("melody-octave", -4, 4).value_or(0);
  return options;
}

void tell_choice(const MelodyRequest& request, const ChosenPart& chosen, const std::string& lead) {
  const MelodyParts& tunes = request.file.tunes;
  const MelodyPart& part = tunes.parts[chosen.index];
  const std::string agreement = percent(chosen.fit.agreement) + " of the singing";
  if (tunes.are_readings) {
    // Named columns and plain `time,note` rows need no remark.
    const bool is_plain = part.name.starts_with("time") || part.name.starts_with("pitch");
    if (chosen.index > 0 || !is_plain) tell(lead + "is read as " + part.name);
  } else if (tunes.parts.size() > 1) {
    tell(lead + "follows " + io::describe(part) + ", which matches " + agreement +
         "; --melody-track picks from " + io::describe(tunes.parts));
  }
  const FitOptions& options = request.options;
  if (options.offset_seconds && options.semitones && options.octaves) return;
  const std::string flags = flags_for(chosen.fit);
  tell(lead + "matches " + agreement + (flags.empty() ? " as it is" : " with " + flags));
}

/// Empty if the melody lies over the take in time.
std::string describe_misplacement(const Melody& melody, double take_seconds) {
  const auto first = std::ranges::find_if(melody, [](const MelodyChange& change) { return change.note > 0; });
  const auto begin = std::ranges::upper_bound(melody, 0.0, {}, &MelodyChange::seconds);
  const auto end = std::ranges::lower_bound(melody, take_seconds, {}, &MelodyChange::seconds);
  const std::size_t inside = count_notes({begin == melody.begin() ? begin : begin - 1, std::max(begin, end)});
  const std::size_t all = count_notes(melody);
  const std::string length = fixed(take_seconds, 1) + " s";
  const std::string units = "; times are in seconds, unless a header says time_ms";
  if (first == melody.end()) return "is moved beyond the range of notes";
  if (first->seconds >= take_seconds) return "lies all past the take's end at " + length + units;
  if (inside == 0) return "lies all before the take's start";
  if (2 * inside >= all) return {};
  return "has " + std::to_string(all - inside) + " of its " + std::to_string(all) +
         " notes outside the take's " + length;
}

void warn_of_height(const MelodyFit& fit, const std::string& lead) {
  constexpr double far_semitones = 6.5;
  if (std::abs(fit.height_semitones) > far_semitones) {
    warn(lead + "lies " + fixed(std::abs(fit.height_semitones), 0) + " semitones " +
         (fit.height_semitones > 0 ? "above" : "below") +
         " the voice; --melody-octave auto keeps the singer's own octave");
  }
}

}  // namespace

std::vector<Flag> melody_flags() {
  std::vector<Flag> flags{
      {"melody-track",
       "TRACK",
       "A track's number, counting from 1, or its name; several numbers with commas, or all, to merge them "
       "(default: the one that best matches the singing)",
       {"all", "auto"}},
      {"melody-channel", "N", "Takes only this MIDI channel, from 1 to 16"},
      {"melody-offset",
       "TIME",
       "Moves the melody later, or with a minus earlier; auto finds how far",
       {"auto"}},
      {"melody-octave", "N", "Moves it by octaves; auto takes the singer's own", {"auto"}},
      {"melody-transpose",
       "SEMITONES",
       "Moves it by semitones; auto takes the singer's key and octave",
       {"auto"}},
      {"melody-fit", "", "Finds the offset, the octave and the transposition, but for those that are given"},
  };
  for (Flag& flag : flags) flag.group = "Melody";
  return flags;
}

MelodyRequest read_melody(const std::string& path, const Arguments& arguments) {
  FitOptions options = read_fit_options(arguments);
  const io::MelodyChoice choice{arguments.text("melody-track"),
                                arguments.integer("melody-channel", 1, 16).value_or(0)};
  if (parse_integer(choice.tracks)) arguments.integer("melody-track", 1, 65535);
  io::MelodyFile file = io::load_melody(path, choice);
  if (!file.tunes.has_octaves && !arguments.has("melody-octave")) options.octaves.reset();
  return {io::input_name(path), std::move(file), options};
}

Melody melody_for(const MelodyRequest& request, const Contour& contour, const std::string& take_name) {
  const MelodyParts& tunes = request.file.tunes;
  const std::vector<SungNote> sung = find_notes(contour);
  ChosenPart chosen = choose_part(sung, tunes, request.options);
  const std::optional<ChosenPart> better = find_better_fit(sung, tunes, chosen.fit);
  // That is the tune, even where the user leaves it; the other only matched by chance.
  if (better && !tunes.are_readings)
    chosen = {better->index, fit_melody(sung, tunes.parts[better->index].melody, request.options)};
  const MelodyFit& fit = chosen.fit;
  Melody melody = moved(tunes.parts[chosen.index].melody, fit);
  if (sung.empty() || melody.empty()) return melody;

  const std::string lead = take_name + ": the melody " + request.name + " ";
  tell_choice(request, chosen, lead);
  const std::string misplacement = describe_misplacement(melody, contour.timeline.seconds());
  // A take may well be one verse of a song.
  if (!misplacement.empty() && fit.agreement < poor_agreement) {
    warn(lead + misplacement);
  } else if (fit.coverage == 0 && melody.back().note == 0) {
    warn(lead + "has no note where the take is sung; --melody-offset moves it");
  }
  if (better || (sung.size() >= fewest_telling_notes && fit.agreement < poor_agreement * fit.coverage)) {
    warn(lead + "matches only " + percent(fit.agreement) + " of the singing" +
         (better ? "; with --melody-fit it would match " + percent(better->fit.agreement) : ""));
  }
  warn_of_height(fit, lead);
  return melody;
}

std::string flags_for(const MelodyFit& fit) {
  std::vector<std::string> flags;
  if (fit.offset_seconds != 0) flags.push_back("--melody-offset " + compact(fit.offset_seconds));
  if (std::fmod(fit.semitones, 12) != 0) {
    flags.push_back("--melody-transpose " + compact(fit.semitones));
  } else if (fit.semitones != 0) {
    flags.push_back("--melody-octave " + compact(fit.semitones / 12));
  }
  return join(flags, " ");
}

std::string percent(double share) {
  return fixed(100 * share, 0) + "%";
}

}  // namespace pitchwell::command
