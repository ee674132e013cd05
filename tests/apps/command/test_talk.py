"""`speech`, with real talkers: what they say keeps its pitch, and the singing after it is tuned."""

import json
from pathlib import Path

import numpy as np
import pytest
import soundfile
from scipy import signal

from tests.apps.command.support import MEANT, SUNG, phrase_notes, pitchwell, samples, tuned
from tests.support.pitch import pitch_track
from tests.support.singer import RATE, silence, sing_melody
from tests.support.wav import write_wav

HARD = ["--preset", "hard-tune", "--key", "Am"]
# A stream has to hear a few syllables before it can tell.
UNDECIDED_FRAMES = RATE


@pytest.fixture(params=["speech-female", "speech-male"])
def talk(request, shared):
    """What is said in both.wav, before the phrase is sung."""
    said, rate = soundfile.read(str(shared / "voices" / "difficult" / f"{request.param}.flac"))
    said = np.append(signal.resample_poly(said, RATE, rate), silence(0.5)).astype(np.float32)
    write_wav(Path("both.wav"), np.append(said, sing_melody(SUNG)))
    return said


def share_moved(talk, output):
    """Of the voiced moments, by over 10 cents."""
    _, before = pitch_track(talk[UNDECIDED_FRAMES:])
    _, after = pitch_track(output[UNDECIDED_FRAMES : len(talk)])
    voiced = np.isfinite(before) & np.isfinite(after)
    assert voiced.sum() > 50
    return np.mean(np.abs(after - before)[voiced] > 0.1)


@pytest.mark.parametrize("mode", ["", "--mode live", "--mode mixdown"])
def test_kept_talk_is_unmoved_and_the_singing_after_it_is_on_its_notes(talk, mode):
    assert share_moved(talk, tuned(*HARD, *mode.split(), take="both.wav")) > 0.5
    output = tuned(*HARD, *mode.split(), "--speech", "keep", take="both.wav")
    assert share_moved(talk, output) < 0.02
    assert phrase_notes(output[len(talk) :]) == pytest.approx(MEANT, abs=0.03)


def test_kept_talk_has_no_harmony(talk):
    third_alone = ["--voice1-interval", "third-up", "--voice1-gain", 0, "--lead-gain", -90]
    pitchwell("harmonize", "both.wav", "-o", "out.wav", *HARD, *third_alone, "--speech", "keep")
    voices = samples("out.wav")
    assert voices[UNDECIDED_FRAMES : len(talk)].std() < 0.03 * talk.std()
    assert phrase_notes(voices[len(talk) :]) == pytest.approx([60, 64, 67, 65], abs=0.03)


def test_an_edit_file_keeps_talk_as_the_flag_does(talk):
    document = {"format": "pitchwell-edits", "version": 1, "tune": True, "settings": {"speech": "keep"}}
    Path("edits.json").write_text(json.dumps(document))
    by_flag = tuned("--speech", "keep", take="both.wav")
    assert np.array_equal(tuned("--edits", "edits.json", take="both.wav"), by_flag)
    assert not np.array_equal(tuned(take="both.wav"), by_flag)


@pytest.mark.parametrize("given, written", [(None, None), ("tune", None), ("keep", "keep")])
def test_an_edit_file_names_speech_only_when_earlier_releases_could_not_render_it(given, written):
    before = {"format": "pitchwell-edits", "version": 1, "settings": {"speech": given} if given else {}}
    Path("edits.json").write_text(json.dumps(before))
    pitchwell("edit", "take.wav", "snap-up", "--start", 0, "--end", 0.5, "--edits", "edits.json")
    document = json.loads(Path("edits.json").read_text())
    assert len(document["edits"]) == 1
    assert document["settings"].get("speech") == written
