"""`pitchwell harmonize`."""

import os
from pathlib import Path

import numpy as np
import pytest
import soundfile

from tests.apps.command.support import MEANT, assert_refused, midi_file, phrase_notes, pitchwell, samples
from tests.support.pitch import steady_note
from tests.support.singer import sing, sing_melody
from tests.support.wav import write_wav

ALONE = ["--lead-gain", -90, "--retune", 0]


def harmonized(*flags, take="take.wav"):
    pitchwell("harmonize", take, "-o", "out.wav", *flags)
    return samples("out.wav")


def test_the_stems_are_in_tune_and_add_up_to_the_mix():
    flags = ["--key", "Am", "--preset", "triad", "--preset", "hard-tune", "--spread", 0]
    mix = harmonized(*flags)
    assert mix.shape == (len(samples("take.wav")), 2)
    pitchwell("harmonize", "take.wav", "-o", "parts/", "--stems", *flags)
    wanted = {"lead": MEANT, "voice1": [60, 64, 67, 65], "voice2": [64, 67, 71, 69]}
    assert sorted(os.listdir("parts")) == [f"take-{name}.wav" for name in wanted]
    stems = [samples(f"parts/take-{name}.wav") for name in wanted]
    for stem, notes in zip(stems, wanted.values()):
        assert phrase_notes(stem) == pytest.approx(notes, abs=0.03)
    assert np.abs(sum(stems) - mix).max() < 1e-6


def test_with_no_voices_it_says_so_and_gives_what_tune_does():
    assert "no voice is on" in pitchwell("harmonize", "take.wav", "-o", "out.wav", "--mode", "live").stderr
    pitchwell("tune", "take.wav", "-o", "tuned.wav", "--mode", "live")
    assert (samples("out.wav") == samples("tuned.wav")[:, None]).all()


def test_a_mode_that_a_preset_names_does_not_count():
    flags = ["--preset", "live-monitor", "--preset", "thirds"]
    unasked = harmonized(*flags)
    assert (unasked == harmonized(*flags, "--mode", "mixdown")).all()
    assert (unasked != harmonized(*flags, "--mode", "live")).any()


def test_the_key_is_found_before_the_first_note_is_harmonized():
    write_wav(Path("scale.wav"), sing_melody([57, 59, 60, 62, 64, 65, 67, 69, 64, 60, 57]))
    output = harmonized("--key", "auto", "--voice1-interval", "third-up", *ALONE, take="scale.wav")
    assert phrase_notes(output, 3) == pytest.approx([60, 62, 64], abs=0.03)


def test_a_voice_sings_the_keys_of_a_midi_file():
    # F4 from the start and G4 from 1.125 s, beside a drum and another track.
    Path("song.mid").write_bytes(midi_file("00904160 00993a60 8838904100 00904360", "00903060"))
    flags = ["--voice1-interval", "midi", "--midi-file", "song.mid", *ALONE]
    assert phrase_notes(harmonized(*flags)) == pytest.approx([65, 65, 67, 67], abs=0.03)
    assert phrase_notes(harmonized(*flags, "--midi-track", 2)) == pytest.approx([48] * 4, abs=0.03)
    assert_refused(["harmonize", "take.wav", "-o", "x.wav", *flags, "--midi-track", 3], "song.mid", "track 3")


def test_a_rate_beyond_the_core_is_kept():
    write_wav(Path("slow.wav"), sing(57.3, 0.5, rate=6000), rate=6000)
    output = harmonized("--voice1-interval", "fifth-up", *ALONE, take="slow.wav")
    assert (soundfile.info("out.wav").samplerate, len(output)) == (6000, 3000)
    assert steady_note(output, 6000) == pytest.approx(64, abs=0.05)


@pytest.mark.parametrize(
    "flags, mention",
    [
        ("-o out.wav --voice1-interval third", "third-up"),
        ("-o out.wav --voice2-pan 2", "-1 to 1"),
        ("-o out.wav --preset barbershop", "choir"),
        ("-o out.wav --voice1-interval midi", "--midi-file"),
        ("-o out.wav --stems --lead-gain -90", "nothing to write"),
        ("-o - --stems --preset thirds", "standard output"),
    ],
)
def test_bad_flags_are_refused(flags, mention):
    assert_refused(["harmonize", "take.wav", *flags.split()], mention, status=2)


def test_no_stem_replaces_a_take(take):
    take.rename("song-voice1.wav")
    words = ["harmonize", "song-voice1.wav", "-o", "song.wav", "--stems", "--preset", "thirds"]
    assert_refused(words, "song-voice1.wav")
