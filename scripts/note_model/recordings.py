"""Contours of real voices, as Pitchwell hears them, and of others like them."""

import subprocess
from pathlib import Path

import numpy as np
import soundfile
from contour import RATE_HZ, TICK_SECONDS, Contour, Random, Values, centres_of, onsets_at, ringing, wander
from scipy.ndimage import gaussian_filter1d, median_filter
from scipy.signal import find_peaks, resample_poly

MODES = ("live", "studio", "take")


def traced(tracer: Path, path: Path) -> list[Contour]:
    """One for each of MODES. Its notes are those of a CSV beside it, if there is one, with no centres yet."""
    signal, rate_hz = soundfile.read(path)
    samples = resample_poly(signal, RATE_HZ, rate_hz).astype("f4").tobytes()
    starts = np.zeros(1)
    if path.with_suffix(".csv").exists():
        start, end = np.loadtxt(path.with_suffix(".csv"), delimiter=",", skiprows=1, usecols=(0, 1)).T
        # A mark leaves out the consonant before its vowel.
        starts = np.maximum((start + np.append(0, end[:-1])) / 2, start - 0.05)
    contours = []
    for mode in MODES:
        done = subprocess.run([tracer, mode], input=samples, capture_output=True, check=True)
        seconds, pitch, power = np.frombuffer(done.stdout, "f4").astype(float).reshape(-1, 3).T
        pitch = np.where(pitch > 0, pitch, np.nan)
        onset = onsets_at(pitch, np.searchsorted(seconds, starts).astype(float))
        contours.append(Contour(pitch, 10 * np.log10(power + 1e-12), onset, pitch * np.nan))
    return contours


def middle_of(pitch: Values) -> float:
    return float(np.nanmedian(pitch)) if np.isfinite(pitch).any() else 0


def piece(random: Random, take: Contour, most_ticks: int) -> Contour:
    ticks = min(int(random.integers(most_ticks // 5, most_ticks)), len(take.pitch) - 1)
    span = slice(first := random.integers(len(take.pitch) - ticks), first + ticks)
    return Contour(take.pitch[span], take.level_db[span], take.onset[span], take.centre[span])


def varied(random: Random, take: Contour, speed: float, width: float) -> Contour:
    """As if by another voice: less steady, and perhaps with its notes nearer together."""
    is_voiced = np.isfinite(take.pitch)
    ticks = np.arange(len(is_voiced))
    paused = ticks - np.maximum.accumulate(is_voiced * ticks)
    kept = ticks[paused <= random.choice([random.integers(5, 14), 99, 99])]
    place = np.arange(random.uniform(), len(kept) - 1, speed)
    before, after, nearest = (
        kept[place.astype(int)],
        kept[place.astype(int) + 1],
        kept[np.rint(place).astype(int)],
    )
    step = take.pitch[after] - take.pitch[before]
    pitch = np.where(np.abs(step) < 2, take.pitch[before] + place % 1 * step, take.pitch[nearest])
    pitch += (width - 1) * (pitch - middle_of(pitch))
    pitch += random.uniform(0, 0.08) * wander(random, len(place), random.uniform(0.05, 0.4))
    level_db = take.level_db[nearest] * random.uniform(0.6, 1.3)
    onset = onsets_at(pitch, np.searchsorted(nearest, np.flatnonzero(take.onset)).astype(float))
    return Contour(pitch, level_db, onset, centres_of(pitch, onset))


def set_to_music(random: Random, talk: Contour, melody: Values) -> Contour:
    """Real words with their consonants and their tremor, but each syllable on a note of the melody."""
    is_voiced = np.isfinite(talk.pitch)
    if not is_voiced.any():
        return talk
    ticks = np.arange(len(is_voiced))
    dips = find_peaks(-talk.level_db, prominence=random.uniform(2, 7), distance=random.integers(9, 22))[0]
    syllable = np.searchsorted(dips, ticks)
    held = np.interp(ticks, ticks[is_voiced], talk.pitch[is_voiced])
    slow = median_filter(gaussian_filter1d(held, 1), 9)
    means = np.bincount(syllable, slow) / np.bincount(syllable)
    notes = np.resize(np.roll(melody[:, 0], random.integers(len(melody))), len(means))
    notes = notes + random.normal(0, 0.25, len(means))
    line = notes[syllable] + random.uniform(0, 0.25) * (slow - means[syllable])
    pitch = gaussian_filter1d(line, random.uniform(1.5, 4)) + random.uniform(0.4, 1) * (talk.pitch - slow)
    pitch += random.uniform(0, 0.2) * wander(random, len(pitch), 0.08)
    return Contour(pitch, talk.level_db, talk.onset, pitch)


def blurred(random: Random, take: Contour) -> Contour:
    """So that the grain of a recording or of the synthesis does not give it away."""
    is_voiced = np.isfinite(take.pitch)
    if not is_voiced.any():
        return take
    ticks = np.arange(len(is_voiced))
    held = np.interp(ticks, ticks[is_voiced], take.pitch[is_voiced])
    if random.uniform() < 0.5:
        held = median_filter(held, 5)
    smooth = gaussian_filter1d(held, random.uniform(0.2, 1.6))
    pitch = np.where(np.abs(smooth - held) < 1, smooth, held) + 0 * take.pitch
    pitch += random.choice([0, random.uniform(0, 0.06)]) * random.normal(size=len(pitch))
    return Contour(pitch, take.level_db, take.onset, take.centre)


def livelier(random: Random, take: Contour) -> Contour:
    """In a quick song, each consonant and each step sets the pitch ringing at about the rate of a vibrato."""
    is_voiced = np.isfinite(take.pitch)
    starts = np.diff(is_voiced.astype(int), prepend=0) > 0
    steps = np.nan_to_num(np.diff(take.pitch, prepend=np.nan)).clip(-0.6, 0.6)
    kicks = random.uniform(0, 0.7) * steps + random.uniform(0, 0.13) * random.normal(size=len(steps))
    kicks += random.uniform(0, 0.7) * starts * random.normal(-0.5, 0.8, len(steps))
    return Contour(take.pitch + ringing(random, kicks, TICK_SECONDS), take.level_db, take.onset, take.centre)
