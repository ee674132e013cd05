"""The plugins in real hosts, and the examples of docs/hosts.md."""

import base64
import os
import re
from pathlib import Path

import numpy as np
import pytest
from scipy import signal

from tests.support.guides import block
from tests.support.sound_server import SoundServer
from tests.support import paths
from tests.support.pitch import cents_off
from tests.support.processes import host_environment, run, wait_until
from tests.support.singer import RATE, hz_from_note, sing, sing_melody
from tests.support.wav import read_wav, write_wav

PLUGIN = paths.LV2_BUNDLE / "pitchwell.so"
ARDOUR_SCRIPT = Path(__file__).with_name("ardour.lua")
FIVE_STEPS = b"Five equal steps\n5\n240.0\n480.0\n720.0\n960.0\n2/1\n"


def test_the_turtle_is_valid():
    # lv2_validate's status is 0 whatever it finds.
    result = run(["lv2_validate", *(paths.BUILD / "lv2").glob("*.lv2/*.ttl")])
    assert "Found 0 errors" in result.stdout + result.stderr
    assert "error:" not in result.stdout + result.stderr
    listing = run(["lv2ls"])
    plugins = [f"urn:pitchwell:{name}" for name in ("harmony", "listener", "listener-mono", "mono", "stereo")]
    assert (listing.stdout.split(), listing.stderr) == (plugins, "")


def test_each_binary_exports_its_entry_alone():
    for binary in (paths.BUILD / "lv2").glob("*.lv2/*.so"):
        symbols = run(["nm", "--dynamic", "--defined-only", "--just-symbols", binary]).stdout.split()
        assert symbols == ["lv2_descriptor" if binary == PLUGIN else "lv2ui_descriptor"]


def test_the_plugin_needs_no_graphics_library_and_stays_loaded():
    assert not re.search(r"cairo|libX|xcb|gtk|glib", run(["ldd", PLUGIN]).stdout)
    assert "NODELETE" in run(["readelf", "--dynamic", PLUGIN]).stdout


def test_lv2apply(tmp_path):
    take = write_wav(tmp_path / "take.wav", sing(57.3))
    files = ["-i", take, "-o", tmp_path / "tuned.wav"]
    run(["lv2apply", *files, "-c", "transpose", 2, "urn:pitchwell:mono"], env=host_environment())
    assert abs(cents_off(read_wav(tmp_path / "tuned.wav")[0], 59)) < 2


def test_the_listener_passes_audio_in_a_host_without_midi(tmp_path):
    take = write_wav(tmp_path / "take.wav", np.column_stack([sing(57.3, 0.3), sing(64, 0.3)]))
    passed = tmp_path / "passed.wav"
    run(["lv2apply", "-i", take, "-o", passed, "urn:pitchwell:listener"], env=host_environment())
    assert np.array_equal(read_wav(passed)[0], read_wav(take)[0])


@pytest.mark.parametrize("plugin, channels", [("mono", 1), ("stereo", 2)])
def test_ffmpeg(tmp_path, plugin, channels):
    write_wav(tmp_path / "take.wav", np.column_stack([sing(58.3, rate=44100)] * channels), 44100)
    command = block("hosts.md", "ffmpeg").replace("mono", plugin)
    run(["sh", "-ec", command], cwd=tmp_path, env=host_environment())
    tuned, rate = read_wav(tmp_path / "tuned.wav")
    assert tuned.size == channels * 44100
    for side in tuned.reshape(-1, channels).T:
        assert abs(cents_off(side, 59, rate)) < 2


@pytest.mark.parametrize("plugin, channels", [("mono", 1), ("stereo", 2)])
def test_gstreamers_lv2_bridge(tmp_path, plugin, channels):
    write_wav(tmp_path / "take.wav", np.column_stack([sing(58.3)] * channels))
    command = block("hosts.md", "urn-pitchwell-mono").replace("mono", plugin)
    # The bridge keeps its list of plugins in the registry, so it gets a new one, with few elements to scan.
    system = Path(run(["pkg-config", "--variable=pluginsdir", "gstreamer-1.0"]).stdout.strip())
    for name in ("lv2", "coreelements", "wavparse", "wavenc", "audioconvert"):
        (tmp_path / f"libgst{name}.so").symlink_to(system / f"libgst{name}.so")
    folders = {"GST_PLUGIN_SYSTEM_PATH": tmp_path, "GST_PLUGIN_PATH": "", "GST_REGISTRY": tmp_path / "list"}
    run(["sh", "-ec", command], cwd=tmp_path, env=host_environment(**folders))
    tuned = read_wav(tmp_path / "tuned.wav")[0]
    assert tuned.size == channels * RATE
    for side in tuned.reshape(-1, channels).T:
        assert abs(cents_off(side, 59)) < 2


def test_the_private_sound_server_looks_for_no_real_device():
    with SoundServer() as server:
        server.launch()
        server.add_microphone(57, "microphone")
        server.wait_for_note(57, "microphone")
        # A machine with no sound card lists none either way, but a monitor still loads its plugin.
        loaded = Path(f"/proc/{server.session_manager.pid}/maps").read_text()
        assert "libspa-support" in loaded
        assert not set(re.findall(r"libspa-(alsa|bluez5|v4l2|libcamera)", loaded))


def test_a_pipewire_filter_chain():
    with SoundServer() as server:
        server.link_plugin()
        server.configure("pipewire/pipewire.conf.d/through.conf", block("hosts.md", "filter-chain"))
        server.launch()
        wait_until(lambda: "from-pitchwell" in server.nodes(), "the chain", alive=server.daemon)
        server.run(["pactl", "load-module", "module-null-sink", "sink_name=speakers"])
        server.sing(58.3, "player", {"node.autoconnect": True, "target.object": "through-pitchwell"})
        server.wait_for_note(59, "speakers.monitor")


def ardour_lua():
    """Ardour's Lua interpreter, whose name holds the major version."""
    found = [path for folder in os.get_exec_path() for path in Path(folder).glob("ardour*-lua")]
    assert found, "Ardour is not installed"
    return found[0]


def ardour(step, home, folder, **variables):
    """Runs a step of ardour.lua on the session in `folder`."""
    variables |= {"STEP": step, "FOLDER": folder, "HOME": home}
    variables["LV2_PATH"] = f"{paths.BUILD / 'lv2'}:{home / 'lv2'}"
    # With its vector routines, Ardour 7.3 can corrupt its own heap in an export, even with no plugin.
    variables["ARDOUR_FPU_FLAGS"] = 0
    result = run([ardour_lua(), ARDOUR_SCRIPT], env=host_environment(**variables), check=False)
    assert "finished" in result.stderr, result.stdout + result.stderr
    # Ardour 8 aborts as it cancels its own threads at the very end, even with no plugin.
    assert result.returncode == 0 or "exception not rethrown" in result.stderr.split("finished")[-1]


def lag_frames(late, early):
    return signal.correlation_lags(len(late), len(early))[np.argmax(signal.correlate(late, early))]


def test_ardour_saves_reloads_and_exports_in_tune_and_in_time(tmp_path):
    scala = tmp_path / "five.scl"
    scala.write_bytes(FIVE_STEPS)
    # Ardour's Lua cannot set a file, but a user's preset can.
    preset = tmp_path / "lv2" / "five.lv2" / "manifest.ttl"
    preset.parent.mkdir(parents=True)
    preset.write_text(
        "<urn:test:five> a <http://lv2plug.in/ns/ext/presets#Preset> ;\n"
        '<http://www.w3.org/2000/01/rdf-schema#label> "five" ;\n'
        "<http://lv2plug.in/ns/lv2core#appliesTo> <urn:pitchwell:mono> ;\n"
        f"<http://lv2plug.in/ns/ext/state#state> [ <urn:pitchwell:scala-file> <{scala.as_uri()}> ] .\n"
    )

    ardour("create", tmp_path, tmp_path / "first", PRESET="urn:test:five")
    scala.unlink()
    session = (tmp_path / "first").rename(tmp_path / "moved")
    assert any(base64.b64encode(FIVE_STEPS) in state.read_bytes() for state in session.rglob("state.ttl"))
    # Hiss passes untouched, which shows the timing to the sample.
    hiss = 0.1 * np.random.default_rng(1).standard_normal(RATE // 4).astype(np.float32)
    take = np.concatenate([hiss, sing(57.2, 3)])
    [recording] = session.glob("interchange/*/audiofiles/*.wav")
    write_wav(recording, take)
    ardour("export", tmp_path, session)

    for name, note in [("tuned", 57.6), ("bypassed", 57.2)]:
        [exported] = session.glob(f"export/*{name}*.wav")
        left = read_wav(exported)[0][:, 0]
        assert abs(cents_off(left, note, start=0.5, end=0.9)) < 2
        assert lag_frames(left[: len(hiss)], hiss) == 0


def cadence(tonic, seconds_each=1):
    """I, IV, V and I in a major key: the bass, and the triads above it."""
    times = np.arange(seconds_each * RATE) / RATE
    roots = tonic + np.array([0, 5, 7, 0])

    def play(intervals):
        hz = hz_from_note(roots[:, None] + intervals)
        return 0.1 * np.sin(2 * np.pi * hz[..., None] * times).sum(axis=1).ravel()

    return np.column_stack([play([-24]), play([0, 4, 7])])


def followed(home, session, band, **voices):
    """The two sides of the session's export, once its tracks have been given these takes."""
    for name, audio in ({"band*L": band[:, 0], "band*R": band[:, 1]} | voices).items():
        [recording] = session.glob(f"interchange/*/audiofiles/*{name}*.wav")
        write_wav(recording, audio)
    ardour("export_listeners", home, session, FRAMES=len(band))
    [exported] = session.glob("export/*followed*.wav")
    return read_wav(exported)[0].T


def test_in_ardour_correctors_follow_a_band_through_a_change_of_key_and_a_guide_voice(tmp_path):
    session = tmp_path / "session"
    ardour("create_listeners", tmp_path, session)
    band = np.concatenate([cadence(60), cadence(60), cadence(64), cadence(64)])
    # A sharp Bb, which neither C major nor E major has, and a flat C#, which only E major has.
    voice = np.tile(np.concatenate([sing(58.2, 1), sing(60.8, 1)]), 8)
    guide = np.tile(sing_melody([55.2, 61.8], 0.9, 0.1), 8)
    lead, double = followed(tmp_path, session, band, lead=voice, guide=guide, double=voice)
    # Chromatic until the key is known, then C major, then E major.
    for second, note in {0: 58, 1: 61, 6: 59, 7: 60, 14: 59, 15: 61}.items():
        assert abs(cents_off(lead, note, start=second + 0.4, end=second + 0.8)) < 3, second
    for second, note in {0: 55, 1: 62, 14: 55, 15: 62}.items():
        assert abs(cents_off(double, note, start=second + 0.4, end=second + 0.8)) < 3, second


def test_in_ardour_the_harmony_follows_a_bands_chords(tmp_path):
    session = tmp_path / "session"
    ardour("create_harmony", tmp_path, session)
    third, on_keys = followed(tmp_path, session, cadence(60, 2), lead=sing(60.3, 8))
    # Under the chords C, F, G and C, the lead is tuned to C, C, B and C.
    for chord, notes in enumerate([(64, 60), (65, 65), (62, 67), (64, 67)]):
        for voice, note in zip((third, on_keys), notes):
            assert abs(cents_off(voice, note, start=2 * chord + 1.4, end=2 * chord + 1.9)) < 3, chord
