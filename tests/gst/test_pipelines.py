"""The audio elements in real gst-launch pipelines."""

import numpy as np
import pytest

from tests.gst.launch import READ, WRITE, launch, tune
from tests.support import paths
from tests.support.pitch import cents_off, pitch_track, steady_note
from tests.support.processes import host_environment, run
from tests.support.singer import RATE, sing
from tests.support.wav import read_wav, write_wav


@pytest.mark.parametrize(
    "mode, rate, subtype",
    [("live", 8000, "PCM_16"), ("studio", 44100, "PCM_16"), ("vocoder", 192000, "FLOAT")],
)
def test_tunes_a_voice_on_one_side_and_keeps_the_length(tmp_path, mode, rate, subtype):
    voice = sing(57.7, 0.6, rate)
    output = tune(np.stack([0 * voice, voice], axis=1), f"mode={mode} key=A:min", tmp_path, rate, subtype)
    assert output.shape == (len(voice), 2)
    assert abs(cents_off(output, 57, rate)) < 3
    assert not output[:, 0].any()


@pytest.mark.parametrize("align", ["true", "false"])
def test_tunes_a_live_source(tmp_path, align):
    launch(
        "audiotestsrc is-live=true wave=saw freq=224 volume=0.3 samplesperbuffer=240 num-buffers=100"
        f" ! audio/x-raw,rate=48000 ! pitchwell align={align} ! wavenc ! filesink location=out.wav sync=true",
        tmp_path,
    )
    output, _ = read_wav(tmp_path / "out.wav")
    assert len(output) == 24000
    assert abs(cents_off(output, 57)) < 3


@pytest.mark.parametrize(
    "setting, words",
    [
        ("key=Q:min", ['"Q:min"', "A:min"]),
        ("'notes=C X'", ['"X"']),
        ("scala-file=missing.scl", ["missing.scl", "No such file"]),
        ("scala-file=bad.scl", ["bad.scl", "4", "nonsense"]),
        ("keymap-file=.", ["Is a directory"]),
        ("@preset=natural key=Q:min", ['"Q:min"']),
        ("@preset=unheard-of", ["unheard-of"]),
        ("mode=loud", ["loud"]),
    ],
)
def test_bad_text_is_an_error_that_names_it(tmp_path, monkeypatch, setting, words):
    monkeypatch.setenv("LC_ALL", "C")
    (tmp_path / "bad.scl").write_text("Broken\n2\n100.\nnonsense\n")
    result = launch(f"audiotestsrc num-buffers=1 ! pitchwell {setting} ! fakesink", tmp_path, check=False)
    assert result.returncode > 0
    for word in words:
        assert word in result.stderr


def test_a_shared_scala_file_moves_the_notes(tmp_path, shared):
    output = tune(sing(60.45, 0.5), f"'scala-file={shared}/formats/scala/31edo.scl'", tmp_path)
    assert abs(cents_off(output, 60 + 12 / 31)) < 2


@pytest.mark.parametrize("name, cents_left", [("natural", 50), ("pop", 28)])
def test_a_preset_centres_a_note_and_leaves_its_share_of_vibrato(tmp_path, name, cents_left):
    _, notes = pitch_track(tune(sing(56.7, 2, vibrato_cents=50, vibrato_hz=5), f"@preset={name}", tmp_path))
    settled = notes[80:180]
    assert abs(100 * (settled.mean() - 57)) < 6
    assert 100 * np.sqrt(2) * settled.std() == pytest.approx(cents_left, rel=0.15)


@pytest.mark.parametrize(
    "name, note",
    [
        ("hard-tune", 57),
        ("rap", 57),
        ("live-monitor", 57.06),
        ("stream-voice", 57),
        ("deep-voice", 52.3),
        ("high-voice", 62.3),
        ("drone", 55),
    ],
)
def test_each_other_preset_gives_its_pitch(tmp_path, name, note):
    output = tune(sing(57.3, 1), f"@preset={name}", tmp_path)
    assert steady_note(output, RATE, 0.7, 0.95) == pytest.approx(note, abs=0.04)


def test_the_audio_plugin_exports_its_entry_points_alone_and_loads_no_graphics():
    plugin = paths.BUILD / "gst" / "libgstpitchwell.so"
    symbols = run(["nm", "--dynamic", "--defined-only", "--format=just-symbols", plugin]).stdout.split()
    assert sorted(symbols) == ["gst_plugin_pitchwell_get_desc", "gst_plugin_pitchwell_register"]
    assert "NODELETE" in run(["readelf", "--dynamic", plugin]).stdout
    libraries = run(["ldd", plugin]).stdout
    assert "libgstaudio" in libraries
    assert not any(name in libraries for name in ("cairo", "X11", "gtk", "libgstvideo"))


def test_a_short_soak_passes():
    # It weighs its own heap. LeakSanitizer would report a table that GLib drops on purpose.
    soak = paths.BUILD / "tests" / "gst" / "gstreamer-soak"
    report = run([soak, 0.005, 60], env=host_environment()).stdout
    assert report.count("every timestamp exact") == 4
    assert "in tune and on time after each" in report


def test_detect_passes_a_file_through_unchanged(tmp_path):
    voice = sing(57.3, 0.5)
    write_wav(tmp_path / "in.wav", voice)
    launch(f"{READ} ! pitchwelldetect ! {WRITE}", tmp_path)
    assert np.array_equal(read_wav(tmp_path / "out.wav")[0], voice)
