#include "apps/mic/chain/config.h"

#include "apps/mic/names.h"
#include "dsp/control/control_value.h"
#include "dsp/text/symbol.h"

namespace pitchwell::mic {
namespace {

constexpr const char* filter_name = "tune";

std::string json_string(std::string_view text) {
  constexpr std::string_view digits = "0123456789abcdef";
  std::string result = "\"";
  for (const char letter : text) {
    if (static_cast<unsigned char>(letter) < ' ') {
      result += {'\\', 'u', '0', '0', digits[letter / 16], digits[letter % 16]};
    } else {
      if (letter == '"' || letter == '\\') result += '\\';
      result += letter;
    }
  }
  return result + '"';
}

bool needs_harmony(const Choices& settings) {
  return settings.voices != VoiceSettings();
}

std::string control_lines(const Choices& settings) {
  std::string lines;
  for (const AnyParameter parameter : parameters_of(needs_harmony(settings))) {
    const ControlInfo& control = info(parameter);
    lines += "              " + symbol_of(control.name) + " = " + format_decimal(settings[parameter]);
    if (control.kind == ValueKind::choice) lines += "  # " + format_control(control, settings[parameter]);
    lines += "\n";
  }
  return lines;
}

std::string filter_chain(const Choices& settings, const std::string& source, int buffer_frames) {
  const std::string rate = std::to_string(usual_rate_hz);
  std::string text = "  { name = libpipewire-module-filter-chain\n";
  text += "    flags = [ nofail ]  # PipeWire still starts if Pitchwell is removed\n";
  text += "    args = {\n";
  text += "      node.description = Pitchwell\n";
  text += "      media.name = Pitchwell\n";
  text += "      node.latency = " + std::to_string(buffer_frames) + "/" + rate + "\n";
  text += "      audio.rate = " + rate + "\n";
  text += "      audio.channels = 1\n";
  text += "      audio.position = [ MONO ]\n";
  text += "      filter.graph = {\n";
  text += "        nodes = [\n";
  text += "          { type = lv2\n";
  text += "            name = " + std::string(filter_name) + "\n";
  text += "            plugin = " +
          json_string(needs_harmony(settings) ? "urn:pitchwell:harmony" : "urn:pitchwell:mono") + "\n";
  text += "            control = {\n" + control_lines(settings) + "            }\n";
  text += "          }\n";
  text += "        ]\n";
  if (needs_harmony(settings))
    text += "        outputs = [ \"" + std::string(filter_name) + ":out_left\" ]\n";
  text += "      }\n";
  text += "      capture.props = {\n";
  text += "        node.name = " + std::string(listening_node) + "\n";
  text += "        node.passive = true  # the real microphone is open only while something records\n";
  if (!source.empty()) text += "        target.object = " + json_string(source) + "\n";
  text += "      }\n";
  text += "      playback.props = {\n";
  text += "        node.name = " + std::string(microphone_node) + "\n";
  text += "        media.class = Audio/Source\n";
  text += "      }\n";
  text += "    }\n";
  return text + "  }\n";
}

}  // namespace

std::string control_name(AnyParameter parameter) {
  return std::string(filter_name) + ":" + symbol_of(info(parameter).name);
}

std::string permanent_config(const Choices& settings, const std::string& source, int buffer_frames) {
  return "# The Pitchwell microphone. Save this as ~/.config/pipewire/pipewire.conf.d/pitchwell.conf, then "
         "run\n"
         "#   systemctl --user restart pipewire\n"
         "context.modules = [\n" +
         filter_chain(settings, source, buffer_frames) + "]\n";
}

}  // namespace pitchwell::mic
