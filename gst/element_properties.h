#pragma once

#include <gst/gst.h>

#include <array>
#include <atomic>
#include <mutex>
#include <optional>
#include <string>

#include "dsp/correct/held_keys.h"
#include "dsp/engine/any_parameter.h"
#include "dsp/music/choices.h"
#include "dsp/signal/triple_buffer.h"

namespace pitchwell::gst {

/// What the text settings come to.
struct ParsedTexts {
  NoteList notes;
  Tuning tuning;
  HeldKeys::Keys keys;
};

/// The parameters and text settings of an element, as properties. Any thread may set them, and the streaming
/// thread picks them up without a lock or an allocation.
///
/// Bad text has nowhere to go when it is set before the element is in a pipeline, so start() reports it, as
/// an error. In a running element it is a warning and the previous value stays, since an error would end a
/// live stream.
class ElementProperties {
 public:
  /// An element's own properties are numbered from here.
  static constexpr guint first_free_id = 128;

  static void install_parameters(GObjectClass* object_class, bool (*is_offered)(Parameter));
  static void install_text_settings(GObjectClass* object_class);
  /// Their parameters, and `held-keys`.
  static void install_voices(GObjectClass* object_class);

  explicit ElementProperties(GstElement* element) noexcept;

  /// For ids below first_free_id.
  void set_property(guint id, const GValue* value);
  void get_property(guint id, GValue* value) const;
  static guint id_of(AnyParameter parameter) noexcept { return static_cast<guint>(parameter.index()) + 1; }

  /// False, after posting an error, while a text setting is bad.
  bool start();
  void stop();

  AllSettings all_settings() const noexcept;
  Settings settings() const noexcept { return all_settings().settings; }

  // For the streaming thread.

  /// Each tells whether there is news since it was last called.
  bool receive_settings() noexcept { return settings_changed_.exchange(false); }
  bool receive_texts() noexcept { return handed_texts_.advance(); }
  const ParsedTexts& texts() const noexcept { return handed_texts_.current(); }

  /// Passes the news to something with the setters of a Corrector or an AlignedCorrector, or with
  /// `everything`, all there is.
  template <typename Receiver>
  bool deliver(Receiver& receiver, bool everything = false) noexcept {
    const bool new_settings = receive_settings() || everything;
    const bool new_texts = receive_texts() || everything;
    if (new_settings) receiver.set(settings());
    if (new_texts) {
      receiver.set_notes(texts().notes);
      receiver.set_tuning(texts().tuning);
    }
    if constexpr (requires { receiver.hold(texts().keys); }) {
      if (new_settings) receiver.set(all_settings().voices);
      if (new_texts) receiver.hold(texts().keys);
    }
    return new_settings || new_texts;
  }

 private:
  enum Text { key, notes, scala_file, keymap_file, held_keys, text_count };
  static constexpr guint first_text_id = 96;
  static_assert(all_parameter_count < first_text_id);

  void store(AnyParameter parameter, float value) noexcept;
  void set_text(Text which, const char* text);
  void apply_text(Text which, const std::optional<std::string>& text);
  void post(GstMessageType type, const std::string& problem) const;

  GstElement* element_;
  std::array<std::atomic<float>, all_parameter_count> values_;
  std::atomic<bool> settings_changed_ = false;
  TripleBuffer<ParsedTexts> handed_texts_;

  /// Guards what follows, and publishing texts. Processing never takes it.
  mutable std::mutex text_mutex_;
  std::array<std::optional<std::string>, text_count> texts_;
  std::array<std::string, text_count> problems_;
  /// For its texts; the settings are in values_.
  Choices choices_;
  HeldKeys::Keys keys_;
  bool running_ = false;
};

}  // namespace pitchwell::gst
