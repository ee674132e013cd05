"""Every sample file in ../shared/formats, as other programs wrote them."""

from pathlib import Path

import numpy as np
import soundfile
from pytest import approx

from tests.apps.command.support import assert_refused, phrase_notes, pitchwell, samples, tuned, wav_chunks
from tests.support.pitch import steady_note
from tests.support.singer import sing, sing_melody
from tests.support.wav import write_wav


def test_every_audio_file_keeps_its_form_or_is_refused_by_name(shared):
    files = sorted((shared / "formats" / "audio").glob("*/*.[wW][aA][vV]"))
    assert len(files) >= 18
    for path in files:
        if "5S-64bit" in path.name:
            assert_refused(["tune", path, "-o", "none.wav"], path.name, "64-bit integer WAV is not supported")
            continue
        assert np.array_equal(tuned("--amount", 0, take=path), samples(path)), path
        assert tuned(take=path).shape == samples(path).shape, path
        before, after = soundfile.info(str(path)), soundfile.info("out.wav")
        for member in ("format", "subtype", "endian", "samplerate"):
            assert getattr(after, member) == getattr(before, member), path


def test_field_recordings_keep_their_time_reference_and_notes(shared):
    for name in ("A101_3.WAV", "PT_A101_4.A1.wav", "izotoperx_cues_test.wav"):
        path = shared / "formats" / "audio" / "wavinfo" / name
        tuned(take=path)
        before, after = dict(wav_chunks(path)), dict(wav_chunks(Path("out.wav")))
        assert before.keys() & {b"bext", b"cue "}
        assert after.get(b"bext", b"")[:346] == before.get(b"bext", b"")[:346]
        for chunk in (b"iXML", b"cue "):
            assert after.get(chunk) == before.get(chunk)


def test_every_midi_file_is_a_melody(shared):
    write_wav("voice.wav", sing(62.3, 1.5, 8000), 8000)
    files = sorted((shared / "formats" / "midi").glob("*.mid"))
    assert len(files) >= 22
    for path in files:
        audio = tuned("--melody", path, take="voice.wav")
        notes = [steady_note(audio, 8000, time, time + 0.1) for time in (0.2, 0.7, 1.2)]
        if any(word in path.name for word in ("c-major", "non-midi", "running-status", "vlq", "smpte")):
            assert notes == approx([60, 62, 64], abs=0.05), path
        elif "empty" in path.name or "silence" in path.name:
            assert notes == approx([62] * 3, abs=0.05), path


def test_every_scala_file_loads(shared):
    folder = shared / "formats" / "scala"
    write_wav("voice.wav", sing_melody([60.1], rate=8000), 8000)
    scales, keymaps = sorted(folder.glob("*.scl")), sorted(folder.glob("*.kbm"))
    assert len(scales) + len(keymaps) >= 39
    for path in scales:
        # Every scale has its first degree on the root.
        assert phrase_notes(tuned("--scala-file", path, take="voice.wav"), 1, 8000) == approx(
            [60], abs=0.03
        ), path
    for path in keymaps:
        pitchwell("analyze", "voice.wav", "--scala-file", folder / "31edo.scl", "--keymap-file", path)
