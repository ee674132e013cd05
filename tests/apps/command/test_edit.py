import shlex
from pathlib import Path

import numpy as np
import pytest
from pytest import approx

from tests.apps.command.support import SUNG, assert_refused, phrase_notes, pitchwell, samples, tuned
from tests.support.pitch import pitch_track, steady_note
from tests.support.singer import RATE, sing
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


def test_the_listing_can_be_typed_again():
    pitchwell("edit", "take.wav", "draw", "--points", "0.6=A3 1.1=61.5")
    pitchwell("edit", "take.wav", "quantize", "--key", "f# minor", "--median", 5)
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
