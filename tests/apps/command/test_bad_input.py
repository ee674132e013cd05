import contextlib
import os
import resource
import signal
from pathlib import Path

import numpy as np
import pytest
import soundfile

from tests.apps.command.support import assert_refused, midi_file, pitchwell
from tests.support import paths
from tests.support.processes import wait_until
from tests.support.singer import RATE
from tests.support.wav import write_wav

# Each with the extension of its output.
WRITERS = [
    (["tune"], "wav"),
    (["analyze"], "csv"),
    (["stretch", "--factor", 2], "wav"),
    (["plot"], "png"),
    (["compare"], "wav"),
    (["edit", "quantize"], "wav"),
]
each_writer = pytest.mark.parametrize("words, extension", WRITERS, ids=[words[0] for words, _ in WRITERS])


def line(words, take, output):
    return [words[0], take, *words[1:], "-o", output]


@each_writer
def test_a_missing_take_is_named(words, extension):
    assert_refused(line(words, "gone.wav", "out." + extension), "gone.wav: no such file")


@pytest.mark.parametrize(
    "content, cause",
    [
        (b"", "is empty"),
        (b"These are the lyrics.\n" * 50, "not an audio file"),
        (np.random.default_rng(1).bytes(5000), "not an audio file"),
        (b"RIFF\x24\0\0\0WAVEfmt ", "damaged"),
    ],
    ids=["empty", "text", "noise", "header"],
)
def test_what_is_not_audio_is_named(content, cause):
    Path("bad.wav").write_bytes(content)
    assert_refused(["tune", "bad.wav", "-o", "out.wav"], "bad.wav: ", cause)


def test_other_things_that_are_no_take():
    write_wav("none.wav", np.zeros(0))
    write_wav("wide.wav", np.zeros((100, 9)))
    os.mkdir("folder")
    assert_refused(["key", "none.wav"], "none.wav: holds no audio")
    assert_refused(["key", "wide.wav"], "wide.wav: has 9 channels")
    assert_refused(["key", "folder"], "folder: is a folder")
    assert_refused(["tune", "folder", "-o", "out"], "folder: holds no recordings")
    assert_refused(["key", "-"], "standard input: is empty", input="")
    assert_refused(["key", "two\nlines.wav"], "two?lines.wav")


def test_a_damaged_ogg_header_is_refused():
    pitchwell("tune", "take.wav", "-o", "bad.ogg")
    with open("bad.ogg", "r+b") as file:
        file.seek(21)
        file.write(b"\x7f\x7f")
    assert_refused(["key", "bad.ogg"], "bad.ogg: ", "damaged")


def test_a_stream_that_outgrew_its_header_is_not_cut_short(take):
    header = take.read_bytes().split(b"data")[0]
    take.write_bytes(header + b"data\0\0\xff\x7f")
    # A hole, which takes no room.
    os.truncate(take, 5 << 30)
    assert_refused(["key", "take.wav"], "take.wav: is longer than its header")
    take.unlink()


@each_writer
def test_an_output_that_cannot_be_written_is_named(words, extension):
    assert_refused(line(words, "take.wav", "gone/out." + extension), "gone/out.", "no such file")
    assert_refused(line(words, "take.wav", "/dev/full"), "/dev/full: cannot write: no space left")


@pytest.mark.parametrize("extension", ["wav", "flac", "ogg", "opus", "mp3"])
def test_a_disk_that_fills_leaves_the_old_output(extension):
    output = Path("out." + extension)
    output.write_text("old")
    assert_refused(
        ["tune", "take.wav", "-o", output],
        f"{output}: cannot write: file too large",
        preexec_fn=lambda: resource.setrlimit(resource.RLIMIT_FSIZE, (8000, 8000)),
    )
    assert output.read_text() == "old"


def test_a_type_that_cannot_be_written_is_named(phrase):
    assert_refused(["tune", "take.wav", "-o", "out.m4a"], "out.m4a: cannot write this type", "flac")
    write_wav("three.wav", np.outer(phrase, [1, 1, 1]))
    assert_refused(["tune", "three.wav", "-o", "out.mp3"], "out.mp3: ", "3 channels")


@each_writer
@pytest.mark.parametrize("link", [os.symlink, os.link])
def test_the_take_is_never_overwritten(words, extension, link, take):
    before = take.read_bytes()
    link("take.wav", "alias." + extension)
    assert_refused(line(words, "take.wav", "alias." + extension), "never overwritten")
    assert take.read_bytes() == before


def test_no_other_way_leads_over_an_input(take):
    assert_refused(["tune", "take.wav", "-o", "./take.wav"], "never overwritten")
    assert_refused(["tune", "take.wav", "-o", "."], "never overwritten")
    assert_refused(["edit", "take.wav", "quantize", "--edits", "take.wav"], "never overwritten")
    with take.open("rb") as stream:
        assert_refused(["tune", "-", "-o", "take.wav"], "never overwritten", stdin=stream)
    Path("melody").write_text("0,60\n")
    assert_refused(["tune", "take.wav", "--melody", "melody", "-o", "melody"], "never overwritten")


def is_writing(child, folder):
    """Whether it holds a file in `folder` that has some audio in it."""
    with contextlib.suppress(FileNotFoundError):
        for entry in Path(f"/proc/{child.pid}/fd").iterdir():
            if os.readlink(entry).startswith(f"{folder}/") and entry.stat().st_size > 10000:
                return True
    return False


@pytest.mark.parametrize("how", [signal.SIGINT, signal.SIGTERM])
def test_an_interrupted_run_leaves_nothing(how, children, phrase, tmp_path):
    soundfile.write("long.wav", np.tile(phrase, 60), RATE)
    os.mkdir("out")
    child = children.start(
        [paths.COMMAND, "stretch", "long.wav", "-o", "out/slow.wav", "--factor", 4, "--resample"],
        # A shell starts background jobs with Ctrl-C switched off.
        preexec_fn=lambda: signal.signal(signal.SIGINT, signal.SIG_DFL),
    )
    wait_until(lambda: is_writing(child, tmp_path / "out"), "the output to grow", alive=child)
    assert child.stop(how) == -how
    assert os.listdir("out") == []


@pytest.mark.parametrize(
    "flag, name, content, cause",
    [
        ("--melody", "bad.csv", b"time,note\n0,A3\n1,H9x\n", "line 3"),
        ("--melody", "bad.mid", b"time,note\n", "not a MIDI file"),
        ("--melody", "bad.mid", midi_file("00903c60")[:-3], "truncated"),
        ("--melody", "bad.mid", midi_file("003c60"), "status"),
        ("--melody", "bad.mid", midi_file("ffffffff7f903c60"), "four bytes"),
        ("--melody", "bad.mid", midi_file("00903c60", division=0), "time base"),
        ("--edits", "bad.json", b"", "is empty"),
        ("--edits", "bad.json", b'{"version": 1, "edits": [', "line 1"),
        ("--scala-file", "bad.scl", b"Scale\n2\n3/2\nwide\n", "line 4"),
        ("--scala-file", "bad.scl", b"!" * 300000, "larger than 256 kB"),
        ("--keymap-file", "bad.kbm", b"12\nlow\n", "line 2"),
    ],
    ids=range(11),
)
def test_a_bad_side_file_is_named(flag, name, content, cause):
    Path(name).write_bytes(content)
    assert_refused(["tune", "take.wav", "-o", "out.wav", flag, name], name, cause)


@pytest.mark.parametrize(
    "words, mention",
    [
        ("tuen take.wav", "did you mean tune?"),
        ("tune take.wav", "--output (-o) is needed"),
        ("tune -o out.wav", "usage: pitchwell tune IN..."),
        ("tune take.wav -o --retune 0", "-o needs a value"),
        ("tune take.wav -o out.wav --retnue 0", "did you mean --retune?"),
        ("tune take.wav -o out.wav --retune 900", "0 to 400"),
        ("tune take.wav -o out.wav --amount nan", "0 to 1"),
        ("tune take.wav -o out.wav --key X", '"X"'),
        ("tune take.wav -o out.wav --preset opera", "hard-tune"),
        ("tune take.wav -o out.wav --scale scala", "--scala-file"),
        ("tune take.wav -o out.wav --min-pitch 500 --max-pitch 100", "below"),
        ("tune take.wav -o out.wav --mode live --median 5", "whole take"),
        ("tune take.wav -o out.wav --reference 432ms", "432ms"),
        ("tune take.wav -o out.wav --melody-octave 1", "needs --melody"),
        ("tune take.wav -o out.wav --melody song.mid --melody-offset soon", "-250ms"),
        ("tune take.wav -o out.wav -j 0", "--jobs"),
        ("key take.wav take.wav", "too many"),
        ("analyze take.wav -o out.wav", ".csv"),
        ("stretch take.wav -o out.wav --factor 5", "0.25 to 4"),
        ("stretch take.wav -o out.wav --duration 1:00", "0.600 to 9.600"),
        ("stretch take.wav -o out.wav", "--factor"),
        ("plot take.wav -o out.png --show pitch,colour", "spectrogram"),
        ("edit take.wav twist", "quantize"),
        ("edit take.wav move --start 1", "--note"),
        ("edit take.wav vibrato --ratio 2", "does not take --ratio"),
        ("edit take.wav compress --ratio 2", "ratio"),
        ("edit take.wav quantize --start 2 --end 1", "end"),
        ("edit take.wav quantize --start 9", "after the take ends"),
        ("edit take.wav draw --points 1", "TIME=PITCH"),
    ],
)
def test_a_wrong_command_line_says_what_is_right(words, mention):
    assert_refused(words.split(), mention, status=2)
