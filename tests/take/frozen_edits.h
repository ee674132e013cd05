#pragma once

#include <string_view>

namespace pitchwell::take_test {

/// An edit file of version 1, with every member and every kind of edit. Users have files like it, so it must
/// always load and mean the same: never change it.
inline constexpr std::string_view frozen_edits = R"({
  "format": "pitchwell-edits",
  "version": 1,
  "tune": true,
  "settings": {
    "enabled": true, "mode": "live", "root": "a", "scale": "minor",
    "skip-c": false, "skip-cs": false, "skip-d": false, "skip-ds": false, "skip-e": false, "skip-f": true,
    "skip-fs": false, "skip-g": false, "skip-gs": false, "skip-a": false, "skip-as": false, "skip-b": false,
    "reference": 442.0, "amount": 0.9, "retune": 35.0, "expression": 1.0, "tolerance": 5.0, "humanize": 0.25,
    "target": 0.0, "midi": "notes", "bend-range": 2.0, "transpose": -1.5, "formant-keep": 0.75,
    "formant-shift": 0.5, "vibrato-depth": 10.0, "vibrato-rate": 6.0, "vibrato-onset": 250.0,
    "mix": 1.0, "gain": -3.0
  },
  "notes": "A C E",
  "scala": "! thirds.scl\nThree steps\n3\n400.0\n800.0\n2/1\n",
  "keymap": "0\n0\n127\n60\n69\n440.0\n0\n",
  "median": 5,
  "analysis": {
    "detector": "amdf", "min-pitch": 80.0, "max-pitch": 900.0, "gate": -60.0,
    "amdf": {"block": 50.0, "steps": 4.0, "peak-threshold": 30.0, "harmonic-deviation": 15.0,
             "harmonic-ratio": 70.0, "history": 100.0, "prediction-tolerance": 25.0}
  },
  "edits": [
    {"kind": "quantize", "start": 0.0, "end": 1.0, "gradient": 0.02, "key": "E:dorian", "median": 11},
    {"kind": "compress", "start": 1.0, "end": 2.0, "gradient": 0.03, "ratio": 0.25},
    {"kind": "expand", "start": 2.0, "end": 3.0, "gradient": 0.03, "ratio": 1.5},
    {"kind": "snap-up", "start": 3.0, "end": 4.0, "gradient": 0.03},
    {"kind": "snap-down", "start": 4.0, "end": 5.0, "gradient": 0.0},
    {"kind": "move", "start": 5.0, "end": 6.0, "gradient": 0.1, "note": 57.5},
    {"kind": "draw", "start": 6.0, "end": 7.0, "gradient": 0.03, "points": [[6.0, 57.0], [7.0, 60.0]]},
    {"kind": "vibrato", "start": 7.0, "end": 8.0, "gradient": 0.2, "depth": 40.0, "rate": 6.5},
    {"kind": "join", "start": 8.0, "end": 9.0, "gradient": 0.03},
    {"kind": "delete", "start": 9.0, "end": 10.0, "gradient": 0.03}
  ]
}
)";

/// The same for what version 2 added.
inline constexpr std::string_view frozen_note_edits = R"({
  "format": "pitchwell-edits",
  "version": 2,
  "song": {
    "backing": {"file": "stems/band é.flac", "offset": -1.5, "level": -9.0},
    "melody": {"file": "/songs/tune.mid", "offset": 0.25, "transpose": -12.0, "part": 2},
    "tempo": [{"at": 0.25, "bpm": 96.0, "beats": 3, "unit": 4}, {"at": 7.75, "bpm": 90.5}]
  },
  "edits": [
    {"kind": "split", "at": 1.0},
    {"kind": "merge", "start": 1.5, "end": 2.5},
    {"kind": "boundary", "at": 3.0, "to": 2.9},
    {"kind": "note", "start": 4.0, "end": 5.0, "centre": 57.5, "drift": 0.5, "vibrato": 1.5, "transition": 2.0,
     "formant": -1.0, "gain": -3.0},
    {"kind": "warp", "start": 5.0, "end": 7.0, "times": [[5.5, 5.6], [6.0, 6.2]]}
  ]
}
)";

}  // namespace pitchwell::take_test
