#pragma once

namespace pitchwell::io {

/// What GStreamer's muxer cannot say of a track of an MP4 or QuickTime file.
struct TrackAmendment {
  /// The start of the track that players are to skip: frames that were trimmed off, or an encoder's delay.
  double hidden_seconds = 0;
  /// What is left after that; 0 keeps all.
  double shown_seconds = 0;
  int quarter_turns = 0;
};

/// Rewrites the edit lists and the matrix in a file that the muxer has finished. Returns 0, or errno.
int amend_mp4_tracks(int descriptor, const TrackAmendment& picture, const TrackAmendment& sound);

}  // namespace pitchwell::io
