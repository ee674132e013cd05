#pragma once

#include <gst/gst.h>

#include <array>
#include <mutex>
#include <optional>
#include <string>

#include "dsp/control/choices_handover.h"

namespace pitchwell::gst {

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

  explicit ElementProperties(GstElement* element) noexcept : element_(element) {}

  /// For ids below first_free_id.
  void set_property(guint id, const GValue* value);
  void get_property(guint id, GValue* value) const;
  static guint id_of(AnyParameter parameter) noexcept { return static_cast<guint>(parameter.index()) + 1; }

  /// False, after posting an error, while a text setting is bad.
  bool start();
  void stop();

  Settings settings() const noexcept { return handover_.settings(); }
  /// For the streaming thread, which has it deliver.
  ChoicesHandover& handover() noexcept { return handover_; }

 private:
  enum Text { key, notes, scala_file, keymap_file, held_keys, text_count };
  static constexpr guint first_text_id = 96;
  static_assert(all_parameter_count < first_text_id);

  static bool is_file(Text which) noexcept { return which == scala_file || which == keymap_file; }
  void set_text(Text which, const char* text);
  void apply_text(Text which, const std::optional<std::string>& text);
  void post(GstMessageType type, const std::string& problem) const;

  GstElement* element_;
  ChoicesHandover handover_;

  /// Guards what follows, and publishing texts. Processing never takes it.
  mutable std::mutex text_mutex_;
  std::array<std::optional<std::string>, text_count> texts_;
  std::array<std::string, text_count> problems_;
  /// For its texts; the numbers that count are in the hand-over.
  Choices choices_;
  MidiKeys keys_;
  bool running_ = false;
};

}  // namespace pitchwell::gst
