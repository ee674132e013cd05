"""`pitchwell mic` and the commands of docs/obs.md, against a real PipeWire."""

import os
import pty
import re
import select
import signal
import struct
from pathlib import Path

import numpy as np
import pytest

from tests.apps.mic.support import FIVE_STEPS, SUNG, assert_refused, mic, start, status, wait_for_state
from tests.support.guides import block
from tests.support.pitch import cents_off
from tests.support.processes import wait_until
from tests.support.singer import RATE, sing
from tests.support.sound_server import SoundServer
from tests.support.wav import read_wav

ODD_NAME = 'odd "mic" \\ # }'


@pytest.fixture(scope="module")
def server():
    with SoundServer() as started:
        started.launch()
        started.add_microphone(SUNG, "desk")
        started.add_microphone(64.3, ODD_NAME, "Headset", priority=1000)
        yield started


def test_the_guide_from_start_to_ctrl_c(server, children, tmp_path):
    running = start(server, children, *block("obs.md", "--preset hard-tune").split()[2:])
    assert "Description: Pitchwell" in server.run(["pactl", "list", "sources"]).stdout
    server.wait_for_note(59)
    assert "sync offset to -2 ms" in running.output()
    assert Path(f"/proc/{running.pid}/task/{running.pid}/children").read_text() == ""
    assert "lv2" not in Path(f"/proc/{running.pid}/maps").read_text()

    recorder = children.start(block("obs.md", "parecord").split(), env=server.environment, cwd=tmp_path)
    check = tmp_path / "check.wav"
    wait_until(lambda: check.exists() and check.stat().st_size > 4 * RATE, "a recording", alive=recorder)
    recorder.stop(signal.SIGINT)
    assert abs(cents_off(read_wav(check)[0], 59, read_wav(check)[1])) < 3

    server.run(["sh", "-ec", block("obs.md", "--set retune=0")])
    server.wait_for_note(SUNG)
    assert running.stop(signal.SIGINT) == 0
    wait_until(lambda: not {"pitchwell", "pitchwell-input"} & set(server.nodes()), "the microphone to go")
    assert not list(server.runtime.glob("pitchwell*"))


def test_it_sings_harmony(server, children):
    start(server, children, *block("obs.md", "--preset thirds").split()[2:])
    mic(server, "--set", "lead-gain=-90", "--set", "spread=0")
    server.wait_for_note(62)
    mic(server, "--set", "voice1-interval=fifth-down")
    server.wait_for_note(52)
    assert {"retune": 6, "voice1-interval": "fifth-down"}.items() <= status(server)["settings"].items()
    assert re.search(r"^voice1-interval +fifth-down$", mic(server, "--status").stdout, re.MULTILINE)
    assert_refused(mic(server, "--set", "voice2-interval=third", check=False), 2, "third-up")
    mic(server, "--set", "preset=solo")
    server.wait_for_note(59)


def test_set_changes_only_what_it_names(server, children):
    start(server, children, "--notes", "C G", "--transpose", "-2")
    recording = server.record(children)
    mic(server, "--set", "retune=0")
    recording.wait_for_note(58)
    mic(server, "--set", "key=Am")
    recording.wait_for_note(57)
    answer = mic(server, "--set", "mode=studio", "--set", "Skip_B=on", "--transpose", "0,5").stdout
    assert "sync offset" in answer
    recording.wait_for_note(57.5)
    before = status(server)["settings"]
    for words, code, cause in [
        ("retune=900", 2, "0 to 400"),
        ("retun=0", 2, "did you mean retune"),
        ("retune", 2, "NAME=VALUE"),
        ("scala-file=missing.scl", 1, "missing.scl"),
        ("notes=X9", 2, "X9"),
    ]:
        assert_refused(mic(server, "--set", "amount=0", "--set", words, check=False), code, cause)
    assert status(server)["settings"] == before
    assert_refused(mic(server, check=False), 1, "running already")


def test_scala_files_and_any_notes(server, children, tmp_path):
    (tmp_path / "five.scl").write_text(FIVE_STEPS)
    # The voice must be well clear of the border between two steps, which moves as its lean is learnt.
    (tmp_path / "a.kbm").write_text("0\n0\n127\n60\n60\n246.942\n0\n")
    start(server, children, "--scala-file", tmp_path / "five.scl")
    recording = server.record(children)
    recording.wait_for_note(57.6)
    notes = {"notes=G3 440Hz": 55, "keymap-file=a.kbm": 59, "keymap-file=": 57.6, "scala-file=": 58}
    for change, note in notes.items():
        mic(server, "--set", change, cwd=tmp_path)
        recording.wait_for_note(note)


def test_midi_keys_are_the_targets_until_their_keyboard_goes(server, children, tmp_path):
    running = start(server, children, "--midi-source", "KEYBOARD")
    recording = server.record(children)
    recording.wait_for_note(58)
    assert "no MIDI output" in running.output()
    # D4 four times a second, and never released.
    track = b"\x30\x90\x3e\x64" * 1000 + b"\x00\xff\x2f\x00"
    header = b"MThd" + struct.pack(">IHHH", 6, 0, 1, 96) + b"MTrk" + struct.pack(">I", len(track))
    (tmp_path / "held.mid").write_bytes(header + track)
    play = ["pw-midiplay", "--target", 0, "-P", '{"node.name": "keyboard"}', tmp_path / "held.mid"]
    keyboard = children.start(play, env=server.environment)
    recording.wait_for_note(62)
    assert "keyboard" in mic(server, "--list-midi").stdout
    keyboard.stop()
    recording.wait_for_note(58)


def test_status_tells_all_and_the_real_microphone_is_open_only_when_needed(server, children):
    start(server, children, "--key", "Am", "--amount", "1", "--tolerance", "0.1", "--skip-c")

    def desk_state():
        return next(node["state"] for node in server.objects("Node") if node["props"]["node.name"] == "desk")

    wait_for_state(server, "idle")
    assert desk_state() != "running"
    assert status(server)["hearing"] is None
    recording = server.record(children)
    level = np.abs(recording.wait_for_note(59)).max()
    assert level == pytest.approx(np.abs(sing(SUNG)).max(), rel=0.15)

    def settled():
        told = status(server)
        return told if told["note"] == 59 and abs(told["correction_cents"] - 70) < 2 else None

    told = wait_until(settled, "the reading")
    assert (told["state"], told["source"], told["rate_hz"]) == ("on", "desk", RATE)
    assert told["hearing"] == "singing"
    assert told["level_db"] == pytest.approx(-8, abs=1)
    assert told["pitch_hz"] == pytest.approx(237.2, abs=1)
    assert {"root": "a", "tolerance": 0.1, "skip-c": True}.items() <= told["settings"].items()
    reading = re.compile(r"^note +B3\ncorrection +\+70 cents\nhearing +singing$", re.M)
    wait_until(lambda: reading.search(mic(server, "--status").stdout), "the reading as text")
    assert re.search(r"^scale +minor\nskip-c +on\nreference", mic(server, "--status").stdout, re.M)
    recording.recorder.stop()
    wait_for_state(server, "idle")
    assert desk_state() != "running"


def test_speech_is_set_while_it_runs_and_outlasts_a_preset(server, children):
    start(server, children, "--key", "Am")
    assert status(server)["settings"]["speech"] == "tune"
    mic(server, "--set", "speech=keep")
    mic(server, "--set", "preset=hard-tune")
    assert status(server)["settings"]["speech"] == "keep"
    server.wait_for_note(59)


def test_a_terminal_shows_level_note_correction_and_what_is_heard(server, children):
    ours, theirs = pty.openpty()
    children.callback(os.close, ours)
    children.callback(os.close, theirs)
    running = start(server, children, "--key", "Am", stderr=theirs)

    def shows_the_note():
        drawn = os.read(ours, 65536) if select.select([ours], [], [], 0)[0] else b""
        return re.search(rb"\r\[#{17}\.{3}\] -8 dB +B3 +\+70 cents +singing", drawn)

    wait_until(shows_the_note, "the meter", alive=running)


def test_the_singer_can_hear_themselves(server, children):
    module = server.run(["pactl", "load-module", "module-null-sink", "sink_name=headphones"]).stdout.strip()
    children.callback(server.run, ["pactl", "unload-module", module])
    start(server, children, "--key", "Am", "--monitor")
    # Nothing else may be what keeps it running.
    wait_for_state(server, "on")
    headphones = server.record(children, "headphones.monitor")
    headphones.wait_for_note(59)
    mic(server, "--set", "monitor=off")
    headphones.wait_for(lambda samples: not samples.any(), "silence")


def test_pipewire_is_told_the_latency_of_each_mode(server, children):
    start(server, children)
    server.record(children).wait_for_note(58)

    def reported_frames(node_name):
        node = server.nodes()[node_name]["object.id"]
        ports = [port for port in server.objects("Port") if port["props"]["node.id"] == node]
        [output] = [port for port in ports if port["direction"] == "output"]
        return [row["minRate"] for row in output["params"]["Latency"] if row["direction"] == "Output"]

    latencies = set()
    for mode in re.search(r"--mode WORD.*?\(([a-z,\s]+);", mic(server, "--help").stdout, re.S)[1].split(","):
        mic(server, "--set", f"mode={mode.strip()}")
        frames = round(status(server)["latency_ms"] * RATE / 1000)
        latencies.add(frames)
        for name in ("pitchwell", "pitchwell-input"):
            wait_until(lambda: reported_frames(name) == [frames], f"{frames} frames from {name}")
    assert len(latencies) >= 3


def test_a_source_is_chosen_whatever_its_name_and_a_killed_command_leaves_no_microphone(server, children):
    assert sorted(mic(server, "--list").stdout.splitlines()) == ["desk\tMicrophone", f"{ODD_NAME}\tHeadset"]
    running = start(server, children, "--source", "headset")
    server.wait_for_note(64)
    running.kill()
    wait_until(lambda: "pitchwell" not in server.nodes(), "the microphone to go")
    assert_refused(mic(server, "--source", "nothing", check=False), 1, '"nothing"')
    for words in (["--set", "retune=0"], ["--status"]):
        assert_refused(mic(server, *words, check=False), 1, "no Pitchwell microphone is running")


def test_it_follows_the_default_but_does_not_listen_to_itself(server, children):
    children.callback(server.run, ["pactl", "set-default-source", "desk"])
    running = start(server, children)
    server.wait_for_note(58)
    other = server.add_microphone(52.2, "other", "Second", priority=10)
    children.callback(other.stop)
    server.run(["pactl", "set-default-source", "other"])
    # Not by asking pactl: while a new client reads the defaults, PipeWire tells no other client of a change.
    wait_until(lambda: 'listening to "Second"' in running.output(), "the other source", alive=running)
    server.wait_for_note(52)
    server.run(["pactl", "set-default-source", "pitchwell"])
    wait_until(lambda: server.run(["pactl", "get-default-source"]).stdout == "pitchwell\n", "the default")
    server.wait_for_note(52)
    server.wait_for_note(52, "@DEFAULT_SOURCE@")


def test_with_no_pipewire_it_says_so():
    with SoundServer() as server:
        assert_refused(mic(server, check=False), 1, "PipeWire is not running")
        server.environment["PIPEWIRE_CONFIG_DIR"] = str(server.home)
        server.environment["SPA_PLUGIN_DIR"] = str(server.home)
        assert_refused(mic(server, check=False), 1, "PipeWire is not installed")
