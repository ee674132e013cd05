"""Which tune is followed, where it is laid, and what is said about it. tests/take has the forms of text."""

import json
from pathlib import Path

import numpy as np
import pytest
from pytest import approx

from tests.apps.command.support import assert_refused, midi_file, phrase_notes, pitchwell, riff, samples
from tests.support.singer import sing_melody
from tests.support.wav import write_wav

# The third note is not the nearest to what is sung, so only a melody gives it.
TUNE = [57, 60, 65, 62]
TEMPO = "00ff51030927c0"


def line(notes, channel=0, name="", rest_beats=0):
    """A track with a note on each beat of 48 ticks."""
    track = f"00ff03{len(name):02x}{name.encode().hex()}" + "30ff0100" * rest_beats
    return track + "".join(f"009{channel:x}{note:02x}60 308{channel:x}{note:02x}00" for note in notes)


def band(**tune):
    tracks = [line([45, 41, 43, 38], 0, "Bass"), line(tune.pop("notes", TUNE), 3, "Vocal", **tune)]
    tracks += [line([67, 67, 70, 66], 4, "Backing Vocal"), line([57, 60, 64, 62], 9, "Drums")]
    return midi_file(TEMPO, *tracks, division=48)


def follow(melody, *flags):
    """The notes that come out, and what is said."""
    Path("song").write_bytes(melody if isinstance(melody, bytes) else melody.encode())
    said = pitchwell("tune", "take.wav", "-o", "out.wav", "--retune", 0, "--melody", "song", *flags).stderr
    return phrase_notes(samples("out.wav")), said


@pytest.mark.parametrize("mode", [[], ["--mode", "live"]])
def test_the_track_that_is_sung_is_chosen_and_named(mode):
    notes, said = follow(band(), *mode)
    assert notes == approx(TUNE, abs=0.03)
    assert said.count("\n") == 1 and 'follows track 3 "Vocal"' in said and "Bass" in said


def test_the_channel_that_is_sung_is_chosen_in_a_wrapped_karaoke_file():
    beats = (f"00ff05026c61 0090{note:02x}60 00914860 3080{note:02x}00 00814800" for note in TUNE)
    notes, said = follow(riff([(b"data", midi_file(TEMPO + "".join(beats), kind=0, division=48))], b"RMID"))
    assert notes == approx(TUNE, abs=0.03) and "follows track 1 (channel 1)" in said


@pytest.mark.parametrize(
    "flags, wanted",
    [
        (["--melody-track", "vocal"], TUNE),
        (["--melody-track", "backing"], [67, 67, 70, 66]),
        (["--melody-track", 4], [67, 67, 70, 66]),
        (["--melody-channel", 5], [67, 67, 70, 66]),
        (["--melody-track", "all"], [67, 67, 70, 66]),
        (["--melody-track", "2,3"], TUNE),
        (["--melody-track", "bass", "--melody-octave", 1, "--melody-transpose", "2st"], [59, 55, 57, 52]),
        (["--melody-track", 3, "--melody-offset", "-600ms"], [60, 65, 62, 62]),
    ],
)
def test_flags_choose_and_move_a_track(flags, wanted):
    assert follow(band(), *flags)[0] == approx(wanted, abs=0.03)


def test_the_tracks_are_listed():
    Path("song.mid").write_bytes(band())
    lines = pitchwell("melody", "song.mid", "take.wav").stdout.splitlines()
    assert lines[2] == 'track 3 "Vocal" (channel 4): 4 notes, A3 to F4, from 0.00 to 2.40 s'
    assert len(lines) == 8 and "matches 8" in lines[3]
    words = ["tune", "take.wav", "-o", "out.wav", "--melody", "song.mid", "--melody-track"]
    assert_refused([*words, "flute"], "song.mid: ", '"flute"', 'track 2 "Bass"')
    assert_refused([*words, 9], "track 9", 'track 2 "Bass"')


def test_the_offset_and_the_key_are_found_when_asked():
    tune = np.array([*TUNE, 55, 59, 64, 57, 53, 60])
    write_wav("take.wav", sing_melody(tune + 0.3))
    song = band(notes=tune + 7, rest_beats=8)
    assert "--melody-fit" in follow(song)[1]
    notes, said = follow(song, "--melody-fit")
    assert notes == approx(TUNE, abs=0.03)
    assert "--melody-offset -4.8" in said and "--melody-transpose -7" in said and "warning" not in said


def test_another_octave_is_warned_of_and_can_be_left():
    song = "".join(f"{0.6 * index},{note + 12}\n" for index, note in enumerate(TUNE))
    notes, said = follow(song)
    assert notes == approx(np.array(TUNE) + 12, abs=0.03) and "--melody-octave auto" in said
    notes, said = follow(song, "--melody-octave", "auto")
    assert notes == approx(TUNE, abs=0.03) and "warning" not in said


def test_a_duet_is_followed_in_the_singers_part_and_octave():
    parts = [[2, 2, 7, 7], np.array(TUNE) - 48]
    rows = [[f": {6 * index} 6 {note} la" for index, note in enumerate(part)] for part in parts]
    notes, said = follow("\n".join(["#BPM:150", "#P2:Ann", "P1", *rows[0], "P2", *rows[1], "E"]))
    assert notes == approx(TUNE, abs=0.03) and '"Ann"' in said


@pytest.mark.parametrize(
    "song, warning", [("100,A3\n500,C4\n", "all past the take's"), ("0,A3\n600,C4\n900,E4\n", "2 of its 3")]
)
def test_a_melody_in_milliseconds_is_warned_of(song, warning):
    assert warning in follow(song)[1]


@pytest.mark.parametrize(
    "start, end, note, warning",
    [(800, 1600, 60, "past the take's end"), (0.1, 0.4, 72, "far from"), (0.54, 0.56, 60, "nothing is")],
)
def test_edits_for_another_take_are_warned_of(start, end, note, warning):
    edit = {"kind": "move", "note": note, "start": start, "end": end}
    Path("edits.json").write_text(json.dumps({"format": "pitchwell-edits", "version": 1, "edits": [edit]}))
    said = pitchwell("tune", "take.wav", "-o", "out.wav", "--edits", "edits.json").stderr
    assert "warning: edits.json: edit 1 lies" in said and warning in said
