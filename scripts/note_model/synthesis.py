"""Contours of made-up singers. The ranges take in what was measured on real songs, with room to spare."""

from dataclasses import dataclass, replace
from pathlib import Path

import mido
import numpy as np
from contour import TICK_SECONDS, Contour, Random, Values, centres_of, onsets_at, ringing, smoothstep, wander
from scipy.ndimage import gaussian_filter1d

# Contours are made this many times finer than ticks, so that changes fall anywhere between two.
FINE = 2
POINT_SECONDS = TICK_SECONDS / FINE
# A slower glide is a sound of its own, which has no centre.
LONGEST_GLIDE_SECONDS = 0.25


def read_melody(path: Path) -> Values:
    """The track MELODY of a MIDI file, as rows of pitch, seconds held, and seconds until the next note."""
    song = mido.MidiFile(path)
    song.tracks[1:] = [track for track in song.tracks[1:] if track.name == "MELODY"]
    notes, seconds = [], 0.0
    for message in song:
        seconds += message.time
        if message.type == "note_on" and message.velocity > 0:
            notes.append([message.note, seconds, seconds + 10])
        elif message.type in ("note_on", "note_off") and notes and notes[-1][0] == message.note:
            notes[-1][2] = seconds
    pitch, start, end = np.array(notes).T
    until = np.diff(start, append=end[-1])
    return np.asarray(np.c_[pitch, np.minimum(end - start, until), until][until > 0.05])


def excerpt(random: Random, melodies: list[Values]) -> Values:
    melody = melodies[random.integers(len(melodies))]
    rows = melody[random.integers(len(melody) - 12) :][: random.integers(6, 28)].copy()
    rows[:, 1:] *= np.exp(random.uniform(-0.75, 0.3))
    # The scores are played on a piano, which lets go of notes that a singer joins.
    is_joined = rows[:, 2] - rows[:, 1] < random.uniform(0.15, 0.6)
    rows[is_joined, 1] = rows[is_joined, 2]
    return rows


def exercise(random: Random, least_seconds: float) -> Values:
    """Runs, scales and long notes, of which songs have too few."""
    seconds = np.exp(random.uniform(np.log(least_seconds), 0.6))
    count = int(np.clip(4 / seconds, 3, 18))
    sizes = [1, 2, 2] if random.uniform() < 0.4 else [1, 1, 1, 2, 2, 2, 3, 4, 5, 7, 9, 12, 12, 19]
    turns = np.cumprod(random.choice([-1, 1], count, p=[turning := random.uniform(0.1, 0.6), 1 - turning]))
    lengths = seconds * random.lognormal(0, random.choice([0.03, 0.3, 0.6]), count)
    return np.asarray(np.c_[60 + np.cumsum(turns * random.choice(sizes, count)), lengths, lengths])


@dataclass
class Style:
    """How one singer moves. Sizes are in semitones, unless they are chances or have a unit."""

    # 0 for a voice as plain as an instrument's, and about 1 for a person's.
    looseness: float
    glide_seconds: float
    overshoot: float
    scoop_chance: float
    # That a note in a phrase starts with a consonant, and that this is unvoiced.
    consonant_chance: float
    unvoiced_chance: float
    vibrato: float
    slide_chance: float = 0.3


def choose_style(random: Random) -> Style:
    is_plain = random.uniform() < 0.25
    has_words = random.uniform() < (0.35 if is_plain else 0.85)
    swings = random.uniform() < (0.6 if is_plain else 0.45)
    return Style(
        looseness=random.choice([0, random.uniform(0, 0.3)]) if is_plain else random.uniform(0.4, 1.5),
        glide_seconds=0.002 + 0.09 * random.uniform() ** 1.5 if is_plain else random.uniform(0.06, 0.16),
        overshoot=0 if is_plain else random.uniform(0, 0.45),
        scoop_chance=random.choice([0, 0, 0.8]) if is_plain else random.uniform(0, 0.5),
        consonant_chance=has_words * random.uniform(0.5, 0.95),
        unvoiced_chance=random.uniform(0.15, 0.6),
        vibrato=swings * (random.triangular(0.1, 0.6, 1.7) if is_plain else random.triangular(0.1, 0.2, 1.9)),
    )


class Performance:
    """Builds a phrase on a fine grid: first its notes, and then what a voice adds to each."""

    def __init__(self, random: Random, style: Style, rows: Values) -> None:
        self.random, self.style = random, style
        lengths = np.clip(rows[:, 1], 0.075, 3)
        rests = np.minimum(rows[:, 2] - rows[:, 1], 0.5)
        self.starts = 0.1 + np.cumsum(lengths + rests) - lengths - rests
        self.ends = self.starts + lengths
        self.written = rows[:, 0]
        self.notes = rows[:, 0] + random.normal(0, random.uniform(0.05, 0.4), len(rows))
        self.time = np.arange(0, self.ends[-1] + random.uniform(0.05, 0.6), POINT_SECONDS)
        self.index = np.maximum(
            np.searchsorted(self.starts - 0.03 * (np.roll(rests, 1) > 0.05), self.time) - 1, 0
        )
        self.pitch = self.notes[self.index]
        self.level_db = gaussian_filter1d(random.normal(0, 2 * style.looseness, len(rows))[self.index], 4)
        self.is_voiced = (self.time >= self.starts[self.index]) & (self.time < self.ends[self.index])
        self.is_slide = np.zeros(len(self.time), bool)
        self.onsets: list[float] = []
        for index in range(len(rows)):
            is_legato = index > 0 and rests[index - 1] < 0.01
            self.join(index) if is_legato else self.attack(index, self.starts[index])
            if index + 1 == len(rows) or rests[index] >= 0.01:
                self.release(index, self.ends[index], is_last=True)
            self.ornament(index)

    def bump(self, middle: float, width_seconds: float) -> Values:
        return np.asarray(np.exp(-np.minimum(((self.time - middle) / width_seconds) ** 2, 30)))

    def size(self, usual: float) -> float:
        return float(self.style.looseness * usual * self.random.lognormal(0, 0.6))

    def scoop(self, index: int, start: float) -> Values:
        """From below as a rule, where the voice may linger before it rises."""
        random = self.random
        depth = random.uniform(0.3, 2.2) * (1 if random.uniform() < 0.85 else -1.3)
        seconds = min(random.uniform(0.04, 0.3), 0.5 * (self.ends[index] - start))
        if random.uniform() < 0.35 or self.style.looseness < 0.4:
            return np.asarray(-depth * np.exp(-3 * np.maximum(self.time - start, 0) / seconds))
        rising = min(random.uniform(0.08, 0.2), seconds)
        shape = -depth * smoothstep((start + seconds - self.time) / rising)
        # It often sinks first.
        return np.asarray(shape * (1 - random.uniform(0, 0.9) * self.bump(start - 0.01, 0.3 * seconds)))

    def attack(self, index: int, start: float) -> None:
        random, age, within = self.random, np.maximum(self.time - start, 0), self.index == index
        shape = self.size(0.8) * random.choice([1, 1, 1, -1, 0]) * np.exp(-age / random.uniform(0.008, 0.025))
        shape += self.size(0.15) * random.normal() * np.exp(-age / random.uniform(0.04, 0.12))
        if random.uniform() < self.style.scoop_chance:
            shape += self.scoop(index, start)
            shape += self.size(0.15) * self.bump(start + random.uniform(0.1, 0.25), 0.05)
        self.pitch += within * shape
        self.level_db -= within * random.uniform(0, 18) * np.exp(-age / (0.004 + self.size(0.015)))
        self.onsets.append(start)

    def release(self, index: int, end: float, is_last: bool) -> None:
        random, left, within = self.random, np.maximum(end - self.time, 0), self.index == index
        fall = (
            self.size(1.2) * random.choice([1, 1, 1, 0, -0.3]) * np.exp(-left / random.uniform(0.008, 0.022))
        )
        if is_last and random.uniform() < 0.3:
            fall += self.size(1.2) * random.choice([1, 1, -0.5]) * np.exp(-left / random.uniform(0.02, 0.07))
        self.pitch -= within * fall
        fade_seconds = 0.003 + self.size(0.04 if is_last else 0.014)
        self.level_db -= within * random.uniform(5, 22) * np.exp(-left / fade_seconds)

    def join(self, index: int) -> None:
        random, style, start = self.random, self.style, self.starts[index]
        before, after = start - self.starts[index - 1], self.ends[index] - start
        step = self.notes[index] - self.notes[index - 1]
        has_consonant = random.uniform() < style.consonant_chance
        is_unvoiced = has_consonant and random.uniform() < style.unvoiced_chance
        consonant = min(random.uniform(0.035, 0.13), 0.45 * before)
        glide = style.glide_seconds * random.lognormal(0, 0.3) * (0.75 + 0.08 * abs(step))
        glide = min(glide, LONGEST_GLIDE_SECONDS, 0.9 * before, 0.9 * after)
        middle = start - has_consonant * consonant * random.uniform(0, 0.8)
        if (
            not has_consonant
            and abs(step) > 1.5
            and min(before, after) > 0.4
            and random.uniform() < style.slide_chance
        ):
            return self.slide(start, step, random.uniform(0.25, 1.6 * min(before, after)))
        self.pitch += step * (smoothstep((self.time - middle) / glide + 0.5) - (self.index >= index))
        reach = style.overshoot * np.sign(step) * np.sqrt(abs(step))
        self.pitch += reach * random.uniform(-0.4, 1.4) * self.bump(middle + 0.6 * glide + 0.01, 0.045)
        self.pitch -= reach * random.uniform(-0.4, 0.9) * self.bump(middle - 0.6 * glide - 0.01, 0.045)
        if is_unvoiced:
            self.is_voiced &= (self.time < start - consonant) | (self.time >= start)
            self.release(index - 1, start - consonant, is_last=False)
            return self.attack(index, start)
        dip_db = has_consonant * random.triangular(1, 3, 18)
        dip = self.bump(start - consonant / 2, consonant / 2)
        # A nasal is as soft throughout, where other consonants have a lowest point.
        self.level_db -= dip_db * np.minimum(random.choice([1, 1, 2.7]) * dip, 1) ** random.choice(
            [1, 3]
        ) + self.size(1) * self.bump(middle, 0.04)
        self.pitch -= self.size(0.11) * dip_db * random.uniform(-0.2, 1.3) * dip
        is_scooped = random.uniform() < style.scoop_chance * (0.8 if has_consonant else 0.2)
        if is_scooped and after > 0.25:
            self.pitch += self.scoop(index, start) * smoothstep((self.time - middle) / glide + 0.5)
        # The same note again is a new one only if something shows it. A semitone may be sung very narrow.
        if abs(step) > (0.6 if self.written[index] == self.written[index - 1] else 0.25):
            self.onsets.append(middle)
        elif dip_db > 2.5:
            self.onsets.append(start - consonant / 2)

    def slide(self, middle: float, step: float, seconds: float) -> None:
        part = np.clip((self.time - middle) / seconds + 0.5, 0, 1)
        self.pitch += step * (
            (part if self.random.uniform() < 0.6 else smoothstep(part)) - (self.time > middle)
        )
        self.is_slide |= (part > 0.1) & (part < 0.9)
        self.onsets += [middle - 0.4 * seconds, middle + 0.4 * seconds]

    def ornament(self, index: int) -> None:
        random, start, end = self.random, self.starts[index], self.ends[index]
        slope = self.size(0.25) * random.normal() / max(end - start, 0.5)
        self.pitch += gaussian_filter1d((self.index == index) * slope * (self.time - (start + end) / 2), 3)
        if end - start > 0.3 and random.uniform() < 0.1:
            self.pitch += (
                self.size(0.6)
                * random.choice([-1, 1])
                * self.bump(random.uniform(start, end), random.uniform(0.025, 0.06))
            )

    def vibrato(self) -> Values:
        random, count = self.random, len(self.time)
        unevenness = min(self.style.looseness + random.choice([0, random.uniform()]), 1.3)
        rate_hz = random.choice([random.normal(5.6, 0.6), random.uniform(3.8, 8.3)])
        rate_hz += 0.4 * unevenness * wander(random, count, 0.4 * FINE)
        phase = random.uniform(0, 7) + 2 * np.pi * POINT_SECONDS * np.cumsum(rate_hz)
        # A singer fits the swings to the changes of note.
        jumps = self.style.looseness * random.normal(0, random.choice([0, 1.5]), len(self.notes))
        phase += gaussian_filter1d(np.cumsum(jumps)[self.index], 6)
        wave = np.sin(phase) + 0.1 * unevenness * np.sin(2 * phase + random.uniform(0, 7))
        wave *= self.style.vibrato * (1 + 0.2 * unevenness * wander(random, count, 0.4 * FINE))
        if random.uniform() < 0.6 - 0.25 * self.style.looseness:
            return np.asarray(wave)
        age = self.time - self.starts[self.index] - random.uniform(0, 0.35)
        growth = np.clip(age / random.uniform(0.03, 0.6), 0, 1)
        if random.uniform() < 0.25:
            growth = np.maximum.accumulate(growth)
        return np.asarray(wave * gaussian_filter1d(growth, 4))

    def contour(self) -> Contour:
        random, count, looseness = self.random, len(self.time), self.style.looseness
        for seconds, most in ((0.02, 0.06), (0.06, 0.14), (0.15, 0.12), (0.5, 0.12)):
            self.pitch += looseness * random.uniform(0.1, 1) * most * wander(random, count, seconds * FINE)
        kicks = looseness * random.choice([0, random.uniform(0, 0.04)]) * random.normal(size=count)
        self.pitch += ringing(random, kicks, POINT_SECONDS)
        self.pitch += random.choice([0, 0, random.normal(0, 0.2)]) * self.time
        swing = self.vibrato()
        self.level_db += looseness * (
            1.5 * wander(random, count, 0.3 * FINE) + 0.5 * wander(random, count, 0.1)
        )
        self.level_db += random.choice([0, random.uniform(-3, 3)]) * swing / max(self.style.vibrato, 0.3)
        if random.uniform() < 0.5:
            # Harmonics pass through the formants as the pitch moves.
            for semitones in random.uniform((1.5, 3), (3, 8)):
                turns = (self.pitch + swing) / semitones + random.uniform()
                self.level_db += min(looseness, 1) * random.uniform(0, 3.5) * np.sin(2 * np.pi * turns)
        blur = random.uniform(0.01, 1.2)
        sung = np.where(self.is_voiced, gaussian_filter1d(self.pitch + swing, blur), np.nan)[::FINE]
        onset = onsets_at(sung, np.array(self.onsets) / TICK_SECONDS)
        # A few swings lean to one side; many have the centre that the singer aims at.
        note = np.cumsum(onset).astype(int)
        is_long = np.bincount(note, np.isfinite(sung))[note] > 40
        centre = centres_of(sung - is_long * swing[::FINE], onset)
        centre += (
            self.is_slide[::FINE] * random.choice([-1, 1], len(sung)) * random.uniform(0.3, 1.2, len(sung))
        )
        pitch = misheard(random, sung, looseness)
        level_db = gaussian_filter1d(self.level_db, 1)[::FINE]
        level_db += random.choice([0, random.uniform(0, 0.8)]) * random.normal(size=len(sung))
        return Contour(pitch, level_db, onsets_at(pitch, np.flatnonzero(onset).astype(float)), centre)


def misheard(random: Random, sung: Values, looseness: float) -> Values:
    """With the noise, gaps and wild readings of a tracker."""
    ticks = len(sung)
    roughness = 1 + 3 * looseness * np.nan_to_num(np.minimum(np.abs(np.gradient(sung)), 1), nan=1.5)
    pitch = sung + random.choice([0, 0.5, 1]) * random.uniform(0, 0.06) * roughness * random.normal(
        size=ticks
    )
    for start in random.integers(0, ticks, random.poisson(ticks / 250)):
        if random.uniform() < 0.5:
            pitch[start : start + random.integers(1, 4)] = np.nan
        else:
            pitch[start : start + random.integers(1, 3)] += random.choice([random.normal(0, 9), 19, -19])
    return np.asarray(pitch)


def phrase(random: Random, melodies: list[Values]) -> Contour:
    if random.uniform() < 0.12:
        return patter(random, melodies)
    style = choose_style(random)
    if random.uniform() < (0.8 if style.looseness < 0.4 else 0.5 if style.vibrato > 0.7 else 0.2):
        rows = exercise(random, 0.4 if style.vibrato > 0.3 else 0.1)
    else:
        rows = excerpt(random, melodies)
    return Performance(random, style, rows).contour()


def patter(random: Random, melodies: list[Values]) -> Contour:
    """A quick song with words, which of all singing is the most like talk."""
    style = Style(
        looseness=random.uniform(0.7, 1.8),
        glide_seconds=random.uniform(0.08, 0.17),
        overshoot=random.uniform(0.1, 0.7),
        scoop_chance=random.uniform(0, 0.6),
        consonant_chance=random.uniform(0.6, 0.95),
        unvoiced_chance=random.uniform(0.25, 0.6),
        vibrato=random.choice([0, 0, random.uniform(0, 0.6)]),
    )
    rows = excerpt(random, melodies)
    rows[:, 1:] *= random.uniform(0.12, 0.26) / np.median(rows[:, 1])
    return Performance(random, style, rows).contour()


def portamento(random: Random) -> Contour:
    """Long notes without words, between which the voice often slides, at times for seconds."""
    lengths = random.uniform(0.5, 2, 6)
    steps = random.choice([-1, 1], 6) * random.integers(2, 8, 6)
    style = replace(choose_style(random), consonant_chance=0, slide_chance=0.8)
    return Performance(random, style, np.c_[60 + np.cumsum(steps), lengths, lengths]).contour()
