#!/usr/bin/env python3
"""Usage: off_key_singer.py OUTPUT.wav

Writes the voice for scripts/demo: a short tune in A minor, with every note missed. It uses the standard
library alone, so that the demo installs nothing for it.
"""

import math
import struct
import sys
import wave
from collections.abc import Iterator

RATE = 48000
# The MIDI note, the cents by which it is missed, and its seconds. Note 0 is a breath.
TUNE = [
    (57, -32, 0.5), (60, 28, 0.5), (64, -36, 0.9), (62, 24, 0.4), (60, 30, 0.4), (59, -33, 0.8), (0, 0, 0.25),
    (55, 30, 0.5), (59, -27, 0.5), (62, -34, 0.6), (60, 26, 0.4), (59, -24, 0.4), (57, 31, 1.2), (0, 0, 0.2),
]  # fmt: skip
# The resonances of "ah": centre and width in Hz.
FORMANTS = [(760, 130), (1180, 140), (2650, 200), (3500, 280)]


def vocal_folds() -> Iterator[float]:
    """Pulses without aliasing, which slide into each note and then grow a vibrato."""
    sung = phase = level = 0.0
    for note, cents, seconds in TUNE:
        for frame in range(round(seconds * RATE)):
            time = frame / RATE
            if note and level < 0.001:
                sung = note - 1.0
            elif note:
                sung += (note + cents / 100 - sung) / (0.025 * RATE)
            level += (bool(note) - level) / (0.012 * RATE)
            vibrato = 0.14 * min(1.0, time / 0.5, (seconds - time) / 0.05) * math.sin(math.tau * 5.3 * time)
            phase += math.tau * 440 * 2 ** ((sung + vibrato - 69) / 12) / RATE
            # The sum of all harmonics, each 0.88 of the one below.
            yield level * math.sin(phase) / (1 + 0.88**2 - 2 * 0.88 * math.cos(phase))


def resonate(samples: list[float], centre_hz: float, width_hz: float) -> list[float]:
    radius = math.exp(-math.pi * width_hz / RATE)
    feedback = 2 * radius * math.cos(math.tau * centre_hz / RATE)
    output = [0.0, 0.0]
    for sample in samples:
        output.append(sample + feedback * output[-1] - radius**2 * output[-2])
    return output[2:]


def main() -> None:
    samples = list(vocal_folds())
    for centre_hz, width_hz in FORMANTS:
        samples = resonate(samples, centre_hz, width_hz)
    gain = 16000 / max(abs(sample) for sample in samples)
    with wave.open(sys.argv[1], "wb") as output:
        output.setparams((1, 2, RATE, 0, "NONE", ""))
        output.writeframes(struct.pack(f"={len(samples)}h", *(round(gain * sample) for sample in samples)))


if __name__ == "__main__":
    main()
