"""Audio files as float32 arrays: frames for mono, and frames by channels otherwise."""

import soundfile

from tests.support.singer import RATE


def write_wav(path, audio, rate=RATE, subtype="FLOAT"):
    """Gives `path` back. The name's ending picks the format, so FLAC works too, with subtype "PCM_16"."""
    soundfile.write(str(path), audio, rate, subtype=subtype)
    return path


def read_wav(path, dtype="float32"):
    """Gives (audio, rate)."""
    return soundfile.read(str(path), dtype=dtype)
