"""The OBS filter: through libobs, and in OBS itself."""

import json
import time

import numpy as np
import pytest

from tests.support import paths
from tests.support.heavy import heavy
from tests.support.pitch import pitch_track
from tests.support.processes import host_environment, run, wait_until
from tests.support.singer import RATE, sing
from tests.support.sound_server import SoundServer
from tests.support.wav import write_wav

FILTER = paths.BUILD / "obs" / "pitchwell.so"
pytestmark = pytest.mark.skipif(not FILTER.exists(), reason="obs is off")

FRAMES_A_SECOND = 50
# Matroska can be read while it is written.
OBS_SETTINGS = {
    "global.ini": "[General]\nFirstRun=true\nLastVersion=486539266\nConfirmOnExit=false\n"
    "[Basic]\nProfile=Test\nProfileDir=Test\nSceneCollection=Test\nSceneCollectionFile=Test\n"
    "[BasicWindow]\nPreviewEnabled=false\n",
    "basic/profiles/Test/basic.ini": "[General]\nName=Test\n[Output]\nMode=Advanced\n"
    "[AdvOut]\nRecFormat=mkv\nRecTracks=1\nRecEncoder=obs_x264\n"
    "[Video]\nBaseCX=64\nBaseCY=64\nOutputCX=64\nOutputCY=64\nFPSType=1\nFPSInt=50\n",
}


def test_through_libobs(display):
    run([paths.BUILD / "tests" / "obs" / "obs-tests"], timeout=500)


def test_it_exports_only_its_entries_and_stays_loaded():
    symbols = run(["nm", "--dynamic", "--defined-only", "--just-symbols", FILTER]).stdout.split()
    assert "obs_module_load" in symbols and all(name.startswith("obs_module_") for name in symbols)
    assert "NODELETE" in run(["readelf", "--dynamic", FILTER]).stdout


def start_obs(server, film, settings):
    """Records a scene that plays `film` through the filter."""
    tuner = {"id": "pitchwell", "name": "Pitchwell", "settings": settings}
    sources = [
        {"id": "ffmpeg_source", "name": "Film", "settings": {"local_file": str(film)}, "filters": [tuner]},
        {"id": "scene", "name": "Scene", "settings": {"items": [{"name": "Film", "visible": True}]}},
    ]
    sources[1]["settings"]["items"][0]["scale"] = {"x": 1, "y": 1}
    scenes = {"name": "Test", "current_scene": "Scene", "sources": sources}
    for name, text in (OBS_SETTINGS | {"basic/scenes/Test.json": json.dumps(scenes)}).items():
        server.configure("obs-studio/" + name, text)
    folders = {"OBS_PLUGINS_PATH": FILTER.parent, "OBS_PLUGINS_DATA_PATH": FILTER.parent}
    environment = host_environment(**server.variables, **folders, LIBGL_ALWAYS_SOFTWARE=1)
    return server.start(["obs", "--multi", "--disable-updater", "--startrecording"], env=environment)


def rises(is_on, rate):
    return (1 + np.flatnonzero(is_on[1:] & ~is_on[:-1])) / rate


@heavy
def test_obs_records_it_in_tune_and_in_time_with_the_picture(display, tmp_path):
    # The picture is white while the note is sung. A film has exact timestamps, unlike a busy machine's
    # microphone, which OBS stamps on arrival.
    phrase = np.append(sing(58.3, 0.6), np.zeros(RATE * 4 // 10, np.float32))
    take = write_wav(tmp_path / "take.wav", np.tile(phrase, 120), subtype="PCM_16")
    picture = f"color=white:64x64:{FRAMES_A_SECOND}:120,drawbox=c=black:t=fill:enable='gte(mod(n,50),30)'"
    run(["ffmpeg", "-f", "lavfi", "-i", picture, "-i", take, "-c:a", "copy", tmp_path / "film.mkv"])
    with SoundServer() as server:
        settings = {"root": "a", "scale": "minor", "mode": "vocoder"}
        obs = start_obs(server.launch(), tmp_path / "film.mkv", settings)

        [recording] = wait_until(lambda: list(server.home.glob("*.mkv")), "a recording", alive=obs)

        def decode(*form):
            return run(["ffmpeg", "-i", recording, *form, "-"], text=False, check=False).stdout

        def nine_seconds():
            sound = decode("-af", "aresample=first_pts=0", "-ac", 1, "-f", "f32le")
            time.sleep(1)  # leaves the processor to OBS
            return sound if len(sound) > 4 * 9 * RATE else None

        sound = wait_until(nine_seconds, "nine seconds of sound", alive=obs)
        light = decode("-s", "1x1", "-pix_fmt", "gray", "-f", "rawvideo")
    tuned = np.frombuffer(sound, np.float32)[3 * RATE : 9 * RATE]
    is_white = np.frombuffer(light, np.uint8)[3 * FRAMES_A_SECOND :] > 128
    is_sung = np.convolve(np.abs(tuned) > 0.05, np.ones(RATE // 20))[: len(tuned)] > 0
    flashes = rises(is_white, FRAMES_A_SECOND)
    late_ms = 1000 * np.median([min(onset - flashes, key=abs) for onset in rises(is_sung, RATE)])
    note = np.nanmedian(pitch_track(tuned, step_seconds=0.05)[1])
    print("note", note, "late by", late_ms, "ms")
    assert note == pytest.approx(59, abs=0.03)
    # OBS puts the picture on its own frames. Left uncorrected, this mode would be 55 ms late.
    assert abs(late_ms) < 30
