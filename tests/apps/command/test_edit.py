import json
import re
import shlex
from pathlib import Path

import numpy as np
import pytest
from pytest import approx

from tests.apps.command.support import (
    SUNG,
    assert_refused,
    midi_file,
    phrase_notes,
    pitchwell,
    samples,
    tuned,
)
from tests.support.pitch import pitch_track, steady_note
from tests.support.singer import RATE, sing, sing_melody
from tests.support.wav import write_wav

EDIT_FILE = Path("take.wav.pitchwell.json")
SECOND_NOTE = ["--start", 0.6, "--end", "0:01.1"]


def edited(*words, take="take.wav"):
    pitchwell("edit", take, *words, "-o", "out.wav")
    return samples("out.wav")


def swing_cents(audio, start, end):
    _, notes = pitch_track(audio[round(start * RATE) : round(end * RATE)], window_seconds=0.02)
    return 100 * np.sqrt(2) * np.std(notes)


@pytest.mark.parametrize(
    "words, note",
    [
        (["quantize"], 60),
        (["quantize", "--key", "E major", "--median", 11], 59),
        (["quantize", "--notes", "Bb"], 58),
        (["snap-up"], 60),
        (["snap", "down"], 59),
        (["snap-down", "--key", "F"], 58),
        (["move", "--note", "D4"], 62),
        (["move", "--note", "220Hz", "--gradient", 100], 57),
        (["draw", "--points", "0.6=A3, 1.1=61"], 59),
    ],
)
def test_an_edit_changes_its_span_alone(words, note, take):
    original = take.read_bytes()
    audio = edited(*words, *SECOND_NOTE)
    assert steady_note(audio, RATE, 0.8, 0.9) == approx(note, abs=0.05)
    changed = np.flatnonzero(audio != samples(take)) / RATE
    assert 0.6 <= changed[0] and changed[-1] < 1.1
    assert take.read_bytes() == original


@pytest.mark.parametrize("kind, ratio", [("compress", 0.25), ("expand", 2)])
def test_a_ratio_scales_the_vibrato(kind, ratio):
    write_wav("wavy.wav", sing(60.2, 1.2, vibrato_cents=40, vibrato_hz=5))
    assert swing_cents(edited(kind, "--ratio", ratio, take="wavy.wav"), 0.2, 1.02) == approx(
        40 * ratio, rel=0.15
    )


def test_vibrato_has_its_depth():
    audio = edited("vibrato", "--depth", 80, "--rate", 5, "--gradient", 10, *SECOND_NOTE)
    assert swing_cents(audio, 0.64, 1.06) == approx(80, rel=0.1)


def test_delete_leaves_a_span_untuned_and_join_tunes_it_again():
    pitchwell("edit", "take.wav", "delete", "--start", 0.72, "--end", 0.98)
    assert phrase_notes(tuned("--edits", EDIT_FILE)) == approx([57, SUNG[1], 64, 62], abs=0.03)
    pitchwell("edit", "take.wav", "join", "--start", 0.65, "--end", 1.05)
    assert phrase_notes(tuned("--edits", EDIT_FILE)) == approx([57, 60, 64, 62], abs=0.03)


def test_edits_add_up_and_can_be_taken_back():
    pitchwell("edit", "take.wav", "move", "--note", 55, "--end", 0.5)
    pitchwell("edit", "take.wav", "snap-down", *SECOND_NOTE)
    assert phrase_notes(edited("quantize", "--start", 1.8)) == approx([55, 59, SUNG[2], 62], abs=0.03)
    assert phrase_notes(edited("--remove", 1)) == approx([SUNG[0], 59, SUNG[2], 62], abs=0.03)
    assert phrase_notes(edited("--undo")) == approx([SUNG[0], 59, *SUNG[2:]], abs=0.03)
    assert np.array_equal(edited("--clear"), samples("take.wav"))
    assert_refused(["edit", "take.wav", "--undo"], "no edit to remove")


def listed_notes(take="take.wav"):
    """When each is heard, from and to."""
    rows = pitchwell("edit", take, "--list-notes").stdout.splitlines()
    return np.array([re.findall(r"([\d.]+) to ([\d.]+)", row)[-1] for row in rows], dtype=float)


def test_half_a_note_gets_its_own_pitch_and_level(take):
    pitchwell("edit", "take.wav", "split", "--at", 0.85)
    audio = edited("note", "--at", 1, "--centre", "D4", "--gain", -6)
    halves = [steady_note(audio, RATE, start, start + 0.1) for start in (0.7, 0.93)]
    assert halves == approx([SUNG[1], 62], abs=0.03)
    part = slice(round(0.92 * RATE), round(1.05 * RATE))
    assert 20 * np.log10(np.std(audio[part]) / np.std(samples(take)[part])) == approx(-6, abs=0.5)
    assert "D4 +0, gain -6" in pitchwell("edit", "take.wav", "--list-notes").stdout
    assert json.loads(EDIT_FILE.read_text())["settings"]["gain"] == 0


def test_a_note_is_moved_stretched_and_put_on_a_grid(take):
    audio = edited("retime", "--at", 0.8, "--by", "40ms")
    note = slice(round(0.6 * RATE), round(1.1 * RATE))
    assert np.array_equal(audio[round(0.04 * RATE) :][note], samples(take)[note])
    audio = edited("retime", "--at", 1.4, "--new-end", 1.5)
    assert steady_note(audio, RATE, 1.25, 1.45) == approx(SUNG[2], abs=0.01)
    assert not audio[round(1.52 * RATE) : round(1.78 * RATE)].any()
    Path("song.mid").write_bytes(midi_file("00ff5103" + "08d9a0"))
    grid = ["--tempo", "song.mid", "--division", 4, "--first-bar", 0.1]
    pitchwell("edit", "take.wav", "grid", *grid, "--start", 0.5)
    assert listed_notes()[1:, 0] == approx([0.68, 1.26, 1.84], abs=0.001)
    assert "not room" in pitchwell("edit", "take.wav", "retime", "--at", 2, "--by", 5).stderr


@pytest.mark.parametrize(
    "words, cause",
    [
        (["split", "--at", 0.55], "no note"),
        (["merge", "--start", 0.6, "--end", 1], "not two notes"),
        (["boundary", "--at", 0.8, "--to", 0.9], "no two notes meet"),
        (["note", "--gain", 3], "needs --at"),
        (["note", "--at", 0.55, "--gain", 3], "no note is sung"),
        (["retime", "--at", 0.8], "needs either"),
        (["grid"], "needs --tempo"),
        (["warp", "--times", "1=1.2 1.1=1.15"], "after the one before"),
        (["move", "--note", 60, "--drift", 0], "does not take --drift"),
    ],
)
def test_an_edit_that_can_do_nothing_is_refused(words, cause):
    assert_refused(["edit", "take.wav", *words], cause, status=2)


def test_a_double_follows_the_lead_as_edited(take):
    write_wav("double.wav", np.roll(sing_melody(np.add(SUNG, 3)), round(0.06 * RATE)))
    pitchwell("edit", "take.wav", "note", "--at", 1.4, "--centre", 65)
    result = pitchwell("align", "double.wav", "--to", take, "--pitch", "-o", "tight.wav")
    assert "with its edits" in result.stderr
    assert phrase_notes(samples("tight.wav")) == approx([SUNG[0], SUNG[1], 65, SUNG[3]], abs=0.03)
    assert listed_notes("double.wav")[1:3] == approx(listed_notes()[1:3], abs=0.012)
    pitchwell("edit", "double.wav", "-o", "again.wav")
    assert Path("again.wav").read_bytes() == Path("tight.wav").read_bytes()
    assert_refused(["align", "double.wav", "--to", take, "-o", take], "never overwritten")
    write_wav("silent.wav", np.zeros(RATE))
    assert_refused(["align", "double.wav", "--to", "silent.wav"], "nothing is sung in the lead")


def test_the_listing_can_be_typed_again():
    pitchwell("edit", "take.wav", "draw", "--points", "0.6=A3 1.1=61.5")
    pitchwell("edit", "take.wav", "quantize", "--key", "f# minor", "--median", 5)
    pitchwell("edit", "take.wav", "split", "--at", 0.25)
    pitchwell("edit", "take.wav", "boundary", "--at", 0.25, "--to", 0.2)
    pitchwell("edit", "take.wav", "note", "--at", 0.1, "--centre", "B3", "--gain", "-3dB", "--drift", "50%")
    pitchwell("edit", "take.wav", "merge", "--end", 0.5)
    pitchwell("edit", "take.wav", "retime", "--at", 1.4, "--by", "-30ms")
    for row in pitchwell("edit", "take.wav").stdout.splitlines():
        pitchwell("edit", "take.wav", "--edits", "again.json", *shlex.split(row)[1:])
    assert Path("again.json").read_text() == EDIT_FILE.read_text()


def test_tune_renders_an_edit_file_as_edit_does():
    edited("move", "--note", 59, *SECOND_NOTE)
    assert pitchwell("tune", "take.wav", "--edits", EDIT_FILE, "-o", "same.wav").stderr == ""
    assert Path("same.wav").read_bytes() == Path("out.wav").read_bytes()
    assert "is not applied" in pitchwell("tune", "take.wav", "-o", "plain.wav").stderr


def test_a_damaged_edit_file_is_left_for_its_owner():
    EDIT_FILE.write_text('{"version": 1, "edits": [oops')
    assert_refused(["edit", "take.wav", "quantize"], EDIT_FILE.name)
    assert EDIT_FILE.read_text().endswith("oops")
