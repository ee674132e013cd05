#include "apps/io/melody/midi_parts.h"

#include <algorithm>
#include <map>
#include <set>

#include "apps/io/melody/midi_file.h"
#include "dsp/error.h"
#include "dsp/text/text.h"

namespace pitchwell::io {
namespace {

/// A track and a channel.
using Place = std::pair<int, int>;

Melody melody_from(std::span<const MidiEvent> events, double start_s, double end_s) {
  Melody melody;
  for (const MidiNote& note : follow_keys(events, end_s)) {
    if (!melody.empty() && melody.back().seconds >= note.start_s - start_s) melody.pop_back();
    melody.push_back({note.start_s - start_s, note.note});
    melody.push_back({note.end_s - start_s, 0});
  }
  return melody;
}

double sounding_seconds(const Melody& melody) {
  double seconds = 0;
  for (std::size_t index = 1; index < melody.size(); ++index)
    seconds += melody[index - 1].note > 0 ? melody[index].seconds - melody[index - 1].seconds : 0;
  return seconds;
}

/// One line from the keys of all `parts`, which are in order. `played` has every place with keys.
MelodyPart merge(const MidiEvents& file, const std::set<Place>& played, std::span<const MelodyPart> parts) {
  std::set<Place> places;
  std::set<int> channels;
  for (const MelodyPart& part : parts) {
    places.emplace(part.track, part.channel);
    channels.insert(part.channel);
  }
  std::vector<MidiEvent> events;
  for (const MidiEvent& event : file.events) {
    const Place place{event.track, channel_of(event)};
    // A channel's wheel and controllers may have a track of their own.
    if (places.contains(place) || (!played.contains(place) && channels.contains(place.second)))
      events.push_back(event);
  }
  const MelodyPart& first = parts.front();
  const int channel = channels.size() == 1 ? first.channel : 0;
  if (first.track != parts.back().track) return {melody_from(events, 0, file.end_s), "", 0, channel};
  return {melody_from(events, file.tracks[first.track - 1].start_s, file.end_s), first.name, first.track,
          channel};
}

bool take_turns(std::span<const MelodyPart> parts, const MelodyPart& merged) {
  // Notes that are played legato overlap a little.
  constexpr double most_overlap = 1.1;
  double seconds = 0;
  for (const MelodyPart& part : parts) seconds += sounding_seconds(part.melody);
  return seconds <= most_overlap * sounding_seconds(merged.melody);
}

}  // namespace

std::vector<MelodyPart> list_midi_parts(const MidiEvents& file) {
  std::map<Place, std::vector<MidiEvent>> events;
  for (const MidiEvent& event : file.events) events[{event.track, channel_of(event)}].push_back(event);
  std::vector<MelodyPart> parts;
  for (const auto& [place, own_events] : events) {
    const MidiTrack& track = file.tracks[place.first - 1];
    Melody melody = melody_from(own_events, track.start_s, file.end_s);
    if (melody.empty()) continue;
    if (parts.size() == most_melody_parts)
      throw Error("the MIDI file has more than " + std::to_string(most_melody_parts) + " parts");
    parts.push_back({std::move(melody), track.name, place.first, place.second});
  }
  return parts;
}

std::vector<MelodyPart> find_midi_tunes(const MidiEvents& file, const MelodyChoice& choice) {
  std::vector<MelodyPart> parts = list_midi_parts(file);
  std::set<Place> played;
  for (const MelodyPart& part : parts) played.emplace(part.track, part.channel);
  if (choice.channel != drum_channel)
    std::erase_if(parts, [](const MelodyPart& part) { return part.channel == drum_channel; });
  const long long number = parse_integer(choice.tracks).value_or(0);
  const bool is_silent_track = number > 0 && number <= std::ssize(file.tracks) &&
                               std::ranges::count(parts, number, &MelodyPart::track) == 0;
  if (parts.empty() || is_silent_track) return {{}};
  parts = filter_parts(parts, choice);
  if (MelodyPart all = merge(file, played, parts); choice.merges() || take_turns(parts, all))
    return {std::move(all)};

  std::vector<MelodyPart> tunes;
  for (auto first = parts.begin(); first != parts.end();) {
    const std::span<const MelodyPart> channels(
        first, std::ranges::upper_bound(parts, first->track, {}, &MelodyPart::track));
    if (MelodyPart track = merge(file, played, channels);
        channels.size() == 1 || take_turns(channels, track)) {
      tunes.push_back(std::move(track));
    } else {
      for (const MelodyPart& channel : channels) tunes.push_back(merge(file, played, {&channel, 1}));
    }
    first += std::ssize(channels);
  }
  return tunes;
}

}  // namespace pitchwell::io
