"""Measures the pitch of clean test audio, by code that shares nothing with the product's detectors.

Audio is an array of frames, or of frames by channels, of which the loudest channel is measured. Notes are
fractional MIDI numbers.
"""

import numpy as np
from scipy import fft

from tests.support.singer import RATE

LOWEST_HZ = 50
HIGHEST_HZ = 2200
# Correlation is read between samples, which a bright voice needs for a result within a cent.
OVERSAMPLING = 4


def _loudest_channel(audio):
    audio = np.asarray(audio, dtype=float)
    return audio if audio.ndim == 1 else audio[:, np.argmax((audio**2).sum(axis=0))]


def _note_of(frame, rate):
    """The note of the shortest lag that repeats nearly as well as any, or NaN if none repeats."""
    frame = frame - frame.mean()
    energy = np.concatenate([[0], np.cumsum(frame**2)])
    if energy[-1] < 1e-10 * len(frame):
        return np.nan
    size = fft.next_fast_len(2 * len(frame), real=True)
    lags = np.arange(OVERSAMPLING * min(len(frame) // 2, int(rate / LOWEST_HZ))) / OVERSAMPLING
    products = OVERSAMPLING * fft.irfft(np.abs(fft.rfft(frame, size)) ** 2, OVERSAMPLING * size)[: len(lags)]
    places = np.arange(len(energy))
    overlap = np.interp(len(frame) - lags, places, energy) + energy[-1] - np.interp(lags, places, energy)
    likeness = 2 * products / np.maximum(overlap, 1e-20)
    peaks = 1 + np.flatnonzero((likeness[1:-1] > likeness[:-2]) & (likeness[1:-1] >= likeness[2:]))
    peaks = peaks[lags[peaks] >= rate / HIGHEST_HZ]
    if len(peaks) == 0 or likeness[peaks].max() < 0.7:
        return np.nan
    best = likeness[peaks].max()
    peak = peaks[np.argmax(likeness[peaks] >= best - 0.02 - (1 - best))]
    before, at, after = likeness[peak - 1 : peak + 2]
    period = (peak + (before - after) / (2 * (before - 2 * at + after))) / OVERSAMPLING
    return 69 + 12 * np.log2(rate / period / 440)


def pitch_track(audio, rate=RATE, step_seconds=0.01, window_seconds=0.04):
    """Gives (times, notes): the centre of each window in seconds, and its note, NaN where unvoiced."""
    samples = _loudest_channel(audio)
    window = round(window_seconds * rate)
    starts = np.arange(0, len(samples) - window + 1, round(step_seconds * rate))
    notes = np.array([_note_of(samples[start : start + window], rate) for start in starts])
    return (starts + window / 2) / rate, notes


def steady_note(audio, rate=RATE, start=None, end=None):
    """The median note between two times in seconds; by default, of the middle half. Fails if unvoiced."""
    first = len(audio) // 4 if start is None else round(start * rate)
    last = len(audio) * 3 // 4 if end is None else round(end * rate)
    step_seconds = max(0.005, (last - first) / rate / 40)
    _, notes = pitch_track(audio[first:last], rate, step_seconds)
    assert np.isfinite(notes).sum() > len(notes) / 2, f"no pitch in frames {first} to {last} of {len(audio)}"
    return float(np.nanmedian(notes))


def cents_off(audio, note, rate=RATE, start=None, end=None):
    """How far steady_note() is above `note`."""
    return 100 * (steady_note(audio, rate, start, end) - note)
