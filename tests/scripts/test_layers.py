"""scripts/layers.py, with the project's own table of folders."""

import shutil
import sys

import pytest

from tests.support import paths
from tests.support.processes import run


def check(root, source, included):
    for name in ("docs/architecture.md", source):
        (root / name).parent.mkdir(parents=True)
    shutil.copy(paths.SOURCE / "docs/architecture.md", root / "docs")
    (root / source).write_text(f'#include <array>\n#include "{included}"\n')
    return run([sys.executable, paths.SOURCE / "scripts/layers.py", source], check=False, cwd=root)


@pytest.mark.parametrize(
    "source, included",
    [
        ("dsp/music/a.cpp", "dsp/text/text.h"),
        ("dsp/shift/vocoder/a.h", "dsp/shift/shifter.h"),
        ("dsp/signal/a.h", "dsp/error.h"),
        ("dsp/corrector.cpp", "dsp/engine/engine.h"),
        ("apps/command/cli/a.cpp", "apps/mic/status.h"),
    ],
)
def test_an_include_of_an_earlier_folder_passes(tmp_path, source, included):
    result = check(tmp_path, source, included)
    assert (result.returncode, result.stdout) == (0, "")


@pytest.mark.parametrize(
    "source, included",
    [
        ("dsp/text/a.cpp", "dsp/music/pitch.h"),
        ("dsp/notes/a.h", "dsp/detect/tracker.h"),
        ("dsp/shift/a.cpp", "dsp/corrector.h"),
        ("dsp/settings.h", "dsp/music/key.h"),
        ("dsp/engine/a.cpp", "../../gst/runs.h"),
        ("gst/a.cpp", "take/audio.h"),
        ("apps/mic/a.cpp", "apps/command/cli/wording.h"),
    ],
)
def test_any_other_is_named(tmp_path, source, included):
    result = check(tmp_path, source, included)
    assert result.returncode == 1 and result.stdout.startswith(f"{source}:2:") and included in result.stdout


def test_a_new_folder_needs_its_row(tmp_path):
    result = check(tmp_path, "dsp/new/a.cpp", "dsp/error.h")
    assert result.returncode == 1 and "not in docs/architecture.md" in result.stdout
