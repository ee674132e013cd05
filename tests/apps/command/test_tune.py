import os
import shutil
from pathlib import Path

import numpy as np
import pytest
from pytest import approx

from tests.apps.command.support import (
    MEANT,
    SUNG,
    assert_refused,
    midi_file,
    phrase_notes,
    pitchwell,
    samples,
    tuned,
)
from tests.support import paths
from tests.support.pitch import steady_note
from tests.support.processes import host_environment, run
from tests.support.singer import RATE, sing_contour, sing_melody
from tests.support.wav import write_wav


@pytest.mark.parametrize(
    "flags, notes",
    [
        ([], MEANT),
        (["--amount", 0.5], (np.array(SUNG) + MEANT) / 2),
        (["--transpose", -7], np.array(MEANT) - 7),
        (["--transpose=2,5"], np.array(MEANT) + 2.5),
        (["--key", "Db major"], [58, 60, 65, 61]),
        (["--root", "Db", "--key", "C"], [58, 60, 65, 61]),
        (["--skip-a", "--skip-c", "on", "--skip-e=off"], [58, 59, 64, 62]),
        (["--notes", "Bb F"], [58, 58, 65, 65]),
        (["--target", "C4"], [60] * 4),
        (["--reference", 446], np.array([57, 59, 64, 62]) + 12 * np.log2(446 / 440)),
        (["--enabled", "off"], SUNG),
        (["--transpose", 1, "--preset", "deep-voice", "--amount", 1, "--tolerance", 0], np.array(MEANT) + 1),
        (["--detector", "amdf"], MEANT),
        (["--key", "Des", "--reference", "440Hz", "--retune", "0ms", "--amount", "100%"], [58, 60, 65, 61]),
    ],
)
def test_flags_decide_the_notes(flags, notes):
    assert phrase_notes(tuned(*flags)) == approx(notes, abs=0.03)


@pytest.mark.parametrize("typed, name", [("B", "B major"), ("B-Dur", "Bb major"), ("AM", "A minor")])
def test_a_typed_key_is_said_back(typed, name):
    assert name in pitchwell("tune", "take.wav", "-o", "out.wav", "--key", typed).stderr
    assert name in pitchwell("edit", "take.wav", "quantize", "--key", typed).stderr


def test_a_preset_is_its_settings():
    assert np.array_equal(tuned("--preset", "hard-tune"), tuned())
    assert np.all(phrase_notes(tuned("--preset", "deep-voice")) < np.array(MEANT) - 1)


@pytest.mark.parametrize("mode", ["live", "studio", "vocoder", "mixdown"])
def test_a_mode_tunes_with_the_timing_of_the_take(mode, take):
    audio = tuned("--mode", mode, "--notes", "A C D F")
    assert phrase_notes(audio) == approx([57, 60, 65, 62], abs=0.05)
    assert not np.array_equal(audio, tuned("--notes", "A C D F"))
    assert tuned("--mode", mode, "--amount", 0) == approx(samples(take), abs=1e-4)


@pytest.mark.parametrize("mode", ["live", "studio", "vocoder", "mixdown"])
def test_a_mode_gives_the_samples_of_the_element(mode, phrase):
    if not (paths.BUILD / "gst" / "libgstpitchwell.so").exists():
        pytest.skip("needs the GStreamer element")
    write_wav("float.wav", phrase)
    pipeline = f"filesrc location=float.wav ! wavparse ! pitchwell mode={mode} key=Am retune=0 transpose=2"
    run(["gst-launch-1.0", *pipeline.split(), "!", "filesink", "location=raw"], env=host_environment())
    audio = tuned("--mode", mode, "--key", "Am", "--transpose", 2, take="float.wav")
    assert np.array_equal(audio, np.fromfile("raw", np.float32))


def test_the_median_filter_removes_a_blip():
    write_wav("blip.wav", sing_contour(np.repeat([60.2, 61, 60.2], [24000, 7200, 24000])))
    assert steady_note(tuned(take="blip.wav"), RATE, 0.54, 0.61) == approx(61, abs=0.05)
    assert steady_note(tuned("--median", 41, take="blip.wav"), RATE, 0.54, 0.61) == approx(60, abs=0.05)


@pytest.mark.parametrize("mode", [[], ["--mode", "studio"]])
def test_a_scala_file_is_the_scale(mode):
    Path("five.scl").write_text(
        "! five\nFive equal steps\n5\n240.\n480.\n720.\n960.\n2/1\n", encoding="utf-16"
    )
    assert phrase_notes(tuned("--scala-file", "five.scl", *mode)) == approx([57.6, 60, 64.8, 62.4], abs=0.03)


def test_a_keymap_sets_the_frequency():
    Path("high.kbm").write_text("0\n0\n127\n60\n69\n443\n0\n")
    wanted = np.array(MEANT) + 12 * np.log2(443 / 440)
    assert phrase_notes(tuned("--keymap-file", "high.kbm")) == approx(wanted, abs=0.03)


def test_key_auto_pulls_a_stray_note_into_the_key():
    notes = [62, 66, 69, 67, 64, 61, 62, 69, 65.35, 71, 69, 66, 64, 62, 62]
    write_wav("song.wav", sing_melody(notes, rate=16000), 16000)
    result = pitchwell("tune", "song.wav", "-o", "out.wav", "--key", "auto", "--retune", 0)
    assert "D major" in result.stderr
    assert phrase_notes(samples("out.wav"), 9, 16000)[8] == approx(66, abs=0.03)


@pytest.mark.parametrize("mode", [[], ["--mode", "live"]])
def test_a_spreadsheet_melody_gives_the_targets(mode):
    Path("melody.csv").write_text(
        "Time;Note\r\n0;G3\r\n0,55;B3\r\n1,15;0\r\n1,75;63,5\r\n", encoding="utf-8-sig"
    )
    assert phrase_notes(tuned("--melody", "melody.csv", *mode)) == approx([55, 59, 64, 63.5], abs=0.03)


# At 0.6 s a beat and 96 ticks a beat: one note a beat, with running status and a chord on the third.
TEMPO = "00ff51030927c0"
LEAD = "00903760 603700 003b60 603b00 003c60 004160 603c00 004100"
# A bend range of 4 semitones, the wheel a quarter of the way down, and then D4.
BENT = "00b16500 006400 000604 00e10030 8220913e60 60813e00"
DRUMS = "10992460 8300892400"


@pytest.mark.parametrize(
    "kind, tracks, flags, notes",
    [
        (1, [TEMPO, LEAD, BENT, DRUMS], [], [55, 59, 65, 61]),
        (1, [TEMPO, LEAD, BENT], ["--melody-track", 3], [57, 60, 64, 61]),
        (1, [TEMPO, LEAD, "00e00060"], [], [56, 60, 66, 62]),
        (1, [TEMPO, LEAD], ["--melody-track", 1], MEANT),
        (2, [TEMPO + LEAD, TEMPO + "00903f60 603f00"], [], [55, 59, 65, 63]),
    ],
)
def test_a_midi_melody_gives_the_targets(kind, tracks, flags, notes):
    Path("song.mid").write_bytes(midi_file(*tracks, kind=kind, division=96))
    assert phrase_notes(tuned("--melody", "song.mid", *flags)) == approx(notes, abs=0.03)


def test_midi_timecode_is_read():
    # 25 frames of 4 ticks: 10 ms a tick.
    Path("song.mid").write_bytes(midi_file("3c903b60 3c3b00", division=0xE704))
    assert phrase_notes(tuned("--melody", "song.mid")) == approx([57, 59, 64, 62], abs=0.03)


@pytest.mark.parametrize("gain", [-20, 20])
def test_normalize_sets_the_peak_without_clipping(gain):
    result = pitchwell("tune", "take.wav", "-o", "out.wav", "--normalize", "--gain", gain)
    assert result.stderr == ""
    assert 20 * np.log10(np.abs(samples("out.wav")).max()) == approx(-1, abs=0.001)
    assert phrase_notes(samples("out.wav")) == approx(MEANT, abs=0.03)


def test_a_take_without_pitch_is_copied_with_a_warning():
    write_wav("hiss.wav", np.random.default_rng(1).uniform(-0.1, 0.1, RATE), subtype="PCM_16")
    result = pitchwell("tune", "hiss.wav", "-o", "out.wav")
    assert "warning: hiss.wav: no pitch" in result.stderr
    assert np.array_equal(samples("out.wav"), samples("hiss.wav"))


def test_a_folder_is_tuned_past_its_bad_file(take, phrase):
    os.makedirs("takes/verse")
    shutil.copy(take, "takes/[a] one.WAV")
    write_wav("takes/verse/two.flac", phrase, subtype="PCM_16")
    Path("takes/bad.wav").write_bytes(take.read_bytes()[:30])
    Path("takes/lyrics.txt").write_text("la")
    # The second run must not take the results of the first for takes.
    for _ in range(2):
        result = pitchwell("tune", "takes", "-o", "takes/tuned", "-j", 3, "--retune", 0, check=False)
        assert result.returncode == 1
        assert result.stderr.count("\n") == 1 and "takes/bad.wav: damaged" in result.stderr
    made = sorted(str(path) for path in Path("takes/tuned").rglob("*.*"))
    assert made == ["takes/tuned/[a] one.WAV", "takes/tuned/verse/two.flac"]
    assert np.array_equal(samples(made[0]), tuned())
    assert phrase_notes(samples(made[1])) == approx(MEANT, abs=0.03)


def test_two_takes_never_share_an_output(phrase):
    write_wav("take.aiff", phrase / 2, subtype="PCM_16")
    result = pitchwell("tune", "take.wav", "take.aiff", "-o", "out", "--format", "flac", check=False)
    assert result.returncode == 1 and "take.aiff: left out" in result.stderr
    assert np.abs(samples("out/take.flac")).max() > 0.3


def test_one_take_never_replaces_another(phrase, take):
    write_wav("take.flac", phrase, subtype="PCM_16")
    before = take.read_bytes()
    result = pitchwell("tune", "take.flac", "take.wav", "-o", ".", "--format", "wav", check=False)
    assert result.returncode == 1
    assert take.read_bytes() == before


def test_several_takes_need_a_folder():
    assert_refused(["tune", "take.wav", "take.wav", "-o", "out.wav"], "folder", status=2)
