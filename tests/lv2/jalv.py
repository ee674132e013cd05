"""The plugin and its window in jalv, on a JACK server of its own, worked with xdotool."""

import os
import re
import subprocess
import sys
import zlib

from tests.support import paths
from tests.support.pitch import steady_note
from tests.support.processes import Children, host_environment, run, wait_until
from tests.support.wav import read_wav

# jack_lsp and jack_wait are in another package on each release of Debian.
FIND_PORT = """
import ctypes, sys
jack = ctypes.CDLL("libjack.so.0")
jack.jack_client_open.restype = jack.jack_port_by_name.restype = ctypes.c_void_p
no_start_server = 1
client = ctypes.c_void_p(jack.jack_client_open(b"probe", no_start_server, None))
found = client and jack.jack_port_by_name(client, sys.argv[1].encode())
if client:
    jack.jack_client_close(client)
sys.exit(not found)
"""


class Jalv(Children):
    def __init__(self, folder, plugin="mono"):
        super().__init__()
        self.plugin = plugin
        self.output = "tune:out" if plugin == "mono" else "tune:out_left"
        self.folder = folder
        self.variables = {
            # One name a build: JACK has room for eight, and takes back a killed server's only under its name.
            "JACK_DEFAULT_SERVER": f"pitchwell-{zlib.crc32(bytes(paths.BUILD)):x}",
            "JACK_NO_START_SERVER": "1",
            "JACK_NO_AUDIO_RESERVATION": "1",
            "NO_AT_BRIDGE": "1",
            "GSETTINGS_BACKEND": "memory",
            "DBUS_SESSION_BUS_ADDRESS": f"unix:path={folder}/no-bus",
            "DBUS_SYSTEM_BUS_ADDRESS": f"unix:path={folder}/no-bus",
            "HOME": str(folder),
        }
        self.environment = os.environ | self.variables
        self.host = None
        self.window = None
        self.frame = None

    def launch(self, command):
        name = self.variables["JACK_DEFAULT_SERVER"]
        driver = ["-d", "dummy", "-r", 48000, "-p", 1024]
        # It keeps Python's deafness to SIGPIPE, of which it would die when a client goes abruptly.
        server = ["jackd", "-n", name, "--no-realtime", "--sync", *driver]
        self.start(server, env=self.environment, restore_signals=False)
        wait_until(lambda: self._has_port("system:capture_1"), "JACK")
        command = [*command, "-n", "tune", f"urn:pitchwell:{self.plugin}"]
        self.host = self.start(command, env=host_environment(**self.variables), stdin=subprocess.PIPE)
        self.callback(self._end_host)
        wait_until(self._find_window, "the window", alive=self.host)
        wait_until(lambda: self._has_port(self.output), "jalv's ports")
        return self

    def _has_port(self, name):
        return run([sys.executable, "-c", FIND_PORT, name], env=self.environment, check=False).returncode == 0

    def _end_host(self):
        # The console's window takes the first signal for itself, and jalv then waits for another.
        def has_ended():
            self.host.terminate()
            return self.host.poll() is not None

        self.host.stdin.close()
        wait_until(has_ended, "jalv to end")

    def _find_window(self):
        def search(*terms):
            return set(run(["xdotool", "search", "--onlyvisible", *terms], check=False).stdout.split())

        # The host's frame has the same name, but unlike the window it has a class.
        named = search("--name", f"^Pitchwell {self.plugin.title()}$")
        hosts = search("--class", "jalv")
        self.frame = min(named & hosts, default=None)
        self.window = min(named - hosts, default=None)
        return self.window

    def size(self):
        geometry = run(["xdotool", "getwindowgeometry", self.window]).stdout
        return tuple(int(side) for side in re.search(r"(\d+)x(\d+)", geometry).groups())

    def play(self, path):
        source = ["filesrc", f"location={path}", "!", "decodebin", "!", "audioconvert", "!", "audioresample"]
        sink = ["jackaudiosink", "connect=explicit", "port-names=tune:in"]
        return self.start(["gst-launch-1.0", *source, "!", *sink], env=host_environment(**self.variables))

    def at(self, x, y, *actions):
        """Moves the mouse to a place in the window, and then does more with xdotool."""
        run(["xdotool", "mousemove", "--window", self.window, x, y, *actions])

    def click_and_type(self, x, y, text):
        self.at(x, y, "click", 1)
        focus = ["xdotool", "getwindowfocus", "-f"]
        wait_until(lambda: run(focus, check=False).stdout.strip() == self.window, "the focus")
        run(["xdotool", "type", text])

    def wait_for_note(self, note):
        path = self.folder / "output.wav"
        sink = ["wavenc", "!", "filesink", f"location={path}"]
        source = ["jackaudiosrc", "connect=explicit", f"port-names={self.output}", "num-buffers=16"]

        def is_in_tune():
            command = ["gst-launch-1.0", *source, "!", "audio/x-raw,channels=1", "!", *sink]
            run(command, env=host_environment(**self.variables))
            try:
                heard = steady_note(read_wav(path)[0])
            except AssertionError:
                return False
            print("heard", heard)
            return abs(heard - note) < 0.03

        wait_until(is_in_tune, f"note {note}", alive=self.host, timeout=60)
