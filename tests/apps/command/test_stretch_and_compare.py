import numpy as np
import pytest
from pytest import approx

from tests.apps.command.support import MEANT, phrase_notes, pitchwell, samples, tuned
from tests.support.pitch import steady_note
from tests.support.singer import RATE, sing
from tests.support.wav import write_wav


@pytest.mark.parametrize(
    "flags, factor, note",
    [
        (["--factor", 0.25], 0.25, 60.3),
        (["--factor", 4], 4, 60.3),
        (["--duration", "0:00.9"], 1.5, 60.3),
        (["--factor", 0.5, "--resample"], 0.5, 72.3),
        (["--factor", 1.337, "--resample"], 1.337, 60.3 - 12 * np.log2(1.337)),
    ],
)
def test_stretch_sets_the_length_and_the_pitch(flags, factor, note):
    write_wav("in.wav", np.outer(sing(60.3, 0.6), [1, -0.5]))
    pitchwell("stretch", "in.wav", "-o", "out.wav", *flags)
    audio = samples("out.wav")
    assert audio.shape == (round(0.6 * RATE * factor), 2)
    assert steady_note(audio) == approx(note, abs=0.02)
    assert audio[:, 1] == approx(-0.5 * audio[:, 0], abs=1e-3)


def test_resampling_is_in_time_and_does_not_alias():
    def tone(hz, frames):
        return 0.4 * np.sin(2 * np.pi * hz * np.arange(frames) / RATE)

    write_wav("in.wav", tone(1000, 20000) + tone(15000, 20000))
    pitchwell("stretch", "in.wav", "-o", "out.wav", "--factor", 0.5, "--resample")
    assert np.abs(samples("out.wav") - tone(2000, 10000))[1000:-1000].max() < 1e-4


@pytest.mark.parametrize("mode", [[], ["--mode", "live"]])
def test_compare_holds_the_take_the_tone_and_the_result(mode, phrase):
    pitchwell("compare", "take.wav", "-o", "all.wav", "--retune", 0, *mode)
    edges = np.cumsum([len(phrase), RATE // 2] * 2)
    original, first_pause, tone, second_pause, result = np.split(samples("all.wav"), edges)
    assert np.array_equal(original, samples("take.wav"))
    assert np.array_equal(result, tuned(*mode))
    assert not first_pause.any() and not second_pause.any()
    assert phrase_notes(tone) == approx(MEANT, abs=0.02)
    assert np.std(tone) == approx(np.std(original), rel=0.2)
    # No step is steeper than a sine on the highest note makes, so it neither clicks nor has overtones.
    assert np.abs(np.diff(tone)).max() < 1.1 * np.abs(tone).max() * 2 * np.pi * 330 / RATE
