#include "apps/io/melody/melody_choice.h"

#include <algorithm>

#include "dsp/error.h"
#include "dsp/text/text.h"

namespace pitchwell::io {
namespace {

/// Empty unless all of `tracks` is numbers.
std::vector<long long> numbers_in(std::string_view tracks) {
  std::vector<long long> numbers;
  for (const std::string_view word : split_words(tracks, ",")) {
    const auto number = parse_integer(word);
    if (!number) return {};
    numbers.push_back(*number);
  }
  return numbers;
}

}  // namespace

bool MelodyChoice::merges() const {
  return fold_case(tracks) == "all" || numbers_in(tracks).size() > 1;
}

std::string describe(const MelodyPart& part) {
  std::string text = part.track == 0 ? "all tracks" : "track " + std::to_string(part.track);
  if (!part.name.empty()) text += " \"" + part.name + '"';
  return part.channel == 0 ? text : text + " (channel " + std::to_string(part.channel) + ")";
}

std::string describe(std::span<const MelodyPart> parts) {
  constexpr std::size_t most_named = 16;
  std::string text;
  for (const MelodyPart& part : parts.first(std::min(parts.size(), most_named)))
    text += (text.empty() ? "" : ", ") + describe(part);
  return parts.size() > most_named ? text + " and " + std::to_string(parts.size() - most_named) + " more"
                                   : text;
}

std::vector<MelodyPart> filter_parts(std::span<const MelodyPart> parts, const MelodyChoice& choice) {
  const std::string wanted = fold_case(trim(choice.tracks));
  const std::vector<long long> numbers = numbers_in(wanted);
  const bool takes_any = wanted.empty() || wanted == "auto" || wanted == "all";
  // "Vocal" is not "Backing Vocal" where both exist.
  const bool is_whole_name =
      std::ranges::any_of(parts, [&](const MelodyPart& part) { return fold_case(part.name) == wanted; });
  const auto is_wanted = [&](const MelodyPart& part) {
    if (choice.channel != 0 && part.channel != choice.channel) return false;
    if (takes_any) return true;
    if (!numbers.empty()) return std::ranges::find(numbers, part.track) != numbers.end();
    const std::string name = fold_case(part.name);
    return is_whole_name ? name == wanted : name.find(wanted) != std::string::npos;
  };
  std::vector<MelodyPart> found;
  std::ranges::copy_if(parts, std::back_inserter(found), is_wanted);
  if (!found.empty()) return found;
  std::string missing =
      takes_any ? "" : " in track " + (numbers.empty() ? quote(choice.tracks) : printable(wanted, 60));
  if (choice.channel != 0) missing += " on channel " + std::to_string(choice.channel);
  throw Error("there are no notes" + missing + "; it has " + describe(parts));
}

}  // namespace pitchwell::io
