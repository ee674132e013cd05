#pragma once

#include <cstdint>
#include <optional>
#include <vector>

#include "dsp/harmonizer.h"
#include "dsp/music/midi.h"
#include "dsp/signal/chunk.h"

namespace pitchwell {

/// A Corrector or Harmonizer whose output frame N is its input frame N, whatever the mode's latency.
///
/// A new mode has another latency, so simply switching would repeat or lose audio. Instead the old mode runs
/// a little further, the corrector starts again in the new one on input that was kept, and the two results
/// are crossfaded where they overlap. Only the constructor allocates.
class AlignedCorrector {
 public:
  /// With `harmony_channels` it is a Harmonizer, and puts out that many.
  AlignedCorrector(double sample_rate_hz, int channels, std::optional<int> harmony_channels = {});

  /// Forgets all audio, but not the heard key, and counts from 0 again. Unless `aligned`, the latency is left
  /// in the audio, and each frame written makes one to read.
  void restart(bool aligned) noexcept;
  /// For another song.
  void forget_key() noexcept { corrector_.reset(); }
  bool aligned() const noexcept { return aligned_; }

  void set(const Settings& settings) noexcept;
  void set(const VoiceSettings& voices) noexcept { corrector_.set(voices); }
  /// The MIDI keys that are down from now on, also through a restart.
  void hold(const MidiKeys& keys) noexcept;
  void set_notes(const NoteList& notes) noexcept { corrector_.set_notes(notes); }
  void set_tuning(const Tuning& tuning) noexcept { corrector_.set_tuning(tuning); }
  float meter(Meter meter) const noexcept { return corrector_.meter(meter); }
  std::optional<Key> heard_key() const noexcept { return corrector_.heard_key(); }

  /// Read at least as much as is written, as far as it is ready, or the output is overwritten.
  void write(const Chunk& input, int frames) noexcept;
  /// Makes all that was written ready. Only restart() and reading may follow.
  void finish() noexcept;
  void read(Chunk& output, int frames) noexcept;

  std::int64_t frames_written() const noexcept { return written_; }
  std::int64_t frames_read() const noexcept { return read_; }
  std::int64_t frames_ready() const noexcept { return final_ - read_; }

 private:
  std::size_t place(int channel, std::int64_t frame) const noexcept;
  void correct_all_written() noexcept;
  void store_output(std::int64_t first_frame, int frames) noexcept;
  void start_wanted_mode() noexcept;

  Harmonizer corrector_;
  int channels_;
  int output_channels_;
  std::int64_t warm_up_frames_;
  std::int64_t fade_frames_;
  std::int64_t ring_frames_;
  std::vector<float> input_ring_;
  std::vector<float> output_ring_;
  Chunk work_;

  MidiKeys held_;
  bool aligned_ = true;
  Mode wanted_mode_ = Mode::live;
  int delay_frames_ = 0;
  std::int64_t written_ = 0;
  std::int64_t corrected_ = 0;
  /// Output before this frame will not change again.
  std::int64_t final_ = 0;
  std::int64_t read_ = 0;
  /// Where the running mode takes over from the one before it.
  std::optional<std::int64_t> fade_start_;
};

}  // namespace pitchwell
