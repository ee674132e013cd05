"""A synthetic singer whose pitch is known exactly. Notes are fractional MIDI numbers: 57.3 is a sharp A3."""

import numpy as np

RATE = 48000

# Centre and width of each resonance, in Hz.
VOWELS = {
    "ah": [(760, 110), (1180, 120), (2650, 170), (3500, 250)],
    "ee": [(310, 70), (2250, 130), (2950, 190), (3650, 250)],
    "oo": [(340, 80), (820, 100), (2450, 170), (3400, 250)],
}


def hz_from_note(note):
    return 440 * np.exp2((np.asarray(note, dtype=float) - 69) / 12)


def silence(seconds, rate=RATE):
    return np.zeros(round(seconds * rate), dtype=np.float32)


def _harmonic_gain(hz, vowel):
    gain = 1 / (1 + hz / 150)
    for centre, width in VOWELS[vowel]:
        gain = gain * centre**2 / np.hypot(centre**2 - hz**2, width * hz)
    return gain


def sing_contour(notes, rate=RATE, vowel="ah", peak=0.4, breath=0.0, seed=1):
    """Mono float32 audio that follows `notes`, one a frame. `breath` is noise, relative to the peak."""
    hz = hz_from_note(notes)
    phase = 2 * np.pi * np.cumsum(hz) / rate
    grid_hz = np.arange(0, 5000, 5.0)
    gains = _harmonic_gain(grid_hz, vowel)
    audio = np.zeros(len(hz))
    for harmonic in range(1, max(1, int(min(4500, 0.45 * rate) / hz.max())) + 1):
        # Spread phases keep the waveform from being one spike a period.
        audio += np.interp(harmonic * hz, grid_hz, gains) * np.sin(harmonic * phase + 0.2 * harmonic**2)
    audio /= np.abs(audio).max()
    audio += breath * np.random.default_rng(seed).standard_normal(len(hz))
    frames_from_edge = np.minimum(np.arange(len(hz)), np.arange(len(hz))[::-1])
    fade = np.sin(np.pi / 2 * np.minimum(1, frames_from_edge / (0.01 * rate))) ** 2
    return (peak * fade * audio).astype(np.float32)


def sing(note, seconds=1.0, rate=RATE, vibrato_cents=0.0, vibrato_hz=5.5, **voice):
    """One held note. `voice` goes to sing_contour()."""
    times = np.arange(round(seconds * rate)) / rate
    return sing_contour(note + vibrato_cents / 100 * np.sin(2 * np.pi * vibrato_hz * times), rate, **voice)


def sing_melody(notes, note_seconds=0.5, rest_seconds=0.1, rate=RATE, **voice):
    """Note i starts at i * (note_seconds + rest_seconds). `voice` goes to sing()."""
    rest = silence(rest_seconds, rate)
    return np.concatenate([np.append(sing(note, note_seconds, rate, **voice), rest) for note in notes])
