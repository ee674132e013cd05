#include "apps/io/melody/midi_events.h"

#include <algorithm>
#include <string>

#include "dsp/error.h"
#include "dsp/text/text.h"
#include "take/formats/melody_parts.h"

namespace pitchwell::io {
namespace {

constexpr std::uint8_t meta_status = 0xFF;
constexpr std::uint32_t initial_microseconds_a_beat = 500000;

class ByteReader {
 public:
  explicit ByteReader(std::string_view bytes) : rest_(bytes) {}

  bool at_end() const noexcept { return rest_.empty(); }

  std::string_view take(std::size_t count) {
    if (count > rest_.size()) throw Error("truncated: the MIDI file ends in the middle of its data");
    const std::string_view taken = rest_.substr(0, count);
    rest_.remove_prefix(count);
    return taken;
  }

  std::uint32_t number(std::size_t count) {
    std::uint32_t value = 0;
    for (const char next : take(count)) value = value << 8 | static_cast<std::uint8_t>(next);
    return value;
  }

  std::uint8_t byte() { return static_cast<std::uint8_t>(number(1)); }

  std::uint32_t variable_length() {
    std::uint32_t value = 0;
    for (int count = 0; count < 4; ++count) {
      const std::uint8_t next = byte();
      value = value << 7 | (next & 0x7F);
      if (next < 0x80) return value;
    }
    throw Error("damaged MIDI file: a number is longer than four bytes");
  }

 private:
  std::string_view rest_;
};

/// A channel message, or with meta_status a change of tempo or time signature, or the start or end of a
/// track.
struct TickedEvent {
  std::int64_t tick;
  MidiEvent timed;
  /// 0 leaves the tempo as it is.
  std::uint32_t microseconds_a_beat = 0;
  /// A time signature, unless they are 0.
  int beats = 0;
  int unit = 0;
};

MidiMessage read_channel_message(ByteReader& reader, std::uint8_t lead, std::uint8_t& running_status) {
  if (lead > 0xF0) throw Error("damaged MIDI file: a system message stands in a track");
  if (lead >= 0x80) running_status = lead;
  if (running_status == 0) throw Error("damaged MIDI file: a track starts without a status byte");
  const std::uint8_t first = lead >= 0x80 ? reader.byte() : lead;
  const bool has_one_byte = (running_status & 0xE0) == 0xC0;
  const std::uint8_t second = has_one_byte ? 0 : reader.byte();
  if (first >= 0x80 || second >= 0x80) throw Error("damaged MIDI file: a message is cut short");
  return {running_status, first, second};
}

/// Adds a track, and returns the tick at which it ends.
std::int64_t read_track(ByteReader reader, std::int64_t tick, std::vector<MidiTrack>& tracks,
                        std::vector<TickedEvent>& events) {
  std::string& name = tracks.emplace_back().name;
  const auto track = static_cast<int>(tracks.size());
  // The standard has meta and exclusive events cancel this, but files rely on it lasting.
  std::uint8_t running_status = 0;
  while (!reader.at_end()) {
    if (events.size() > most_midi_events) throw Error("the MIDI file has more than a million events");
    tick += reader.variable_length();
    const std::uint8_t lead = reader.byte();
    if (lead == meta_status) {
      const std::uint8_t type = reader.byte();
      const std::string_view body = reader.take(reader.variable_length());
      if (type == 0x2F) break;
      const bool is_track_or_instrument_name = type == 0x03 || type == 0x04;
      if (is_track_or_instrument_name && name.empty())
        name = printable(trim(decode_text(body.substr(0, std::min<std::size_t>(body.find('\0'), 256)))),
                         most_part_name_bytes);
      if (type == 0x51) events.push_back({tick, {0, {meta_status}}, ByteReader(body).number(3)});
      if (type == 0x58 && body.size() >= 2)
        events.push_back({tick, {0, {meta_status}}, 0, body[0] & 0xFF, 1 << (body[1] & 0x0F)});
    } else if (lead == 0xF0 || lead == 0xF7) {
      reader.take(reader.variable_length());
    } else {
      events.push_back({tick, {0, read_channel_message(reader, lead, running_status), track}});
    }
  }
  events.push_back({tick, {0, {meta_status}}});
  return tick;
}

double seconds_a_tick(std::uint32_t division, std::uint32_t microseconds_a_beat) {
  if (division < 0x8000) return microseconds_a_beat * 1e-6 / division;
  // Timecode: minus the frames a second, then the ticks in a frame.
  const std::uint32_t frames = 256 - (division >> 8);
  return 1 / ((frames == 29 ? 30000.0 / 1001 : frames) * (division & 0xFF));
}

void note_tempo(const TickedEvent& event, double seconds, Tempo& tempo) {
  TempoChange change = tempo.back();
  if (event.microseconds_a_beat != 0) change.quarters_a_minute = 60e6 / event.microseconds_a_beat;
  if (event.beats != 0) change = {change.seconds, change.quarters_a_minute, event.beats, event.unit};
  if (change == tempo.back()) return;
  if (change.seconds == seconds) tempo.pop_back();
  change.seconds = seconds;
  tempo.push_back(change);
}

void apply_tempo(std::vector<TickedEvent> events, std::uint32_t division, MidiEvents& timed) {
  std::ranges::stable_sort(events, {}, &TickedEvent::tick);
  std::int64_t tick = 0;
  double tick_s = seconds_a_tick(division, initial_microseconds_a_beat);
  if (division < 0x8000) timed.tempo.emplace_back();
  for (TickedEvent& event : events) {
    timed.end_s += static_cast<double>(event.tick - tick) * tick_s;
    tick = event.tick;
    if (event.microseconds_a_beat != 0) tick_s = seconds_a_tick(division, event.microseconds_a_beat);
    if (!timed.tempo.empty()) note_tempo(event, timed.end_s, timed.tempo);
    event.timed.time_s = timed.end_s;
    if (event.timed.message.status != meta_status) {
      timed.events.push_back(event.timed);
    } else if (event.timed.track != 0) {
      timed.tracks[event.timed.track - 1].start_s = timed.end_s;
    }
  }
}

bool is_rmid(std::string_view bytes) noexcept {
  return bytes.size() >= 12 && bytes.starts_with("RIFF") && bytes.substr(8, 4) == "RMID";
}

/// The MIDI file within an RMID file is its chunk called "data".
std::string_view unwrap(std::string_view bytes) {
  if (!is_rmid(bytes)) return bytes;
  for (ByteReader reader(bytes.substr(12));;) {
    const bool is_data = reader.take(4) == "data";
    const std::size_t length = __builtin_bswap32(reader.number(4));
    if (is_data) return reader.take(length);
    reader.take(length + length % 2);
  }
}

}  // namespace

bool is_midi_file(std::string_view bytes) noexcept {
  return bytes.starts_with("MThd") || is_rmid(bytes);
}

MidiEvents parse_midi_events(std::string_view bytes) {
  if (bytes.size() > most_midi_file_bytes) throw Error("the MIDI file is larger than 16 MB");
  bytes = unwrap(bytes);
  ByteReader reader(bytes);
  if (!bytes.starts_with("MThd")) throw Error("not a MIDI file");
  reader.take(4);
  ByteReader header(reader.take(reader.number(4)));
  const std::uint32_t type = header.number(2);
  const auto tracks = static_cast<int>(header.number(2));
  const std::uint32_t division = header.number(2);
  if (type > 2) throw Error("MIDI files of type " + std::to_string(type) + " are not supported");
  if ((division < 0x8000 ? division : division & 0xFF) == 0)
    throw Error("damaged MIDI file: it has no time base");

  MidiEvents file;
  std::vector<TickedEvent> events;
  std::int64_t start_tick = 0;
  for (int number = 1; number <= tracks;) {
    const bool is_track = reader.take(4) == "MTrk";
    const ByteReader body(reader.take(reader.number(4)));
    if (!is_track) continue;
    if (type == 2) events.push_back({start_tick, {0, {meta_status}, number}, initial_microseconds_a_beat});
    const std::int64_t end_tick = read_track(body, start_tick, file.tracks, events);
    if (type == 2) start_tick = end_tick;
    ++number;
  }
  apply_tempo(std::move(events), division, file);
  return file;
}

}  // namespace pitchwell::io
