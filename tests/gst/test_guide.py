"""Runs the commands of docs/gstreamer.md, as they stand there."""

import json
import re
import signal
import socket

import numpy as np
import pytest

from tests.support import paths
from tests.support.guides import block
from tests.support.pitch import cents_off
from tests.support.processes import host_environment, run, wait_until
from tests.support.singer import RATE, silence, sing
from tests.support.wav import read_wav, write_wav

GUIDE = (paths.SOURCE / "docs" / "gstreamer.md").read_text(encoding="utf-8")
SCOPE_PLUGIN = paths.BUILD / "gst" / "libgstpitchwellscope.so"
# Nearer to A# than to A, so it ends on A only if the key is heeded.
SUNG_NOTE = 57.7
LIVE_VOICE = "audiotestsrc is-live=true wave=saw freq=229 volume=0.3 samplesperbuffer=240 num-buffers=120"


def commands(heading):
    section = GUIDE.split(f"\n### {heading}\n")[1].split("\n#")[0]
    return re.findall(r"```sh\n(.*?)```", section, re.DOTALL)


def replaced(command, pattern, stand_in):
    command, count = re.subn(pattern, stand_in, command)
    assert count == 1
    return command


def shell(command, folder):
    return run(["bash", "-o", "pipefail", "-c", command], cwd=folder, env=host_environment()).stdout


@pytest.fixture
def take(tmp_path):
    return write_wav(tmp_path / "take.flac", sing(SUNG_NOTE, 1), subtype="PCM_16")


def test_a_recording(tmp_path, take):
    shell(*commands("A recording"), tmp_path)
    tuned, _ = read_wav(tmp_path / "tuned.wav")
    assert len(tuned) == RATE
    assert abs(cents_off(tuned, 57)) < 2


@pytest.mark.parametrize("channels", [1, 2])
def test_harmony(tmp_path, channels):
    write_wav(tmp_path / "take.flac", np.column_stack([sing(SUNG_NOTE, 1)] * channels), subtype="PCM_16")
    alone = "lead-gain=-90 spread=0 voice1-pan=-1 voice2-pan=1 @preset"
    shell(replaced(block("harmony.md", "gst-launch"), "@preset", alone), tmp_path)
    trio, _ = read_wav(tmp_path / "trio.wav")
    assert trio.shape == (RATE, 2)
    assert abs(cents_off(trio[:, 0], 60)) < 2 and abs(cents_off(trio[:, 1], 64)) < 2


def test_a_microphone(tmp_path):
    (command,) = commands("A microphone")
    for element, settings in re.findall(r"(pulse\w+) ([^!]*)", command):
        for name in re.findall(r"([\w-]+)=", settings):
            assert f"  {name} " in run(["gst-inspect-1.0", element], env=host_environment()).stdout
    command = replaced(command, r"pulsesrc[^!]*", LIVE_VOICE + " ")
    shell(replaced(command, r"pulsesink[^!]*", "wavenc ! filesink location=heard.wav"), tmp_path)
    heard, rate = read_wav(tmp_path / "heard.wav")
    # This preset takes away four fifths of the error.
    assert cents_off(heard, 57, rate, 0.4, 0.6) == pytest.approx(14, abs=4)


def test_rtp(tmp_path, take, children):
    with socket.socket(type=socket.SOCK_DGRAM) as probe:
        probe.bind(("127.0.0.1", 0))
        port = probe.getsockname()[1]
    receive, send = (replaced(command, "port=5004", f"port={port}") for command in commands("RTP"))
    environment = host_environment(LC_ALL="C")
    receiver = children.start(["bash", "-c", "exec " + receive], cwd=tmp_path, env=environment)
    wait_until(lambda: "New clock" in receiver.output(), "the receiver to listen", alive=receiver)
    shell(send, tmp_path)
    received = tmp_path / "received.wav"
    wait_until(lambda: received.stat().st_size > RATE, "half a second of audio", alive=receiver)
    assert receiver.stop(signal.SIGINT) == 0
    assert abs(cents_off(read_wav(received)[0], 57)) < 3


def picture_packets(path):
    entries = ["-show_data_hash", "md5", "-show_entries", "packet=pts_time,data_hash", "-of", "json"]
    return json.loads(run(["ffprobe", "-select_streams", "v", *entries, path]).stdout)["packets"]


def sound_and_onset(path):
    """The sound, and the seconds from the first picture to its first loud sample."""
    start = ["-show_entries", "stream=start_time", "-of", "csv=p=0"]
    sound_start = float(run(["ffprobe", "-select_streams", "a", *start, path]).stdout)
    sound = np.frombuffer(run(["ffmpeg", "-i", path, "-f", "f32le", "-"], text=False).stdout, np.float32)
    picture_start = min(float(packet["pts_time"]) for packet in picture_packets(path))
    return sound, sound_start + np.argmax(np.abs(sound) > 0.1) / RATE - picture_start


def test_a_video_file(tmp_path):
    voice = write_wav(tmp_path / "voice.wav", np.concatenate([silence(0.4), sing(SUNG_NOTE, 0.8)]))
    clip, tuned = tmp_path / "clip.mp4", tmp_path / "tuned.mkv"
    picture = ["-f", "lavfi", "-i", "testsrc=size=160x120:rate=25:duration=1.2"]
    run(["ffmpeg", *picture, "-i", voice, "-c:v", "libx264", "-pix_fmt", "yuv420p", "-c:a", "aac", clip])
    shell(*commands("A video file"), tmp_path)
    before, after = ([packet["data_hash"] for packet in picture_packets(path)] for path in (clip, tuned))
    assert len(before) == 30 and after == before
    sound, onset = sound_and_onset(tuned)
    assert onset == pytest.approx(sound_and_onset(clip)[1], abs=0.002)
    assert abs(cents_off(sound, 57, RATE, 0.7, 1.1)) < 3


def test_the_key_of_a_backing_track(tmp_path):
    chords = [(50, 62, 66, 69), (43, 62, 67, 71), (45, 61, 64, 69), (50, 62, 66, 69)]
    track = np.concatenate([sum(sing(note, 1.2, 16000, peak=0.2) for note in chord) for chord in chords])
    write_wav(tmp_path / "backing.flac", track, 16000, "PCM_16")
    assert shell(*commands("The key of a backing track"), tmp_path).startswith(r' key=(string)"D\ major"')


@pytest.mark.skipif(not SCOPE_PLUGIN.exists(), reason="the scope is not built")
def test_the_scope_over_a_camera(tmp_path):
    (command,) = commands("The scope over a camera")
    voice = "audiotestsrc wave=saw freq=229 samplesperbuffer=4410 num-buffers=5"
    command = replaced(command, "pulsesrc", voice)
    command = replaced(command, "autovideosrc", "videotestsrc pattern=red num-buffers=15")
    sink = "video/x-raw,format=RGB ! multifilesink location=last.rgb"
    shell(replaced(command, "autovideosink", sink), tmp_path)
    picture = np.fromfile(tmp_path / "last.rgb", np.uint8).reshape(720, 1280, 3).astype(int)
    assert ((picture[..., 0] > 240) & (picture[..., 1] < 15)).mean() > 0.2
    assert ((picture[..., 0] < 90) & (picture[..., 1] > 190)).sum() > 300
