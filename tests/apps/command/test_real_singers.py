"""Unobtrusive correction on real singers, none of whom the note model was fitted on."""

import json

import numpy as np
import pytest
import soundfile

from tests.apps.command.support import pitchwell, samples
from tests.support.pitch import pitch_track
from tests.support.wav import write_wav

SECONDS = 20


def marked_pitches(audio, rate, marks):
    """For each marked note, its pitch every 10 ms; NaN where that is unvoiced or an octave off."""
    for onset, offset, marked, _ in marks:
        _, notes = pitch_track(audio[round(onset * rate) : round(offset * rate)], rate)
        yield np.where(np.abs(notes - marked) < 3, notes, np.nan)


@pytest.fixture(scope="module")
def singers(shared):
    found = []
    for path in sorted((shared / "notes" / "scored").glob("*.flac"))[::4]:
        audio, rate = soundfile.read(str(path))
        marks = np.genfromtxt(path.with_suffix(".csv"), delimiter=",", skip_header=1)
        marks = marks[(marks[:, 1] < SECONDS) & (marks[:, 1] - marks[:, 0] > 0.2)]
        found.append((audio[: SECONDS * rate], rate, marks, list(marked_pitches(audio, rate, marks))))
    return found


# Well below what is reached, since these are few notes; untouched, a quarter of them are centred.
# Without much look-ahead the correction has to arrive within the note, which alone bends it by half its size:
# about 0.13 is measured, where 0.12 could be met only by mending fewer notes.
@pytest.mark.parametrize(
    "flags, least_centred, most_bent",
    [
        ("--mode live", 0.65, 0.14),
        ("--mode studio", 0.75, 0.14),
        ("--mode mixdown", 0.83, 0.06),
        ("", 0.83, 0.06),
    ],
)
def test_natural_centres_amateurs_and_keeps_their_shape(singers, flags, least_centred, most_bent):
    rows = []
    for audio, rate, marks, sung in singers:
        write_wav("take.wav", audio, rate)
        pitchwell("tune", "take.wav", "-o", "out.wav", "--preset", "natural", *flags.split())
        for before, after in zip(sung, marked_pitches(samples("out.wav"), rate, marks)):
            both = np.isfinite(before + after)
            if both.sum() >= 10:
                rows.append((np.median(before[both]), np.median(after[both]), np.std((after - before)[both])))
    before, after, bent = np.array(rows).T
    was, now = np.abs(before - np.rint(before)), np.abs(after - np.rint(before))
    assert len(rows) > 80
    assert np.mean(now[was < 0.4] < 0.1) > least_centred
    assert np.mean((now > was + 0.1)[was < 0.4]) < 0.05
    assert np.mean(bent) < most_bent


def test_a_trained_singers_wide_vibrato_is_one_centred_note_a_step(shared):
    take = shared / "voices" / "f2_scales_vibrato_a.flac"
    pitchwell("tune", take, "-o", "out.wav", "--preset", "natural", "--key", "C")
    notes = json.loads(pitchwell("analyze", "out.wav", "--format", "json").stdout)["notes"]
    up = [60, 62, 64, 65, 67, 69, 71, 72]
    assert [note["note"] for note in notes] == [*up, 74, *reversed(up)]
    # Three cycles of a vibrato this wide give a centre to about ten cents, and it is measured twice: by a
    # median, which so few swings sway more than a mean. The top note reads 15, and the average is 4.1.
    assert max(abs(note["cents"]) for note in notes) < 18
    assert np.mean([abs(note["cents"]) for note in notes]) < 5
