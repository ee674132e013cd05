"""Works the editor's real window as a user does: by what the screen shows, with the mouse and the keys."""

import os
import re

import numpy as np
from scipy import ndimage

from tests.support import paths
from tests.support.processes import run, wait_until

PROGRAM = paths.BUILD / "apps" / "editor" / "pitchwell-editor"
CORRECTED = (0x3D, 0xDB, 0xC6)
ALARM = (0xFF, 0x6B, 0x6B)


def xdotool(*words):
    return run(["xdotool", *words], check=False).stdout.strip()


def find_window(pattern):
    return xdotool("search", "--onlyvisible", "--name", pattern).partition("\n")[0]


class EditorWindow:
    def __init__(self, process):
        self.process = process
        search = ["search", "--all", "--onlyvisible", "--pid", process.pid, "--name", "Pitchwell$"]
        self.id = self.wait(lambda: xdotool(*search), "the window")

    def wait(self, condition, what):
        return wait_until(condition, what, alive=self.process)

    def wait_for_title(self, pattern):
        """Gives the match."""
        title = re.compile(pattern + " – Pitchwell")
        return self.wait(lambda: title.fullmatch(xdotool("getwindowname", self.id)), pattern)

    def wait_for_message(self, words):
        """What the banner says goes to the terminal too."""
        self.wait(lambda: words in self.process.output(), words)

    def wait_for_failure(self, words):
        self.wait_for_message(words)
        self.wait(lambda: any(width > 200 for _, _, width, _ in self.shapes(ALARM)), "the banner")

    def wait_for_tune_page(self):
        """It is known by its switch, which is lit while the take is tuned."""

        def is_shown():
            return any(x > 1200 and y > 125 and height > 20 for x, y, _, height in self.shapes(CORRECTED))

        self.wait(is_shown, "the Tune page")

    def keys(self, *keys, window=None):
        """There is no window manager to give the focus."""
        xdotool("windowfocus", "--sync", window or self.id, "key", *keys)

    def answer(self, title, *keys):
        dialog = self.wait(lambda: find_window(title), title)
        self.keys(*keys, window=dialog)
        wait_until(lambda: not find_window(title), f"{title} to close")

    def choose_file(self, title, path=None):
        """Types a path into a file dialog, or accepts the one that it offers."""
        dialog = self.wait(lambda: find_window(title), title)
        if path is not None:
            self.keys("ctrl+l", "ctrl+a", window=dialog)
            xdotool("type", "--delay", "3", path)

        def accepted():
            # The dialog ignores Return until it has read the folder.
            if find_window(title):
                xdotool("windowfocus", dialog, "key", "Return", "sleep", "0.2")
            return not find_window(title)

        self.wait(accepted, f"{title} to close")

    def shapes(self, colour):
        """(x, y, width, height) of each patch of a colour, from left to right."""
        picture = run(["import", "-window", self.id, "-depth", "8", "ppm:-"], text=False).stdout
        header = re.match(rb"P6\s(\d+)\s(\d+)\s255\s", picture)
        pixels = np.frombuffer(picture, np.uint8, offset=header.end()).reshape(-1, int(header[1]), 3)
        matches = (np.abs(pixels - np.array(colour, dtype=np.int16)) < 50).all(axis=2)
        patches = ndimage.find_objects(ndimage.label(matches, np.ones((3, 3)))[0])
        return sorted((x.start, y.start, x.stop - x.start, y.stop - y.start) for y, x in patches)

    def notes(self, count, share=0.5):
        """A place along each long, level line of pitch, once there are `count` of them."""

        def lines():
            # The bars that mark edits lie higher.
            level = [(x, y, w, h) for x, y, w, h in self.shapes(CORRECTED) if w > 150 and h < 15 and y > 170]
            found = [(x + round(share * w), y + h // 2) for x, y, w, h in level]
            return found if len(found) == count else None

        return self.wait(lines, f"{count} notes")

    def click_the_filled_button(self):
        """There is one at a time: the next step for a newcomer."""

        def buttons():
            return [(x + 10, y + h // 2) for x, y, w, h in self.shapes(CORRECTED) if w > 50 and 20 < h < 40]

        xdotool("mousemove", "--window", self.id, *self.wait(buttons, "a button")[0], "click", 1)

    def click(self, place, button=1, repeat=1):
        xdotool("mousemove", "--window", self.id, *place, "click", "--repeat", repeat, "--delay", 30, button)

    def use_menu(self, place, *keys):
        """Opens the menu of a note, types into it, and closes it."""
        self.type_into_menu(place, 3, *keys, "Escape")

    def choose_last(self, place):
        """In a drop-down list."""
        self.type_into_menu(place, 1, "End", "Return")

    def type_into_menu(self, place, button, *keys):
        """The last key must close it."""

        def windows():
            return len(xdotool("search", "--onlyvisible", "--pid", self.process.pid).split())

        self.click(place, button=button)
        self.wait(lambda: windows() == 2, "the menu")
        self.keys(*keys)
        self.wait(lambda: windows() == 1, "the menu to close")

    def drag(self, start, end, release=True):
        middle = [(one + other) // 2 for one, other in zip(start, end)]
        move = ["mousemove", "--window", self.id]
        xdotool(*move, *start, "mousedown", 1, *move, *middle, *move, *end, *["mouseup", 1] * release)


def closed_environment(folder):
    """Its own settings, no message bus, and drawing without a graphics card."""
    nowhere = f"unix:path={folder / 'no-bus'}"
    suppressions = paths.SOURCE / "tests" / "draw" / "library_leaks.supp"
    return os.environ | {
        "HOME": str(folder),
        "LC_ALL": "C.UTF-8",
        "DBUS_SESSION_BUS_ADDRESS": nowhere,
        "DBUS_SYSTEM_BUS_ADDRESS": nowhere,
        "GIO_USE_VFS": "local",
        "GSETTINGS_BACKEND": "memory",
        "GTK_A11Y": "none",
        "GDK_DEBUG": "gl-disable",
        "GSK_RENDERER": "cairo",
        "LSAN_OPTIONS": f"suppressions={suppressions}",
    }
