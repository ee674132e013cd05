"""The plugin and its window in Audacity."""

import contextlib
import shutil
import sqlite3

import numpy as np

from tests.support import paths
from tests.support.heavy import heavy
from tests.support.pitch import cents_off
from tests.support.processes import host_environment, run, wait_until
from tests.support.singer import sing
from tests.support.wav import write_wav

SETTINGS = r"""PrefsVersion=1.1.1r1
[Version]
Major=3
Minor=2
Micro=4
[GUI]
ShowSplashScreen=0
[Directories]
TempDir={}
[NewKeys]
Effect_LV2_Pitchwell_Pitchwell\ Mono_urn\:pitchwell\:mono=F9
"""


def search(*terms):
    return set(run(["xdotool", "search", "--onlyvisible", *terms], check=False).stdout.split())


def newest_audio(work, copy):
    """The last block of samples in the unsaved project, which is a database."""
    shutil.copytree(work, copy, dirs_exist_ok=True, ignore=shutil.ignore_patterns("*-shm"))
    [project] = copy.glob("*.aup3unsaved")
    with contextlib.closing(sqlite3.connect(project)) as database:
        blocks = database.execute("SELECT samples FROM sampleblocks ORDER BY blockid").fetchall()
    return np.frombuffer(blocks[-1][0], np.float32) if len(blocks) > 1 else []


@heavy
def test_audacity_shows_the_window_and_applies_what_is_set_there(display, children, tmp_path):
    work = tmp_path / "work"
    for folder in (work, tmp_path / ".config" / "audacity"):
        folder.mkdir(parents=True)
    (tmp_path / ".config" / "audacity" / "audacity.cfg").write_text(SETTINGS.format(work))
    no_server = f"unix:path={tmp_path}/none"
    variables = {"HOME": tmp_path, "LV2_PATH": paths.BUILD / "lv2", "LANG": "C.UTF-8"}
    variables["JACK_NO_START_SERVER"] = 1
    environment = host_environment(**variables, DBUS_SESSION_BUS_ADDRESS=no_server, NO_AT_BRIDGE=1)
    # Started by its bare name, it adds a relative folder to LV2_PATH, of which lilv can die.
    command = [shutil.which("audacity"), write_wav(tmp_path / "take.wav", sing(57.3))]
    audacity = children.start(command, env=environment, cwd=work)
    [main] = wait_until(lambda: search("--name", "^take$"), "the project", alive=audacity, timeout=400)

    def dialog():
        if not (found := search("--name", "^Pitchwell Mono$")):
            run(["xdotool", "windowfocus", main, "key", "ctrl+a", "F9", "sleep", 3], check=False)
        return found & search("--class", "audacity")

    [frame] = wait_until(dialog, "the dialog", alive=audacity)
    [window] = wait_until(lambda: search("--name", "^Pitchwell Mono$") - {frame}, "the window", audacity)

    def colour(x, y):
        pixel = ["import", "-window", window, "-crop", f"1x1+{x}+{y}", "-depth", 8, "rgb:-"]
        return run(pixel, text=False).stdout

    # Audacity gives it its smallest size, at which this is on the key of A, which is white while it is in.
    wait_until(lambda: colour(592, 240)[0] > 180, "the picture", alive=audacity)
    run(["xdotool", "mousemove", "--window", window, 601, 258, "click", 1])
    wait_until(lambda: colour(592, 240)[0] < 180, "the key to go out", alive=audacity)
    run(["xdotool", "mousemove", "--window", frame, 610, 20, "click", 1])
    wait_until(lambda: not search("--name", "^Pitchwell Mono$"), "the dialog to close", alive=audacity)
    wait_until(lambda: len(newest_audio(work, tmp_path / "copy")), "the result", alive=audacity)
    assert abs(cents_off(newest_audio(work, tmp_path / "copy"), 58)) < 2
    assert not (tmp_path / ".local" / "state" / "pitchwell").exists()
