"""The plugin's window under a real X server: in jalv, where a click has to change the sound, and alone."""

import numpy as np
import pytest

from tests.lv2.jalv import Jalv
from tests.support import paths
from tests.support.processes import run, wait_until
from tests.support.singer import sing
from tests.support.wav import write_wav

pytestmark = [
    pytest.mark.skipif(not (paths.BUILD / "lv2" / "pitchwell-ui.lv2").exists(), reason="lv2_ui is off"),
    pytest.mark.usefixtures("display"),
]

# Places in the window, at its natural size.
POWER = (27, 27)
KEY_A = (859, 368)
TRANSPOSE = (517, 490)
TUNING_TAB = (192, 576)
SCALA_FIELD = (350, 453)
NOTES_FIELD = (750, 453)
FIRST_INTERVAL = (110, 421)


@pytest.fixture(scope="module")
def take(tmp_path_factory):
    path = tmp_path_factory.mktemp("take") / "take.wav"
    return write_wav(path, np.tile(sing(57.2, 3), 60), subtype="PCM_16")


def test_under_gtk_the_mouse_changes_the_sound_and_the_window_follows_its_frame(tmp_path, take):
    with Jalv(tmp_path) as jalv:
        # As Debian's Audacity leaves it, which hides suil's wrapper for the window.
        jalv.variables["SUIL_MODULE_DIR"] = ""
        jalv.launch(["jalv.gtk3", "-c", "transpose=-3"]).play(take)
        jalv.wait_for_note(54)
        # One step from the host's value, which shows that the window knew it.
        jalv.at(*TRANSPOSE, "click", 4)
        jalv.wait_for_note(55)
        jalv.at(*KEY_A, "click", 1)
        jalv.wait_for_note(56)
        jalv.at(*TRANSPOSE, "mousedown", 1, "mousemove_relative", "--", 0, -50, "mouseup", 1)
        jalv.wait_for_note(62)
        jalv.at(*TRANSPOSE, "click", "--repeat", 2, "--delay", 1, 1)
        jalv.wait_for_note(58)

        run(["xdotool", "windowsize", jalv.frame, 1500, 1000])
        wait_until(lambda: jalv.size()[0] == 1500, "the window to grow")
        jalv.at(*(round(1.55 * place) for place in POWER), "click", 1)
        jalv.wait_for_note(57.2)


def test_on_its_own_it_loads_a_scala_file_and_takes_typed_notes(tmp_path, take):
    (tmp_path / "xylophone.scl").write_text("Five equal steps\n5\n240.0\n480.0\n720.0\n960.0\n2/1\n")
    with Jalv(tmp_path) as jalv:
        jalv.launch(["jalv", "-s"]).play(take)
        jalv.wait_for_note(57)
        jalv.at(*TUNING_TAB, "click", 1)
        jalv.click_and_type(*SCALA_FIELD, "x\r")
        jalv.wait_for_note(57.6)
        jalv.click_and_type(*NOTES_FIELD, "C Eb G\r")
        jalv.wait_for_note(55)


def test_the_harmony_window_gives_a_voice_its_interval(tmp_path, take):
    with Jalv(tmp_path, "harmony") as jalv:
        jalv.launch(["jalv", "-s", "-c", "lead_gain=-90"]).play(take)
        jalv.click_and_type(*FIRST_INTERVAL, "t\r")
        jalv.wait_for_note(61)


def test_the_window_alone():
    run([paths.BUILD / "tests" / "lv2" / "lv2-window-tests"])
