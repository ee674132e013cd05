"""Runs gst-launch with this build's plugins."""

import shlex

from tests.support.processes import host_environment, run
from tests.support.singer import RATE
from tests.support.wav import read_wav, write_wav

READ = "filesrc location=in.wav ! wavparse"
WRITE = "wavenc ! filesink location=out.wav"


def launch(description, folder, check=True):
    """Runs a pipeline, written as for a shell, in `folder`. A GLib critical warning ends it."""
    command = ["gst-launch-1.0", *shlex.split(description)]
    return run(command, check=check, cwd=folder, env=host_environment(G_DEBUG="fatal-criticals"))


def tune(audio, settings, folder, rate=RATE, subtype="FLOAT"):
    """What `pitchwell` makes of `audio`, from one WAV file to another."""
    write_wav(folder / "in.wav", audio, rate, subtype)
    launch(f"{READ} ! pitchwell {settings} ! {WRITE}", folder)
    return read_wav(folder / "out.wav")[0]
