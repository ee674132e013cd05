"""scripts/demo, in a copy of the checkout whose build is already made."""

import re
import shutil

import pytest

from tests.support import paths
from tests.support.pitch import cents_off
from tests.support.processes import host_environment, run
from tests.support.singer import silence, sing
from tests.support.wav import read_wav, write_wav

pytestmark = pytest.mark.skipif(not paths.COMMAND.exists(), reason="the command is not built")


@pytest.fixture
def checkout(tmp_path):
    root = tmp_path / "a 'checkout'!"
    shutil.copytree(paths.SOURCE / "scripts", root / "scripts")
    (root / "scripts" / "build").write_text("#!/bin/sh\n")
    (root / "scripts" / "build").chmod(0o755)
    return root


def demo(checkout, *arguments, check=True):
    command = [checkout / "scripts" / "demo", *arguments]
    return run(command, check=check, cwd=checkout.parent, env=host_environment(PITCHWELL_BUILD=paths.BUILD))


def printed_cents(result):
    return [float(cents) for cents in re.findall(r"([\d.]+) cents off", result.stdout)]


def test_tunes_the_synthetic_singer(checkout):
    before, after = printed_cents(demo(checkout))
    assert before > 25 and after < 3
    assert cents_off(read_wav(checkout / "demo" / "before.wav")[0], 57, start=0.2, end=0.45) < -25
    assert abs(cents_off(read_wav(checkout / "demo" / "after.wav")[0], 57, start=0.2, end=0.45)) < 2
    assert (checkout / "demo" / "pitch.png").read_bytes().startswith(b"\x89PNG")


def test_tunes_a_file_with_an_awkward_name(checkout):
    name = '-it\'s a "take" ! $1\\.flac'
    write_wav(checkout.parent / name, sing(57.2, 0.6), subtype="PCM_16")
    assert printed_cents(demo(checkout, name)) == pytest.approx([20, 0], abs=2)
    assert abs(cents_off(read_wav(checkout / "demo" / "after.wav")[0], 57)) < 2


def test_says_when_there_is_no_pitch(checkout):
    assert "no pitch was heard" in demo(checkout, write_wav(checkout / "quiet.wav", silence(0.3))).stdout


def test_refuses_what_is_not_sound_and_leaves_nothing(checkout):
    (checkout / "words.wav").write_text("These are only words.\n" * 20)
    for name in ("words.wav", "missing.wav"):
        result = demo(checkout, checkout / name, check=False)
        assert result.returncode == 1 and name in result.stderr
    assert not list((checkout / "demo").iterdir())
