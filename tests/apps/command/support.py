"""What the tests of the command share. They run in their own temporary folder, so files have bare names."""

import os
import struct

import numpy as np
import soundfile

from tests.support import paths, processes
from tests.support.pitch import steady_note
from tests.support.singer import RATE

# A phrase in A minor as sing_melody() lays it out: note i sounds from 0.6 i to 0.6 i + 0.5 seconds.
SUNG = [57.3, 59.7, 64.35, 61.75]
MEANT = [57, 60, 64, 62]


def pitchwell(*words, **options):
    # It needs the system's decoders alone. Scanning this build's plugins would add lines to its messages,
    # and without a sanitizer's runtime would mark them as broken in the registry of the other tests.
    environment = os.environ | {
        "GST_PLUGIN_PATH": "",
        "LV2_PATH": os.environ["XDG_RUNTIME_DIR"],
        "GST_REGISTRY": str(paths.BUILD / "tests" / "decoder-registry.bin"),
    }
    return processes.run([paths.COMMAND, *words], env=environment, **options)


def tuned(*flags, take="take.wav"):
    """The samples that a hard `tune` gives."""
    pitchwell("tune", take, "-o", "out.wav", "--retune", 0, *flags)
    return samples("out.wav")


def samples(path, dtype="float64"):
    return soundfile.read(str(path), dtype=dtype)[0]


def phrase_notes(audio, count=len(SUNG), rate=RATE):
    return np.array(
        [steady_note(audio, rate, 0.6 * index + 0.2, 0.6 * index + 0.3) for index in range(count)]
    )


def assert_refused(words, *mentions, status=1, **options):
    """The command fails with one line that holds all of `mentions`, and leaves the folder as it was."""
    before = sorted(os.listdir())
    result = pitchwell(*words, check=False, **options)
    assert result.returncode == status, result.stderr
    assert len(result.stderr.splitlines()) == 1, result.stderr
    for mention in mentions:
        assert mention in result.stderr
    assert sorted(os.listdir()) == before


def ffmpeg(*words):
    return processes.run(["ffmpeg", "-v", "error", "-y", *words], text=False).stdout


def wav_chunks(path):
    """The (name, body) pairs of a little-endian WAV file, whose stated length must be right."""
    data = path.read_bytes()
    assert struct.unpack("<I", data[4:8])[0] == len(data) - 8
    chunks, offset = [], 12
    while offset + 8 <= len(data):
        name, length = struct.unpack("<4sI", data[offset : offset + 8])
        chunks.append((name, data[offset + 8 : offset + 8 + length]))
        offset += 8 + length + length % 2
    return chunks


def riff(chunks, form=b"WAVE"):
    """The reverse of wav_chunks()."""
    body = b""
    for name, data in chunks:
        body += name + struct.pack("<I", len(data)) + data + bytes(len(data) % 2)
    return b"RIFF" + struct.pack("<I", len(body) + 4) + form + body


def midi_file(*tracks, kind=1, division=480):
    """Each track is hexadecimal text, without its end."""
    bodies = [bytes.fromhex(track + "00ff2f00") for track in tracks]
    header = b"MThd" + struct.pack(">IHHH", 6, kind, len(bodies), division)
    return header + b"".join(b"MTrk" + struct.pack(">I", len(body)) + body for body in bodies)
