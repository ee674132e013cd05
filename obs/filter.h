#pragma once

#include <obs.h>

#include <mutex>
#include <string>

#include "obs/stored.h"
#include "obs/stream.h"

namespace pitchwell::obs {

/// One filter: turns what OBS stores into Choices for a Stream, and owns the hotkeys.
///
/// A change of one thing is taken for a person's pick, and follows the rule in Choices. Several at once, as
/// from an undo or a script, are taken as they are. What is refused leaves the sound as it was.
class Filter {
 public:
  /// What the properties show besides the stored values.
  struct Report {
    Choices sound;
    /// Why something was refused, or empty.
    std::string problem;
    /// As Stream::is_late().
    bool is_late = false;
    /// Whether, since the last report, the problem changed or the filter itself changed a stored value.
    bool is_news = false;
  };

  /// Throws Error for an audio format that the core does not take.
  Filter(obs_source_t* source, obs_data_t* data, const obs_audio_info& format);
  ~Filter();
  Filter(const Filter&) = delete;
  Filter& operator=(const Filter&) = delete;

  // Any thread but the audio thread.
  void update(obs_data_t* data);
  Report report();
  void forget_tuning();

  /// Audio thread.
  obs_audio_data* process(const obs_audio_data& audio) noexcept;

 private:
  void take(obs_data_t* data, bool is_first);
  void take_file(std::size_t file, Stored& wanted, Choices& heard) const;
  void follow_pick(const Stored& wanted, Choices& heard) const;
  /// Says whether that was a change.
  bool switch_to(bool is_on) noexcept;

  obs_source_t* source_;
  Stream stream_;
  obs_hotkey_pair_id hotkeys_ = OBS_INVALID_HOTKEY_PAIR_ID;

  /// Guards what follows, and handing choices to the stream. The audio thread never takes it.
  std::mutex mutex_;
  Stored stored_;
  /// As stored_, but with the last texts that parsed.
  Choices heard_;
  std::string problem_;
  bool has_news_ = false;
};

}  // namespace pitchwell::obs
