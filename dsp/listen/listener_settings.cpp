#include "dsp/listen/listener_settings.h"

#include "dsp/control/control_rows.h"

namespace pitchwell {
namespace {

using namespace rows;

constexpr auto listen_words = std::to_array<Text>({"notes", "key", "chord"});

constexpr auto own_rows = std::to_array<ControlInfo>({
    toggle(Group::general, "enabled", "Enabled", true,
           "Off lets go of every key; the audio passes either way"),
    choice(Group::general, "listen", "Listen for", listen_words, 0,
           "What is sent: the notes of one voice, or the key or the chord of a whole mix as held keys"),
    number(Group::midi, "channel", "Channel", {Unit::none, 1, 16, 1}, "MIDI channel that is sent on"),
    number(Group::midi, "wait", "Wait", {Unit::milliseconds, 10, 200, 60},
           "How long a sung note is heard before it is sent: less is sooner, with more stray notes"),
    toggle(Group::midi, "bend", "Pitch bend", false, "Sends how far the voice is from its key as pitch bend"),
    number(Group::midi, "bend-range", "Bend range", {Unit::semitones, 1, 48, 2},
           "Reach of the pitch bend wheel in the instrument that is played"),
});

/// The rows after those are the corrector's.
constexpr std::array shared_rows{Parameter::reference, Parameter::detector, Parameter::min_pitch,
                                 Parameter::max_pitch, Parameter::gate};
static_assert(own_rows.size() + shared_rows.size() == listener_parameter_count);

}  // namespace

const ControlInfo& info(ListenerParameter parameter) noexcept {
  const auto index = static_cast<std::size_t>(parameter);
  return index < own_rows.size() ? own_rows[index] : info(shared_rows[index - own_rows.size()]);
}

void ListenerSettings::set_hearing(const Settings& settings) noexcept {
  for (std::size_t row = 0; row < shared_rows.size(); ++row)
    set(rows[own_rows.size() + row], settings[shared_rows[row]]);
}

Settings ListenerSettings::hearing() const noexcept {
  Settings settings;
  for (std::size_t row = 0; row < shared_rows.size(); ++row)
    settings.set(shared_rows[row], (*this)[rows[own_rows.size() + row]]);
  return settings;
}

}  // namespace pitchwell
