import json
import re
from pathlib import Path

import numpy as np
import pytest
from pytest import approx

from tests.apps.command.support import MEANT, SUNG, assert_refused, phrase_notes, pitchwell, tuned
from tests.support.singer import hz_from_note, silence, sing, sing_melody
from tests.support.wav import write_wav


@pytest.mark.parametrize("detector", ["yin", "amdf", "peak"])
def test_the_csv_holds_the_sung_pitch_and_zero_in_rests(detector):
    pitchwell("analyze", "take.wav", "-o", "f0.csv", "--detector", detector)
    assert Path("f0.csv").read_text().startswith("time,hz,confidence\n0.000000,")
    times, hz, confidence = np.loadtxt("f0.csv", delimiter=",", skiprows=1).T
    assert np.diff(times) == approx(times[1], abs=2e-6) and times[-1] == approx(2.4, abs=0.01)
    for index, note in enumerate(SUNG):
        held = np.abs(times - 0.6 * index - 0.25) < 0.2
        assert hz[held] == approx(hz_from_note(note), rel=0.002)
        assert np.all(confidence[held] > 0.5)
        assert np.all(hz[np.abs(times - 0.6 * index - 0.55) < 0.01] == 0)


def test_amdf_settings_reach_the_detector():
    def table(*flags):
        return pitchwell("analyze", "take.wav", "-o", "-", "--detector", "amdf", *flags).stdout

    assert table("--amdf-block", 40) == table() != table("--amdf-block", 90)
    assert table("--amdf-block", "0.04s", "--amdf-peak-threshold", "25%") == table()


def test_json_and_standard_output_agree():
    result = pitchwell("analyze", "take.wav", "-o", "all.json", "-o", "-")
    found = json.loads(Path("all.json").read_text())
    rows = np.loadtxt(result.stdout.splitlines(), delimiter=",", skiprows=1)
    assert np.array_equal(rows.T, [found["time"], found["hz"], found["confidence"]])
    assert "In tune:" in result.stderr
    assert [note["name"] for note in found["notes"]] == ["A3", "C4", "E4", "D4"]
    assert [note["note"] + note["cents"] / 100 for note in found["notes"]] == approx(SUNG, abs=0.02)
    assert [note["start"] for note in found["notes"]] == approx([0, 0.6, 1.2, 1.8], abs=0.03)
    assert found["tuning"]["centre_cents"] == approx(30, abs=1)


def test_the_midi_file_makes_another_voice_sing_the_notes():
    pitchwell("analyze", "take.wav", "-o", "notes.mid")
    write_wav("drone.wav", sing(61, 2.4))
    audio = tuned("--melody", "notes.mid", take="drone.wav")
    assert phrase_notes(audio) == approx(MEANT, abs=0.03)


def test_the_summary_says_how_in_tune_a_take_is():
    def share(*words):
        return int(re.search(r"In tune: +(\d+)%", pitchwell("analyze", *words).stdout)[1])

    tuned()
    assert share("take.wav") < 5
    assert share("out.wav") > 95
    assert share("out.wav", "--notes", "A C") == approx(50, abs=3)


def test_the_key_and_reference_of_a_voice():
    sharp = 12 * np.log2(446 / 440)
    notes = np.array([55, 59, 62, 60, 57, 54, 55, 64, 62, 59, 57, 55, 55]) + sharp
    write_wav("song.wav", sing_melody(notes, 0.3, 0.05, 16000), 16000)
    assert re.search(r"Key: +G major\nReference: +44[56]\.\d Hz", pitchwell("key", "song.wav").stdout)


def test_the_key_of_a_backing_track():
    chords = [(45, 57, 60, 64), (50, 57, 62, 65), (40, 56, 59, 64), (45, 57, 60, 64)]
    track = np.concatenate([sum(sing(note, 1, 16000, peak=0.2) for note in chord) for chord in chords])
    write_wav("band.wav", track, 16000)
    found = json.loads(pitchwell("key", "band.wav", "--json").stdout)
    assert found["name"] == "A minor" != found["runner_up"]
    assert found["reference_hz"] == approx(440, abs=1)


def test_silence_has_an_analysis_but_no_key():
    write_wav("quiet.wav", silence(0.5))
    result = pitchwell("analyze", "quiet.wav", "--format", "json")
    found = json.loads(result.stdout)
    assert (
        "no pitch" in result.stderr
        and found["key"] is None
        and found["notes"] == []
        and max(found["hz"]) == 0
    )
    assert_refused(["key", "quiet.wav"], "quiet.wav: no pitch")
