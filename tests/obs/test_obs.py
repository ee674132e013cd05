"""The OBS filter: through libobs, and in OBS itself."""

import json

import numpy as np
import pytest
from scipy import signal

from tests.support import paths
from tests.support.heavy import heavy
from tests.support.pitch import pitch_track
from tests.support.processes import host_environment, run, wait_until
from tests.support.singer import RATE, sing
from tests.support.sound_server import SoundServer
from tests.support.wav import read_wav, write_wav

FILTER = paths.BUILD / "obs" / "pitchwell.so"
pytestmark = pytest.mark.skipif(not FILTER.exists(), reason="obs is off")

# Two tracks in Matroska, which can be read while it is written.
OBS_SETTINGS = {
    "global.ini": "[General]\nFirstRun=true\nLastVersion=486539266\nConfirmOnExit=false\n"
    "[Basic]\nProfile=Test\nProfileDir=Test\nSceneCollection=Test\nSceneCollectionFile=Test\n"
    "[BasicWindow]\nPreviewEnabled=false\n",
    "basic/profiles/Test/basic.ini": "[General]\nName=Test\n[Output]\nMode=Advanced\n"
    "[AdvOut]\nRecFormat=mkv\nRecTracks=3\nRecEncoder=obs_x264\n"
    "[Video]\nBaseCX=64\nBaseCY=64\nOutputCX=64\nOutputCY=64\nFPSType=1\nFPSInt=10\n",
}


def test_through_libobs(display):
    run([paths.BUILD / "tests" / "obs" / "obs-tests"], timeout=500)


def test_it_exports_only_its_entries_and_stays_loaded():
    symbols = run(["nm", "--dynamic", "--defined-only", "--just-symbols", FILTER]).stdout.split()
    assert "obs_module_load" in symbols and all(name.startswith("obs_module_") for name in symbols)
    assert "NODELETE" in run(["readelf", "--dynamic", FILTER]).stdout


def start_obs(server, settings, *words):
    """With the microphone "desk" twice: through the filter on track 1, and as it is on track 2."""

    def microphone(name, track, *filters):
        source = {"id": "pulse_input_capture", "name": name, "settings": {"device_id": "desk"}}
        # Without a version, OBS takes the tracks for those of an old release, and adds to them.
        return source | {"mixers": track, "filters": filters, "prev_ver": 29 << 24}

    tuner = {"id": "pitchwell", "name": "Pitchwell", "settings": settings}
    scenes = {
        "name": "Test",
        "current_scene": "Scene",
        "sources": [{"id": "scene", "name": "Scene", "settings": {"items": []}}],
        "AuxAudioDevice1": microphone("Tuned", 1, tuner),
        "AuxAudioDevice2": microphone("Dry", 2),
    }
    for name, text in (OBS_SETTINGS | {"basic/scenes/Test.json": json.dumps(scenes)}).items():
        server.configure("obs-studio/" + name, text)
    folders = {"OBS_PLUGINS_PATH": FILTER.parent, "OBS_PLUGINS_DATA_PATH": FILTER.parent}
    environment = host_environment(**server.variables, **folders, LIBGL_ALWAYS_SOFTWARE=1)
    return server.start(["obs", "--multi", "--disable-updater", *words], env=environment)


def loudness(audio):
    return np.sqrt(np.maximum(signal.fftconvolve(audio**2, np.hanning(RATE // 50), "same"), 0))


@heavy
def test_obs_records_it_in_tune_and_in_time(display, tmp_path):
    with SoundServer() as server:
        # OBS stamps a packet when it comes, so long buffers would blur the time.
        clock = "context.properties = { default.clock.min-quantum = 256 }"
        server.configure("pipewire/pipewire.conf.d/test.conf", clock)
        phrase = np.append(sing(58.3, 0.7), np.zeros(RATE * 3 // 10, np.float32))
        take = write_wav(tmp_path / "take.wav", np.tile(phrase, 300), subtype="PCM_16")
        properties = '{"node.name": "desk", "media.class": "Audio/Source"}'
        server.launch().start(["pw-play", "--target", 0, "-P", properties, take], env=server.environment)
        wait_until(lambda: "desk" in server.run(["pactl", "list", "short", "sources"]).stdout, "the source")
        obs = start_obs(server, {"root": "a", "scale": "minor", "mode": "vocoder"}, "--startrecording")

        def has_recorded():
            return [path for path in server.home.glob("*.mkv") if path.stat().st_size > 250_000]

        [recording] = wait_until(has_recorded, "a recording", alive=obs)
        for track in (0, 1):
            run(["ffmpeg", "-i", recording, "-map", f"0:a:{track}", "-ac", 1, tmp_path / f"{track}.wav"])
        assert "[pitchwell]" not in obs.output()
    tuned, dry = (read_wav(tmp_path / f"{track}.wav")[0][RATE : 4 * RATE] for track in (0, 1))
    notes = [np.nanmedian(pitch_track(audio, step_seconds=0.05)[1]) for audio in (tuned, dry)]
    likeness = signal.correlate(loudness(tuned), loudness(dry))
    late_ms = 1000 * signal.correlation_lags(len(tuned), len(dry))[np.argmax(likeness)] / RATE
    print("notes", notes, "late by", late_ms, "ms")
    assert notes == pytest.approx([59, 58.3], abs=0.03)
    # Left uncorrected, this mode would be 55 ms late.
    assert abs(late_ms) < 10
