"""Pitch contours with known notes, one value a tick: real takes with marked notes, and synthetic phrases."""

import subprocess
from dataclasses import dataclass, fields
from pathlib import Path

import numpy as np
import soundfile
from numpy.typing import NDArray
from scipy.signal import lfilter, resample_poly

Values = NDArray[np.float64]
Random = np.random.Generator
RATE_HZ = 48000
TICK_SECONDS = 512 / RATE_HZ


@dataclass
class Contour:
    # As it was heard, in MIDI notes; NaN where unvoiced.
    pitch: Values
    level_db: Values
    # As it was sung, as near as that is known.
    sung: Values
    # Counts the notes and slides from 1, and is 0 between them.
    part: Values
    # The centre of that note; NaN for a slide, which has none and only has to keep its shape.
    centre: Values


def traced(tracer: Path, signal: Values, mode: str) -> tuple[Values, Values]:
    samples = signal.astype("f4").tobytes()
    done = subprocess.run([tracer, mode], input=samples, capture_output=True, check=True)
    pitch, power = np.frombuffer(done.stdout, "f4").astype(float).reshape(-1, 2).T
    return np.where(pitch > 0, pitch, np.nan), 10 * np.log10(power + 1e-12)


def read_take(tracer: Path, path: Path, modes: list[str], late_frames: int) -> dict[str, Contour]:
    """As each mode hears it. A note's centre is the median of its pitch in the whole take's analysis."""
    signal, rate_hz = soundfile.read(path)
    signal = np.pad(resample_poly(signal, RATE_HZ, rate_hz), (late_frames, 0))
    heard = {mode: traced(tracer, signal, mode) for mode in {*modes, "take"}}
    pitch = heard["take"][0]
    seconds = TICK_SECONDS * np.arange(len(pitch)) - late_frames / RATE_HZ
    part, centre = np.zeros(len(pitch)), np.full(len(pitch), np.nan)
    marks = np.genfromtxt(path.with_suffix(".csv"), delimiter=",", skip_header=1)
    for number, (onset, offset, marked, _) in enumerate(marks, 1):
        inside = (seconds > onset) & (seconds < offset) & (np.abs(pitch - marked) < 3)
        if inside.sum() >= 6:
            part[inside], centre[inside] = number, np.median(pitch[inside])
    return {mode: Contour(*heard[mode], pitch, part, centre) for mode in modes}


def wander(random: Random, ticks: int, seconds: float) -> Values:
    """Smooth noise of unit size, which forgets itself in about this time."""
    kept = np.exp(-2 * TICK_SECONDS / seconds)
    noise = lfilter([1], np.poly([kept, kept]), random.normal(size=ticks + 200))
    return np.asarray(noise[200:] / np.sqrt((1 + kept**2) / (1 - kept**2) ** 3))


def vibrato(random: Random, ticks: int) -> Values:
    unevenness = random.choice([0, random.uniform(), random.uniform()])
    rate_hz = random.choice([random.normal(5.6, 0.6), random.uniform(3.8, 8.2)])
    rate_hz = rate_hz + 0.4 * unevenness * wander(random, ticks, 0.4)
    phase = random.uniform(0, 7) + 2 * np.pi * TICK_SECONDS * np.cumsum(rate_hz)
    wave = np.sin(phase) + 0.12 * unevenness * np.sin(2 * phase + random.uniform(0, 7))
    return np.asarray(wave * (1 + 0.2 * unevenness * wander(random, ticks, 0.4)))


def varied(random: Random, takes: list[Contour]) -> list[Contour]:
    """Hearings of one take as if by another singer: faster or slower, wider or narrower, and less steady."""
    ticks = min(len(take.pitch) for take in takes)
    place = np.arange(0, ticks - 1, np.exp(random.uniform(-0.3, 0.3)))
    before, nearest = place.astype(int), np.rint(place).astype(int)
    width = np.exp(random.uniform(-0.25, 0.2))
    added = random.uniform(0, 0.08) * wander(random, len(place), random.uniform(0.05, 0.4))
    added += random.uniform(0.1, 0.5) * vibrato(random, len(place)) * (random.uniform() < 0.12)
    added_db = random.uniform(0, 2) * wander(random, len(place), 0.2)
    loudness = random.uniform(0.6, 1.3) if random.uniform() < 0.9 else 0

    def moved(pitch: Values) -> Values:
        step = pitch[before + 1] - pitch[before]
        between = pitch[before] + (place - before) * step
        return np.asarray(added + width * np.where(np.abs(step) < 1, between, pitch[nearest]))

    def changed(take: Contour) -> Contour:
        sung, part, centre = moved(take.sung), take.part[nearest], np.full(len(place), np.nan)
        for number in np.unique(part[part > 0]):
            centre[part == number] = np.median(sung[part == number])
        return Contour(moved(take.pitch), loudness * (take.level_db[nearest] + added_db), sung, part, centre)

    return [changed(take) for take in takes]


def rise(part: Values) -> Values:
    return np.asarray(0.5 - 0.5 * np.cos(np.pi * np.clip(part, 0, 1)))


def melody(random: Random, mean_seconds: float, tidy: bool) -> tuple[Values, Values, Values, Values]:
    """Legato notes without vibrato: their pitch, parts, centres, and the time since each began."""
    columns: list[list[Values]] = []
    note = random.uniform(50, 70)
    for number in range(1, random.integers(2, 10)):
        step = random.choice([1, 1, 1, 2, 2, 2, 2, 3, 4, 5, 7, 12]) + random.normal(0, 0.2)
        step *= random.choice([-1, 1])
        seconds = np.arange(0, max(mean_seconds * random.lognormal(0, 0.5), 0.085), TICK_SECONDS)
        glide_seconds = min(random.uniform(0.001, 0.06 if tidy else 0.2), seconds[-1] / 2)
        if number == 1:
            scoop = 0 if tidy or random.uniform() < 0.3 else random.normal(-0.6, 1)
            line = note + scoop * np.exp(-seconds / random.uniform(0.015, 0.06))
            columns.append([line, np.full(len(line), number), np.full(len(line), note), seconds])
            continue
        if random.uniform() < 0.2:
            step = np.sign(step) * random.uniform(2, 7)
            share = np.linspace(0, 1, int(random.uniform(0.15, 1) ** 2 * abs(step) * 0.6 / TICK_SECONDS) + 9)
            line = note + step * (share if random.uniform() < 0.5 else rise(share))
            columns.append([line, np.full(len(line), number + 0.5), line * np.nan, line * 0])
            note, step = note + step, 0
        note += step
        # No voice leaps an octave in an instant; a detector does.
        glide_seconds = max(glide_seconds, 0.04 * (abs(step) > 10))
        line = note - step * (1 - rise(seconds / glide_seconds))
        if not tidy:
            overshoot = np.exp(-((seconds / glide_seconds - 1.2) ** 2) * 3)
            line += random.uniform(0, 0.3) * np.sign(step) * overshoot
        part = np.where(seconds < 0.6 * glide_seconds, 0, number)
        columns.append([line, part, np.full(len(line), note), seconds])
    pitch, part, centre, age = (np.concatenate(column) for column in zip(*columns))
    return pitch, part, centre, age


def phrase(random: Random) -> Contour:
    """A phrase and the pause before it, with the slips and gaps that a detector adds."""
    tidy, swings = random.uniform() < 0.35, random.uniform() < 0.6
    pitch, part, centre, age = melody(random, np.exp(random.uniform(-1.1 if swings else -2, 0.6)), tidy)
    ticks = len(pitch)
    # A long note counts as several, so that its centre follows a slow drift.
    part = np.where(part > 0, part + 100 * (np.maximum(age - 0.3, 0) // 0.5), 0)
    drift = random.normal(0, 0.2) * (random.uniform() < 0.4) * TICK_SECONDS * np.arange(ticks)
    if not tidy:
        drift += random.uniform(0, 0.1) * wander(random, ticks, 0.5)
        pitch += random.uniform(0, 0.06) * wander(random, ticks, 0.04)
    for number in np.unique(part):
        centre[part == number] += np.median(drift[part == number])
    pitch += drift
    if swings:
        depth = random.triangular(0.1, 0.5, 1.9)
        growth = np.clip((age - random.uniform(0, 0.35)) / random.uniform(0.001, 0.6), 0, 1)
        if random.uniform() < 0.4:
            # Within a phrase it dies away over some ticks, and does not stop dead.
            growth = lfilter([0.4], [1, -0.6], growth)
        else:
            growth = np.maximum.accumulate(growth) if random.uniform() < 0.5 else np.ones(ticks)
        pitch += depth * growth * vibrato(random, ticks)
    sung = pitch
    pitch = sung + random.choice([0, random.uniform(0, 0.05)]) * random.normal(size=ticks)
    for start in random.integers(0, ticks, random.poisson(ticks / 200)):
        fault = random.choice([np.nan, 12, -12, random.normal(0, 9)])
        pitch[start : start + random.integers(1, 3 if abs(fault) == 12 or np.isnan(fault) else 2)] += fault
    level_db = random.choice([0, 1, 3]) * wander(random, ticks, 0.3)
    level_db += random.uniform(0, 1) * random.normal(size=ticks)
    level_db -= random.choice([0, 15]) * np.exp(-np.arange(ticks) / random.uniform(1, 5))
    pause = (random.integers(3, 50), 0)
    return Contour(
        np.pad(pitch, pause, constant_values=np.nan),
        np.pad(level_db, pause, constant_values=random.choice([0, -25, -60])),
        np.pad(sung, pause, constant_values=np.nan),
        np.pad(part, pause),
        np.pad(centre, pause, constant_values=np.nan),
    )


def joined(contours: list[Contour]) -> Contour:
    names = [field.name for field in fields(Contour)]
    return Contour(*(np.concatenate([getattr(contour, name) for contour in contours]) for name in names))
