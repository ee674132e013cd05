#include "gst/element_properties.h"

#include <algorithm>
#include <sstream>

#include "dsp/error.h"
#include "dsp/music/key.h"
#include "dsp/text/text.h"
#include "gst/properties.h"

namespace pitchwell::gst {
namespace {

MidiKeys parse_keys(std::string text) {
  std::ranges::replace(text, ',', ' ');
  std::istringstream words(text);
  MidiKeys keys;
  for (std::string word; words >> word;) {
    const std::optional<int> key = parse_note_name(word);
    if (!key || *key < 0 || *key > 127)
      throw Error("held-keys cannot have " + quote(word) +
                  ": it takes notes with their octaves, such as C4 Eb4 G4");
    keys.set(*key);
  }
  return keys;
}

}  // namespace

void ElementProperties::install_parameters(GObjectClass* object_class, bool (*is_offered)(Parameter)) {
  for (const Parameter parameter : Settings::rows) {
    if (is_offered(parameter))
      g_object_class_install_property(object_class, id_of(parameter), new_property(parameter));
  }
}

void ElementProperties::install_text_settings(GObjectClass* object_class) {
  const auto install = [object_class](Text which, const char* name, const char* label, const char* blurb) {
    const std::string initial_key = key_name({});
    g_object_class_install_property(
        object_class, first_text_id + which,
        g_param_spec_string(name, label, blurb, which == key ? initial_key.c_str() : nullptr, changeable));
  };
  install(key, "key", "Key", "Sets root and scale together, such as A:min, Bb major, E:dorian or auto");
  install(notes, "notes", "Notes", "The allowed notes in place of the scale, such as C Eb G, or A3 C4 220Hz");
  install(scala_file, "scala-file", "Scala file", "A Scala .scl tuning; setting it sets scale to scala");
  install(keymap_file, "keymap-file", "Keymap file", "A Scala .kbm keymap; setting it sets scale to scala");
}

void ElementProperties::install_voices(GObjectClass* object_class) {
  for (const AnyParameter parameter : VoiceSettings::rows)
    g_object_class_install_property(object_class, id_of(parameter), new_property(parameter));
  g_object_class_install_property(
      object_class, first_text_id + held_keys,
      g_param_spec_string("held-keys", "Held keys",
                          "Stands in for a MIDI keyboard: the keys that are down, such as C4 Eb4 G4", nullptr,
                          changeable));
}

void ElementProperties::set_property(guint id, const GValue* value) {
  if (id < first_text_id) {
    handover_.set(all_parameters[id - 1], number_from(value));
  } else {
    set_text(static_cast<Text>(id - first_text_id), g_value_get_string(value));
  }
}

void ElementProperties::get_property(guint id, GValue* value) const {
  if (id < first_text_id) {
    store_number(value, handover_.values()[all_parameters[id - 1]]);
  } else if (id == first_text_id + key) {
    g_value_set_string(value, key_name(key_of(settings())).c_str());
  } else {
    const std::scoped_lock lock(text_mutex_);
    const auto& text = texts_[id - first_text_id];
    g_value_set_string(value, text ? text->c_str() : nullptr);
  }
}

bool ElementProperties::start() {
  std::unique_lock lock(text_mutex_);
  for (const std::string& problem : problems_) {
    if (problem.empty()) continue;
    const std::string copy = problem;
    lock.unlock();
    post(GST_MESSAGE_ERROR, copy);
    return false;
  }
  running_ = true;
  return true;
}

void ElementProperties::stop() {
  const std::scoped_lock lock(text_mutex_);
  running_ = false;
}

void ElementProperties::set_text(Text which, const char* text) {
  std::unique_lock lock(text_mutex_);
  const auto wanted = text ? std::optional<std::string>(text) : std::nullopt;
  try {
    apply_text(which, wanted);
    problems_[which].clear();
  } catch (const Error& error) {
    if (running_) {
      lock.unlock();
      post(GST_MESSAGE_WARNING, error.what());
      return;
    }
    problems_[which] = error.what();
  }
  texts_[which] = wanted;
  lock.unlock();

  // Listeners may set properties, so they are told outside the lock.
  const bool chooses_scala = is_file(which) && text && *text;
  if (which == key) g_object_notify(G_OBJECT(element_), "root");
  if (which == key || chooses_scala) g_object_notify(G_OBJECT(element_), "scale");
}

void ElementProperties::apply_text(Text which, const std::optional<std::string>& text) {
  if (which == key) {
    const Key chosen = text ? parse_key(*text) : Key{};
    handover_.set(Parameter::root, static_cast<float>(chosen.root));
    handover_.set(Parameter::scale, static_cast<float>(chosen.scale));
    return;
  }
  const std::string value = text.value_or("");
  const TuningFile file = which == scala_file ? TuningFile::scala : TuningFile::keymap;
  if (which == held_keys) {
    keys_ = parse_keys(value);
  } else if (which == notes) {
    choices_.set_notes(value);
  } else if (value.empty()) {
    choices_.text_of(file).clear();
  } else {
    choices_.set_tuning_file(file, value, read_tuning_file(value, value));
  }
  handover_.publish_texts(choices_, keys_);
  if (is_file(which) && !value.empty()) handover_.set(Parameter::scale, choices_[Parameter::scale]);
}

void ElementProperties::post(GstMessageType type, const std::string& problem) const {
  // A file's name may be in any encoding, and a message must be UTF-8.
  gst_element_message_full(element_, type, GST_LIBRARY_ERROR, GST_LIBRARY_ERROR_SETTINGS,
                           g_utf8_make_valid(problem.c_str(), -1),
                           type == GST_MESSAGE_WARNING ? g_strdup("The previous value stays.") : nullptr,
                           __FILE__, __func__, __LINE__);
}

}  // namespace pitchwell::gst
