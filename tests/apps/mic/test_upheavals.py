"""The microphone while devices and PipeWire itself come and go."""

import numpy as np
import pytest

from tests.apps.mic.support import SUNG, mic, start, status, wait_for_source, wait_for_state
from tests.support import paths
from tests.support.pitch import pitch_track
from tests.support.processes import Children, wait_until
from tests.support.singer import RATE, sing
from tests.support.sound_server import SoundServer
from tests.support.wav import write_wav


@pytest.fixture
def server():
    with SoundServer() as made:
        yield made


@pytest.fixture
def children(server):
    """They end before the server does."""
    with Children() as started:
        yield started


def test_an_unplugged_source_gives_silence_and_never_the_webcam(server, children):
    server.launch().add_microphone(70.3, "webcam", priority=3000)
    desk = server.add_microphone(SUNG, "desk", "Desk")
    running = start(server, children, "--source", "Desk")
    recording = server.record(children)
    recording.wait_for_note(58)
    for time in (1, 2):
        desk.stop()
        wait_for_state(server, "no-source")
        assert running.output().count('"desk" is not there') == time
        twin = server.add_microphone(70.3, "twin", "Desk")
        # Samples keep coming, so the recorder keeps its place in time.
        recording.wait_for(lambda samples: not samples.any(), "silence", RATE)
        desk = server.add_microphone(SUNG, "desk", "Desk")
        recording.wait_for_note(58)
        twin.stop()
    notes = pitch_track(recording.samples(), RATE, 0.05)[1]
    assert not (np.abs(notes - 70) < 1).any()


def test_it_waits_for_pipewire_and_comes_back_after_a_restart_with_its_changes(server, children):
    running = children.start([paths.COMMAND, "mic", "--wait", "--source", "desk"], env=server.environment)
    wait_until(lambda: "will come back" in running.output(), "word of PipeWire", alive=running)
    for semitones in (2, -3):
        wait_for_state(server, "no-pipewire")
        mic(server, "--set", f"transpose={semitones}")
        server.launch().add_microphone(70.3, "webcam", priority=3000)
        wait_for_state(server, "no-source")
        server.add_microphone(SUNG, "desk")
        wait_for_source(server, running)
        server.wait_for_note(58 + semitones)
        server.shut_down()
    assert running.stop() == 0


def test_a_stereo_source_keeps_its_level(server, children):
    voice = np.tile(sing(58, 3), 40)
    path = write_wav(server.home / "stereo.wav", np.column_stack([voice, voice]), subtype="PCM_16")
    properties = '{"node.name": "stereo", "media.class": "Audio/Source"}'
    server.launch().start(["pw-play", "--target", 0, "-P", properties, path], env=server.environment)
    start(server, children)
    assert np.abs(server.record(children).wait_for_note(58)).max() == pytest.approx(0.4, rel=0.15)


@pytest.mark.parametrize("rate, tuned_rate", [(44100, 44100), (384000, 48000)])
def test_it_runs_at_pipewires_rate_or_asks_for_one_that_it_can(server, children, rate, tuned_rate):
    clock = f"context.properties = {{ default.clock.rate = {rate} }}"
    server.configure("pipewire/pipewire.conf.d/rate.conf", clock)
    server.launch().add_microphone(SUNG, "desk")
    start(server, children, "--key", "Am")
    server.wait_for_note(59)
    assert status(server)["rate_hz"] == tuned_rate
