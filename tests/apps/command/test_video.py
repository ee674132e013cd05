"""Sound from a video lies where the picture has it, and goes back there. ffmpeg is the judge."""

import json
import os

import numpy as np
import pytest
from pytest import approx
from scipy import signal

from tests.apps.command.support import MEANT, assert_refused, ffmpeg, phrase_notes, pitchwell, samples, tuned
from tests.support.processes import run
from tests.support.singer import RATE

PICTURE = ["-f", "lavfi", "-i", "testsrc=size=64x48:rate=25:duration=3"]
# It has frames that are stored out of order.
H264 = ["-c:v", "libx264", "-pix_fmt", "yuv420p"]


def probe(path, stream, entries):
    words = ["ffprobe", "-v", "error", "-select_streams", stream, "-show_entries", entries, "-of", "json"]
    return json.loads(run([*words, path]).stdout)


def frames(path):
    """When each frame is shown, and a checksum of each."""
    times = [float(frame["best_effort_timestamp_time"]) for frame in probe(path, "v", "frame")["frames"]]
    lines = ffmpeg("-i", path, "-an", "-vsync", "passthrough", "-f", "framemd5", "-").decode().splitlines()
    return np.array(times), [line.split()[-1] for line in lines if not line.startswith("#")]


def played(path):
    """The sound from time 0 of the file."""
    words = ["-copyts", "-i", path, "-af", "aresample=async=1:first_pts=0:min_hard_comp=0.001", "-f", "f32le"]
    return np.frombuffer(ffmpeg(*words, "-"), np.float32)


def lag_seconds(audio, part):
    return (np.argmax(signal.correlate(audio, part)) - len(part) + 1) / RATE


@pytest.mark.parametrize("name, codec", [("in.mp4", "aac"), ("in.mkv", "flac"), ("in.mkv", "libopus")])
def test_a_delay_and_a_gap_are_kept(name, codec, phrase):
    late = "asetpts='PTS+(0.3+0.5*gte(T,1.15))/TB'"
    ffmpeg(*PICTURE, "-i", "take.wav", *H264, "-af", "asetnsamples=960," + late, "-c:a", codec, name)
    audio, heard = tuned("--amount", 0, take=name), played(name)
    for start, delay in ((0, 0.3), (1.8, 0.8)):
        note = phrase[round(start * RATE) :][: RATE // 2]
        assert lag_seconds(audio, note) == approx(start + delay, abs=0.03)
        assert lag_seconds(audio, note) == approx(lag_seconds(heard, note), abs=0.008)


def test_sound_tracks_are_named_and_chosen():
    other = ["-f", "lavfi", "-i", "sine=duration=1"]
    tracks = "-map 0 -map 1 -map 2 -metadata:s:a:0 title=Band -metadata:s:a:1 title=Voice".split()
    ffmpeg(*PICTURE, *other, "-i", "take.wav", *tracks, *H264, "-c:a", "flac", "two.mkv")
    said = pitchwell("tune", "two.mkv", "-o", "out.wav").stderr
    assert '1 "Band"' in said and '2 "Voice"' in said and "--sound-track" in said
    assert len(samples("out.wav")) == 44100
    assert phrase_notes(tuned("--sound-track", 2, take="two.mkv")) == approx(MEANT, abs=0.03)
    assert "only the tuned" in pitchwell("tune", "two.mkv", "-o", "out.mkv", "--sound-track", 2).stderr
    assert_refused(["tune", "two.mkv", "-o", "no.wav", "--sound-track", 3], "no sound track 3", "Voice")
    assert_refused(["tune", "take.wav", "-o", "no.wav", "--sound-track", 2], "no sound track 2")


@pytest.mark.parametrize(
    "source, options, result",
    [
        ("in.mp4", H264, "out.mp4"),
        ("in.mp4", H264, "out.mkv"),
        ("in.mp4", [*H264, "-vf", "setpts=PTS+0.2/TB", "-vsync", "passthrough"], "out.mov"),
        ("in.mkv", [*H264, "-c:a", "aac"], "out.mp4"),
        ("in.mkv", [*H264, "-c:a", "flac", "-af", "asetpts=PTS+0.5/TB"], "out.mkv"),
        ("in.webm", ["-c:v", "libvpx"], "out.webm"),
        ("in.avi", ["-c:v", "mpeg4", "-c:a", "pcm_s16le"], "out.avi"),
    ],
)
def test_a_video_keeps_its_picture_and_gets_the_tuned_sound_in_sync(source, options, result, phrase):
    ffmpeg(*PICTURE, "-i", "take.wav", *options, source)
    assert pitchwell("tune", source, "-o", result, "--amount", 0).stderr == ""
    (times, pictures), (new_times, new_pictures) = frames(source), frames(result)
    # ffmpeg 7 writes a delayed picture with an edit list that hides its last frame.
    assert new_pictures in (pictures, [*pictures, new_pictures[-1]]) and len(new_pictures) <= 75
    assert new_times[: len(times)] == approx(times, abs=0.0011)
    lag = lag_seconds(played(source), phrase)
    assert lag_seconds(played(result), phrase) == approx(lag, abs=0.008 if "webm" in source else 0.002)
    pitchwell("tune", source, "-o", result, "--retune", 0)
    assert phrase_notes(played(result)[max(0, round(lag * RATE)) :]) == approx(MEANT, abs=0.03)
    assert len(os.listdir()) == 3


def test_a_phones_trimmed_and_turned_video_stays_so(phrase):
    ffmpeg(*PICTURE, "-i", "take.wav", *H264, "whole.mp4")
    ffmpeg("-ss", 0.6, "-i", "whole.mp4", "-c", "copy", "-metadata:s:v", "rotate=90", "in.mp4")
    pitchwell("tune", "in.mp4", "-o", "out.mp4", "--amount", 0)
    (times, pictures), (new_times, new_pictures) = frames("in.mp4"), frames("out.mp4")
    assert len(pictures) == 60 and new_pictures == pictures and new_times == approx(times, abs=0.001)
    assert lag_seconds(played("out.mp4"), phrase[RATE:]) == approx(0.4, abs=0.002)


def test_surround_sound_is_not_mixed_down():
    ffmpeg(*PICTURE, "-i", "take.wav", "-c:v", "mpeg4", "-af", "pan=5.1|FC=c0", "in.mp4")
    pitchwell("tune", "in.mp4", "-o", "out.mov")
    ffmpeg("-i", "out.mov", "out.wav")
    assert list(samples("out.wav").std(axis=0) > 0.01) == [False, False, True, False, False, False]
    assert_refused(["tune", "in.mp4", "-o", "out.avi"], "out.avi: ", "6 channels")


def test_a_video_that_cannot_be_made_is_refused():
    ffmpeg(*PICTURE, "-i", "take.wav", *H264, "in.mp4")
    ffmpeg("-i", "take.wav", "in.m4a")
    assert_refused(["tune", "in.mp4", "-o", "out.webm"], "out.webm: ", "h264", "mkv")
    assert_refused(["tune", "in.m4a", "-o", "out.mp4"], "out.mp4: ", "no picture")
    assert_refused(["tune", "take.wav", "-o", "out.mp4"], "out.mp4: ", "picture")
    assert_refused(["stretch", "in.mp4", "-o", "out.mp4", "--factor", 2], "out.mp4: ", "length")
