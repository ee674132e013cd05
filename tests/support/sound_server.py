"""A desktop's sound server, PipeWire with WirePlumber and the PulseAudio protocol, in a private folder."""

import json
import os
import tempfile
from pathlib import Path

import numpy as np

from tests.support import paths
from tests.support.pitch import pitch_track
from tests.support.processes import Children, host_environment, run, wait_until
from tests.support.singer import RATE, sing
from tests.support.wav import write_wav

# Long buffers, so that a loaded machine drops few. No D-Bus, and none of the monitors that open devices.
SETTINGS = {
    "pipewire/pipewire.conf.d/test.conf": "context.properties = { default.clock.min-quantum = 2048\n"
    "default.clock.quantum = 2048 }",
    # For WirePlumber 0.4. Each version ignores the other's files.
    "wireplumber/main.lua.d/90-enable-all.lua": 'load_module("metadata")\ndevice_defaults.enable()',
    "wireplumber/bluetooth.lua.d/90-enable-all.lua": "",
    # For WirePlumber 0.5.
    "wireplumber/wireplumber.conf.d/zz-test.conf": "wireplumber.profiles = { main = {\n"
    "hardware.audio = disabled, hardware.bluetooth = disabled, hardware.video-capture = disabled\n"
    "hooks.stream.state = disabled } }",
}


class SoundServer(Children):
    def __init__(self):
        super().__init__()
        # Not pytest's folder, whose path can be too long for a socket.
        self.home = Path(self.enter_context(tempfile.TemporaryDirectory(prefix="pw-")))
        self.runtime = self.home / "run"
        self.runtime.mkdir(mode=0o700)
        for name, text in SETTINGS.items():
            self.configure(name, text)
        no_bus = f"unix:path={self.runtime}/no-bus"
        self.variables = {
            "HOME": str(self.home),
            "XDG_RUNTIME_DIR": str(self.runtime),
            "PULSE_SERVER": f"unix:{self.runtime}/pulse/native",
            "DBUS_SESSION_BUS_ADDRESS": no_bus,
            "DBUS_SYSTEM_BUS_ADDRESS": no_bus,
            "PATH": f"{paths.COMMAND.parent}:{os.environ['PATH']}",
        }
        self.environment = os.environ | self.variables
        # For whatever loads the plugin, or starts a program that does. Of the standard folders it gets only
        # the user's, so that it finds no installed copy.
        self.host_environment = host_environment(**self.variables, LV2_PATH=self.home / ".lv2")
        self.daemon = None
        self.session_manager = None
        self.pulse = None

    def configure(self, name, text):
        path = self.home / ".config" / name
        path.parent.mkdir(parents=True, exist_ok=True)
        path.write_text(text)

    def link_plugin(self):
        (self.home / ".lv2").mkdir()
        (self.home / ".lv2" / paths.LV2_BUNDLE.name).symlink_to(paths.LV2_BUNDLE)

    def launch(self):
        self.daemon = self.start(["pipewire"], env=self.host_environment)
        wait_until((self.runtime / "pipewire-0").exists, "PipeWire", alive=self.daemon)
        self.session_manager = self.start(["wireplumber"], env=self.environment)
        self.pulse = self.start(["pipewire-pulse"], env=self.environment)
        wait_until((self.runtime / "pulse" / "native").exists, "pipewire-pulse", alive=self.pulse)
        return self

    def shut_down(self):
        """Ends the servers, PipeWire first. launch() may follow."""
        for server in (self.daemon, self.pulse, self.session_manager):
            server.stop()
        for socket in ("pipewire-0", "pulse/native"):
            (self.runtime / socket).unlink(missing_ok=True)

    def run(self, command, **options):
        return run(command, env=self.environment, **options)

    def objects(self, kind):
        """What pw-dump says of each "Node", "Port" or "Link"."""
        objects, _ = json.JSONDecoder().raw_decode(self.run(["pw-dump"]).stdout)
        return [found["info"] for found in objects if found.get("type", "").endswith(":" + kind)]

    def nodes(self):
        """The properties of each node, by its name."""
        nodes = [node["props"] for node in self.objects("Node")]
        return {properties.get("node.name"): properties for properties in nodes}

    def sing(self, note, name, properties):
        """Starts a stream that holds `note` for longer than any test."""
        path = write_wav(self.home / f"{note}.wav", np.tile(sing(note, 3), 60), subtype="PCM_16")
        properties = json.dumps({"node.name": name} | properties)
        player = self.start(["pw-play", "--target", 0, "-P", properties, path], env=self.environment)
        wait_until(lambda: name in self.nodes(), name, alive=player)
        return player

    def add_microphone(self, note, name, description="Microphone", priority=2000):
        properties = {"media.class": "Audio/Source", "node.description": description}
        return self.sing(note, name, properties | {"priority.session": priority})

    def record(self, children, device="pitchwell"):
        """Starts to record through the PulseAudio protocol, until `children` end."""
        return Recording(self, children, device)

    def wait_for_note(self, note, device="pitchwell"):
        with Children() as started:
            self.record(started, device).wait_for_note(note)


class Recording:
    def __init__(self, server, children, device):
        self.file = children.enter_context(tempfile.TemporaryFile())
        form = ["--format=float32le", f"--rate={RATE}", "--channels=1", "--latency-msec=100"]
        command = ["parec", "-d", device, *form]
        self.recorder = children.start(command, env=server.environment, stdout=self.file)

    def samples(self):
        """All so far."""
        size = os.fstat(self.file.fileno()).st_size // 4 * 4
        return np.frombuffer(os.pread(self.file.fileno(), size, 0), np.float32)

    def wait_for(self, condition, what, frames=RATE // 2):
        """Until the newest `frames`, all recorded after this call, meet the condition. Gives them."""
        start = len(self.samples())

        def newest_if_met():
            newest = self.samples()[start:][-frames:]
            return [newest] if len(newest) == frames and condition(newest) else None

        return wait_until(newest_if_met, what, alive=self.recorder, timeout=60)[0]

    def wait_for_note(self, note):
        """Until half a second lies within 3 cents of `note`."""

        def is_in_tune(samples):
            heard = np.median(np.nan_to_num(pitch_track(samples, RATE, 0.02)[1]))
            print("heard", heard)
            return abs(heard - note) < 0.03

        return self.wait_for(is_in_tune, f"note {note}")
