#include "dsp/parameters.h"

#include <array>

#include "dsp/control/control_rows.h"

namespace pitchwell {
namespace {

using namespace rows;

constexpr auto mode_words = std::to_array<Text>({"live", "studio", "vocoder", "mixdown"});
constexpr auto root_words =
    std::to_array<Text>({"c", "c#", "d", "d#", "e", "f", "f#", "g", "g#", "a", "a#", "b"});
constexpr auto scale_words =
    std::to_array<Text>({"chromatic", "major", "minor", "harmonic-minor", "melodic-minor", "dorian",
                         "phrygian", "lydian", "mixolydian", "locrian", "major-pentatonic",
                         "minor-pentatonic", "blues", "whole-tone", "auto", "scala"});
constexpr auto midi_words = std::to_array<Text>({"off", "notes", "scale"});
constexpr auto detector_words = std::to_array<Text>({"yin", "amdf", "peak"});
constexpr auto speech_words = std::to_array<Text>({"tune", "keep"});
constexpr auto activity_words = std::to_array<Text>({"room", "talk", "singing"});

constexpr ControlInfo skip(Text name, Text label) {
  return toggle(Group::key, name, label, false,
                "Takes this note out of the scale; with none left, nothing is corrected");
}

constexpr auto parameters = std::to_array<ControlInfo>({
    toggle(Group::general, "enabled", "Enabled", true, "Off fades to the dry signal, at the same latency"),
    choice(Group::general, "mode", "Mode", mode_words, 0,
           "Shifter and latency: 2 ms live, 40 ms studio, at most 64 ms vocoder, and 500 ms mixdown, which "
           "hears whole notes"),
    choice(Group::key, "root", "Root", root_words, 0, "First note of the scale"),
    choice(Group::key, "scale", "Scale", scale_words, 0,
           "Notes to tune to; auto follows the key that it hears, and is chromatic until sure"),
    skip("skip-c", "Skip C"),
    skip("skip-cs", "Skip C#"),
    skip("skip-d", "Skip D"),
    skip("skip-ds", "Skip D#"),
    skip("skip-e", "Skip E"),
    skip("skip-f", "Skip F"),
    skip("skip-fs", "Skip F#"),
    skip("skip-g", "Skip G"),
    skip("skip-gs", "Skip G#"),
    skip("skip-a", "Skip A"),
    skip("skip-as", "Skip A#"),
    skip("skip-b", "Skip B"),
    number(Group::key, "reference", "Reference", {Unit::hertz, 400, 480, 440}, "Frequency of A4"),
    number(Group::correction, "amount", "Amount", {Unit::none, 0, 1, 1}, "Share of the correction applied"),
    number(Group::correction, "retune", "Retune", {Unit::milliseconds, 0, 400, 20},
           "Time in which half the error goes; 0 is the hard effect"),
    number(Group::correction, "expression", "Expression", {Unit::none, 0, 2, 0},
           "Movement around a note's centre that is kept: 0 flattens vibrato, 1 keeps it, 2 doubles it"),
    number(Group::correction, "tolerance", "Tolerance", {Unit::cents, 0, 50, 0},
           "Errors this small are left; the edge is soft"),
    number(Group::correction, "humanize", "Humanize", {Unit::none, 0, 1, 0},
           "Slows retune on held notes only"),
    number(Group::midi, "target", "Target note", {Unit::midi_note, 0, 127, 0},
           "Sing this MIDI note whatever the scale; 0 is off"),
    choice(Group::midi, "midi", "MIDI", midi_words, 1,
           "Held keys are the targets (notes), or their pitch classes are the scale; with none held the "
           "scale applies"),
    number(Group::midi, "bend-range", "Bend range", {Unit::semitones, 0, 12, 2},
           "Reach of the pitch bend wheel"),
    number(Group::voice, "transpose", "Transpose", {Unit::semitones, -12, 12, 0}, "Added after correction"),
    number(Group::voice, "formant-keep", "Formant keep", {Unit::none, 0, 1, 1},
           "1 leaves the vowel where it was; 0 lets it move with the pitch"),
    number(Group::voice, "formant-shift", "Formant shift", {Unit::semitones, -6, 6, 0},
           "Moves the vowel without the pitch: down sounds larger, up smaller"),
    number(Group::vibrato, "vibrato-depth", "Vibrato depth", {Unit::cents, 0, 200, 0},
           "Added vibrato, from its centre to its peak"),
    number(Group::vibrato, "vibrato-rate", "Vibrato rate", {Unit::hertz, 1, 10, 5.5F},
           "Speed of the added vibrato"),
    number(Group::vibrato, "vibrato-onset", "Vibrato onset", {Unit::milliseconds, 0, 1500, 300},
           "Time from each note's start in which the added vibrato grows to its depth"),
    choice(Group::detection, "detector", "Detector", detector_words, 0,
           "How pitch is heard: yin for voices, amdf as a second opinion, peak for whistles and pure tones"),
    number(Group::detection, "min-pitch", "Lowest pitch", {Unit::hertz, 40, 2100, 65, true},
           "Lowest pitch to listen for"),
    number(Group::detection, "max-pitch", "Highest pitch", {Unit::hertz, 40, 2100, 1400, true},
           "Highest pitch to listen for"),
    number(Group::detection, "gate", "Gate", {Unit::decibels, -90, -20, -75},
           "Input quieter than this, relative to full scale, is left as it is"),
    number(Group::output, "mix", "Mix", {Unit::none, 0, 1, 1},
           "Share of the corrected signal; the dry side is delayed to match"),
    number(Group::output, "gain", "Gain", {Unit::decibels, -24, 24, 0}, "Output level"),
    choice(Group::correction, "speech", "Speech", speech_words, 0,
           "Tunes talk like singing, or keeps it as it is: uncorrected, and without harmony"),
});

constexpr auto meters = std::to_array<ControlInfo>({
    number(Group::meters, "pitch", "Pitch", {Unit::hertz, 0, 2400, 0}, "Sung pitch; 0 when unvoiced"),
    number(Group::meters, "note", "Note", {Unit::midi_note, 0, 127, 0},
           "MIDI note being tuned to, before transposing; 0 when there is none"),
    number(Group::meters, "correction", "Correction", {Unit::cents, -2400, 2400, 0},
           "Shift being applied, before transposing"),
    number(Group::meters, "confidence", "Confidence", {Unit::none, 0, 1, 0}, "How clearly a pitch is heard"),
    // The most is 500 ms at 192 kHz.
    number(Group::meters, "latency", "Latency", {Unit::frames, 0, 96000, 0}, "Delay from input to output"),
    choice(Group::meters, "hearing", "Hearing", activity_words, 0,
           "Whether only the room is heard, or talk, or singing"),
});

}  // namespace

std::span<const ControlInfo, parameter_count> parameter_table() noexcept {
  return parameters;
}

std::span<const ControlInfo, meter_count> meter_table() noexcept {
  return meters;
}

const ControlInfo& info(Parameter parameter) noexcept {
  return parameters[static_cast<std::size_t>(parameter)];
}

const ControlInfo& info(Meter meter) noexcept {
  return meters[static_cast<std::size_t>(meter)];
}

std::optional<Parameter> find_parameter(std::string_view name) noexcept {
  for (std::size_t index = 0; index < parameters.size(); ++index) {
    if (parameters[index].name == name) return static_cast<Parameter>(index);
  }
  return std::nullopt;
}

std::string_view group_label(Group group) noexcept {
  static constexpr auto labels = std::to_array<Text>(
      {"General", "Key", "Correction", "MIDI", "Voice", "Vibrato", "Detection", "Output", "Meters"});
  return labels[static_cast<std::size_t>(group)];
}

std::string_view unit_symbol(Unit unit) noexcept {
  static constexpr auto symbols =
      std::to_array<Text>({"", "Hz", "ms", "cents", "semitones", "", "dB", "frames", "%"});
  return symbols[static_cast<std::size_t>(unit)];
}

}  // namespace pitchwell
