"""Flags, help, the man page, completion and the pages that describe them."""

import contextlib
import os
import pty
import re
import shlex
import shutil
from pathlib import Path

import pytest

from tests.apps.command.support import midi_file, pitchwell
from tests.support import paths
from tests.support.processes import run

KEY = (
    "key notes scala-file keymap-file root scale reference skip-c skip-cs skip-d skip-ds skip-e skip-f "
    "skip-fs skip-g skip-gs skip-a skip-as skip-b "
)
DETECTION = (
    "detector min-pitch max-pitch gate amdf-block amdf-steps amdf-peak-threshold amdf-harmonic-deviation "
    "amdf-harmonic-ratio amdf-history amdf-prediction-tolerance "
)
SOUND = (
    "preset enabled mode amount retune expression tolerance humanize target midi bend-range transpose "
    "formant-keep formant-shift vibrato-depth vibrato-rate vibrato-onset mix gain speech "
)
TUNING = (
    KEY
    + DETECTION
    + SOUND
    + (
        "edits melody melody-track median "
        "melody-channel melody-offset melody-octave melody-transpose melody-fit sound-track "
    )
)
VOICES = "lead-gain spread " + "".join(
    f"voice{voice}-{name} " for voice in "1234" for name in ("interval", "gain", "pan", "formant")
)
# Scripts depend on these. Add to them, and never take one away.
FLAGS = {
    "tune": TUNING + "output format normalize plot jobs",
    "harmonize": KEY + SOUND + VOICES + "detector min-pitch max-pitch gate "
    "output format sound-track stems midi-file midi-track",
    "analyze": KEY + DETECTION + "output format sound-track",
    "key": "json sound-track",
    "melody": "sound-track",
    "edit": KEY + DETECTION + "output format edits undo remove clear start end gradient median "
    "ratio note points depth rate formant-keep sound-track list-notes at to centre drift vibrato transition "
    "formant gain by new-start new-end tempo first-bar division strength times",
    "align": "to strength pitch reach output format sound-track edits",
    "stretch": "output format factor duration resample sound-track",
    "plot": TUNING + "output format show untuned start end title width height zoom",
    "compare": TUNING + "output format",
}


def complete(*words):
    """What bash offers for the last of `words`."""
    Path("completion").write_text(pitchwell("--completion", "bash").stdout)
    script = '. ./completion; COMP_WORDS=(pitchwell "$@"); COMP_CWORD=$#; _pitchwell; echo "${COMPREPLY[*]}"'
    return run(["bash", "-c", script, "bash", *words]).stdout.split()


@pytest.mark.parametrize("command", FLAGS)
def test_the_flags_are_frozen(command):
    flags = sorted("--" + name for name in FLAGS[command].split())
    assert sorted(complete(command, "--")) == sorted(flags + ["--help"])
    assert set(flags) <= set(re.findall(r"--[a-z0-9-]+", pitchwell(command, "--help").stdout))


def test_bash_completes_commands_values_and_files():
    assert complete("st") == ["stretch"]
    assert complete("tune", "--preset", "ha") == ["hard-tune"]
    assert complete("tune", "--mode", "=", "") == ["live", "studio", "vocoder", "mixdown"]
    assert complete("tune", "--retune", "") == []
    assert complete("tune", "-o", "ta") == complete("key", "ta") == ["take.wav"]
    assert complete("edit", "take.wav", "sn") == ["snap-up", "snap-down"]


def test_the_man_page_is_sound_and_complete():
    page = run(
        ["groff", "-man", "-ww", "-Tascii", "-P-cbou", "-rLL=400n"], input=pitchwell("--manual").stdout
    )
    assert page.stderr == ""
    for command, names in FLAGS.items():
        assert f"pitchwell {command} " in page.stdout
        assert {"--" + name for name in names.split()} <= set(re.findall(r"--[a-z0-9-]+", page.stdout))


@pytest.mark.parametrize("source", ["help", "manual"])
def test_the_examples_run(source, take):
    os.mkdir("takes")
    shutil.copy(take, "takes")
    shutil.copy(take, "double.wav")
    pitchwell("tune", take, "-o", "backing.mp3")
    Path("song.mid").write_bytes(midi_file("00903c60 603c00"))
    if source == "help":
        text = "".join(pitchwell(command, "-h").stdout for command in FLAGS)
    else:
        text = "".join((paths.SOURCE / "docs" / page).read_text() for page in ("command.md", "harmony.md"))
    examples = re.findall(r"^    pitchwell ((?:%s) .*)" % "|".join(FLAGS), text, re.MULTILINE)
    assert len(examples) >= len(FLAGS)
    for example in examples:
        pitchwell(*shlex.split(example))


def test_a_file_may_be_named_like_a_flag(take):
    take.rename("--help")
    assert "In tune" in pitchwell("analyze", "--", "--help").stdout


def test_a_terminal_alone_gets_a_progress_bar(children):
    assert pitchwell("tune", "take.wav", "-o", "out.wav").stderr == ""
    screen, terminal = pty.openpty()
    child = children.start([paths.COMMAND, "tune", "take.wav", "-o", "out.wav"], stderr=terminal)
    os.close(terminal)
    shown = b""
    # Reading fails once the other side has closed.
    with contextlib.suppress(OSError), open(screen, "rb", buffering=0) as stream:
        while block := stream.read(4096):
            shown += block
    assert child.wait() == 0
    percents = [int(number) for number in re.findall(rb"\] (\d+)%", shown)]
    assert len(percents) > 1 and percents == sorted(percents) and percents[-1] == 100
    assert shown.endswith(b"\r\x1b[K")


def test_the_parameter_page_is_current():
    page = run([paths.COMMAND.with_name("print-parameter-page")]).stdout
    assert (paths.SOURCE / "docs" / "parameters.md").read_text() == page, "run: ninja -C build parameter-page"
