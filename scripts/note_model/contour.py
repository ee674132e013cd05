"""A pitch contour with known notes, one value a tick, and what the networks are to find in it."""

from dataclasses import dataclass, fields

import numpy as np
from numpy.typing import NDArray
from scipy.signal import lfilter

Values = NDArray[np.float64]
Random = np.random.Generator
RATE_HZ = 48000
TICK_SECONDS = 512 / RATE_HZ
# As in dsp/notes/note_model.h: a longer gap always ends a note.
LONGEST_DROPOUT_TICKS = 4
# A long note's centre is that of the ticks around each, so that it follows a slow drift.
CENTRE_TICKS = 64


@dataclass
class Contour:
    # As it was heard, in MIDI notes; NaN where unvoiced.
    pitch: Values
    level_db: Values
    # 1 at the first tick of a note, and 0 elsewhere.
    onset: Values
    # Of the tick's note; NaN where that is not known.
    centre: Values


def joined(contours: list[Contour]) -> Contour:
    names = [field.name for field in fields(Contour)]
    return Contour(*(np.concatenate([getattr(contour, name) for contour in contours]) for name in names))


def smoothstep(part: Values) -> Values:
    part = np.clip(part, 0, 1)
    return np.asarray(part * part * (3 - 2 * part))


def wander(random: Random, ticks: int, seconds: float) -> Values:
    """Smooth noise of unit size, which forgets itself in about this time."""
    kept = np.exp(-2 * TICK_SECONDS / seconds)
    noise = lfilter([1], [1, -2 * kept, kept**2], random.normal(size=ticks + 200))
    return np.asarray(noise[200:] / np.sqrt((1 + kept**2) / (1 - kept**2) ** 3))


def ringing(random: Random, kicks: Values, spacing_seconds: float) -> Values:
    """What a voice makes of small disturbances: it swings as in a vibrato, and soon settles."""
    kept = np.exp(-spacing_seconds / random.uniform(0.055, 0.15))
    turn = 2 * np.pi * random.uniform(4.5, 7.5) * spacing_seconds
    return np.asarray(lfilter([1.5 * turn], [1, -2 * kept * np.cos(turn), kept**2], kicks))


def centres_of(pitch: Values, onset: Values) -> Values:
    """At each voiced tick, the soft median of its note, much as dsp/notes/centre.cpp takes it."""
    centre = np.full(len(pitch), np.nan)
    voiced = np.flatnonzero(np.isfinite(pitch))
    if len(voiced) == 0:
        return centre
    values, note = pitch[voiced], np.cumsum(onset)[voiced]
    first, end = np.searchsorted(note, note), np.searchsorted(note, note, "right")
    size = np.minimum(end - first, CENTRE_TICKS)
    start = np.clip(np.arange(len(values)) // 4 * 4 + 2 - size // 2, first, end - size)
    starts, place, window = np.unique(start, return_index=True, return_inverse=True)
    sizes, index = size[place, None], np.arange(CENTRE_TICKS)
    rows = values[np.minimum(starts[:, None] + index, len(values) - 1)]
    taper = smoothstep(np.minimum(index + 0.5, sizes - index - 0.5) / np.maximum(0.15 * sizes, 3))
    weights = taper
    for _ in range(12):
        found = (weights * rows).sum(1, keepdims=True) / weights.sum(1, keepdims=True)
        weights = taper / np.sqrt(0.05**2 + (rows - found) ** 2)
    centre[voiced] = found[window, 0]
    return centre


def onsets_at(pitch: Values, ticks: Values) -> Values:
    """Notes begin at the first voiced tick from each of these on, and after every pause."""
    voiced = np.flatnonzero(np.isfinite(pitch))
    onset = np.zeros(len(pitch))
    places = np.searchsorted(voiced, ticks)
    onset[voiced[places[places < len(voiced)]]] = 1
    onset[voiced[np.diff(voiced, prepend=-99) > LONGEST_DROPOUT_TICKS + 1]] = 1
    return onset
