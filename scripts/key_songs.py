"""Songs with known keys for the benchmarks, rendered by FluidSynth and roughened like a real mix."""

import io
import re
import struct
import subprocess
import tempfile
import zlib
from collections.abc import Iterator, Mapping
from pathlib import Path

import mido
import numpy as np
import soundfile
from numpy.random import Generator
from numpy.typing import NDArray
from scipy import signal

Values = NDArray[np.float64]
# Semitones above the tonic, and the chord's kind as MMA writes it.
Chord = tuple[int, str]
Shares = Mapping[Chord, float]
# A tonic, and a chord for each bar.
Section = tuple[int, list[Chord]]
# Its start in seconds, its key and its triad.
Bar = tuple[float, int, int]
# Its audio and its key.
Song = tuple[Path, int]

RATE = 16000
NOTES = "C C# D Eb E F F# G Ab A Bb B".split()
# The major keys from C, then the minor ones.
KEYS = [f"{note} {scale}" for scale in ("major", "minor") for note in NOTES]
SOUND_FONTS = Path("/usr/share/sounds/sf2")
GAMES = Path("/usr/share/games")
DRUM_CHANNEL = 9
# In semitones, as often as songs make them.
KEY_CHANGES = [1, 1, 2, 2, 2, 3, 5, 7, -2, -3]

GROOVES = """50sRock 60sRock 8Beat 8BeatSus Ballad BasicRock BasicRockSus BubbleRock BVFunk BossaNova Calypso
    CountryBlues DSoul Folk FolkRock PopBallad PopBallad2 RockBallad SoftRock SoftRockSus Ska Trance Trance1
    Twist PianoBallad ShuffleBoggie Spiritual SlowCountry""".split()

# How often each chord comes up, the tonic first.
MAJOR = {(0, ""): 30, (5, ""): 23, (7, ""): 19, (9, "m"): 14, (2, "m"): 7, (4, "m"): 4, (2, ""): 1,
         (4, ""): 1, (10, ""): 1.5, (5, "m"): 1, (8, ""): 0.5}
MIXOLYDIAN = {(0, ""): 42, (5, ""): 24, (10, ""): 16, (7, ""): 9, (3, ""): 3, (8, ""): 2, (7, "m"): 2,
              (9, "m"): 2}
BLUES = {(0, "7"): 50, (5, "7"): 30, (7, "7"): 20}
MINOR = {(0, "m"): 36, (8, ""): 18, (10, ""): 17, (3, ""): 10, (5, "m"): 10, (7, "m"): 6, (7, ""): 2,
         (5, ""): 1}
HARMONIC = {(0, "m"): 38, (7, ""): 20, (5, "m"): 16, (8, ""): 13, (10, ""): 7, (3, ""): 6}
DORIAN = {(0, "m"): 48, (5, ""): 16, (10, ""): 15, (3, ""): 12, (7, "m"): 7, (8, ""): 2}
PHRYGIAN = {(0, "m"): 58, (1, ""): 14, (3, ""): 9, (8, ""): 7, (10, "m"): 5, (5, "m"): 7}
RIFF = {(0, "m"): 85, (10, ""): 5, (8, ""): 4, (3, ""): 3, (5, "m"): 3}

# How often a melody rests on each semitone above the tonic.
MAJOR_TUNE = [22, 0.1, 16, 1, 20, 8, 0.2, 18, 0.2, 9, 0.6, 5]
BLUE_TUNE = [26, 0.1, 9, 9, 12, 10, 1, 18, 0.2, 7, 8, 0.5]
MINOR_TUNE = [25, 0.2, 11, 18, 0.2, 13, 0.6, 18, 4, 0.5, 10, 0.6]
DORIAN_TUNE = [26, 0.1, 9, 18, 0.3, 13, 1, 18, 0.3, 3, 12, 0.3]

# The share of songs, their chords and their melody.
STYLES: list[tuple[float, Shares, list[float]]] = [
    (0.42, MAJOR, MAJOR_TUNE), (0.06, MIXOLYDIAN, BLUE_TUNE), (0.02, BLUES, BLUE_TUNE),
    (0.27, MINOR, MINOR_TUNE), (0.08, HARMONIC, MINOR_TUNE), (0.06, DORIAN, DORIAN_TUNE),
    (0.03, PHRYGIAN, MINOR_TUNE), (0.06, RIFF, MINOR_TUNE)]


def random_for(name: str) -> Generator:
    return np.random.default_rng(zlib.crc32(name.encode()))


def pick(random: Generator, weights: list[float] | Values) -> int:
    return int(random.choice(len(weights), p=np.divide(weights, np.sum(weights))))


def compose_chords(random: Generator, shares: Shares) -> list[Chord]:
    """Sixteen bars: loops of four, most of which hold the tonic and many of which start elsewhere."""
    chords = list(shares)
    bars: list[Chord] = []
    while len(bars) < 16:
        loop = [chords[pick(random, list(shares.values()))] for _ in range(4)]
        if chords[0] in loop or (bars and random.random() < 0.3):
            bars += loop * int(random.choice([1, 1, 2]))
    return bars[:16]


def compose_melody(random: Generator, bars: list[Chord], tune: list[float], tonic: int,
                   beat_ticks: int) -> mido.MidiTrack:
    """A walk by small steps that leans toward the chord, with vibrato, on a voice or a lead instrument."""
    track = mido.MidiTrack([
        mido.Message("program_change", program=int(random.choice([52, 53, 54, 65, 40, 80, 81, 29, 73]))),
        mido.Message("control_change", control=7, value=int(random.integers(50, 127))),
        mido.Message("control_change", control=1, value=int(random.integers(0, 127)))])
    notes = np.arange(19) + random.integers(50, 64)
    degrees = (notes - tonic) % 12
    note = notes[9]
    for root, kind in bars:
        in_chord = np.isin((degrees - root) % 12, [0, 3 if kind == "m" else 4, 7])
        for eighths in np.diff([0, *sorted(random.choice(range(1, 8), 3, replace=False)), 8]):
            nearness = np.exp(-np.abs(notes - note) / 3.5)
            note = notes[pick(random, np.take(tune, degrees) * (1 + 1.5 * in_chord) * nearness)]
            track.append(mido.Message("note_on", note=int(note), velocity=100 * (random.random() < 0.8)))
            track.append(mido.Message("note_off", note=int(note), time=int(eighths) * beat_ticks // 2))
    return track


def arrange(random: Generator, sections: list[Section], tune: list[float]) -> tuple[int, mido.MidiFile]:
    """The beats a minute, and the song as MMA arranges it."""
    is_heavy = random.random() < 0.25
    seed, tempo = random.integers(1 << 30), int(random.integers(100, 150))
    lines = [f"RndSeed {seed}", f"Tempo {tempo}", f"Groove {random.choice(GROOVES)}"]
    for tonic, bars in sections:
        for root, kind in bars:
            if is_heavy and random.random() < 0.7:
                kind = "5"
            elif kind != "7" and random.random() < 0.2:
                kind = random.choice(["m7", "m7", "m9"] if kind else ["add9", "sus4" if root != 5 else "6"])
            lines.append(NOTES[(tonic + root) % 12] + kind)
    with tempfile.TemporaryDirectory() as folder:
        Path(folder, "song.mma").write_text("\n".join(lines) + "\n")
        subprocess.run(["mma", "song.mma"], cwd=folder, check=True, stdout=subprocess.DEVNULL)
        song = mido.MidiFile(Path(folder, "song.mid"))
    for message in (message for track in song.tracks for message in track):
        if is_heavy and message.type == "program_change" and message.channel != DRUM_CHANNEL:
            is_bass = 32 <= message.program < 40
            message.program = message.program if is_bass else int(random.choice([29, 30]))
    if random.random() < 0.75:
        parts = [compose_melody(random, bars, tune, tonic, song.ticks_per_beat) for tonic, bars in sections]
        song.tracks.append(mido.MidiTrack(message for part in parts for message in part))
    return tempo, song


def key_of(tonic: int, shares: Shares) -> int:
    return tonic + 12 * (next(iter(shares))[1] == "m")


def compose(name: str) -> tuple[int, mido.MidiFile]:
    """A key, and a song in it. The same name gives the same song."""
    random = random_for(name)
    _, shares, tune = STYLES[pick(random, [style[0] for style in STYLES])]
    tonic = int(random.integers(12))
    return key_of(tonic, shares), arrange(random, [(tonic, compose_chords(random, shares))], tune)[1]


def compose_with_change(name: str) -> tuple[list[Bar], mido.MidiFile]:
    """A song whose second half is in another key, and its bars. A triad is numbered as its key is."""
    random = random_for(name)
    _, shares, tune = STYLES[pick(random, [style[0] for style in STYLES])]
    first = int(random.integers(12))
    tonics = [first, (first + int(random.choice(KEY_CHANGES))) % 12]
    sections = [(tonic, compose_chords(random, shares)) for tonic in tonics]
    tempo, song = arrange(random, sections, tune)
    labels = [(key_of(tonic, shares), (tonic + root) % 12 + 12 * (kind == "m"))
              for tonic, bars in sections for root, kind in bars]
    return [(index * 240 / tempo, key, triad) for index, (key, triad) in enumerate(labels)], song


def game_song(name: str) -> mido.MidiFile:
    """From the music of OpenTTD or Simutrans, or a lump of Freedoom's archives."""
    for folder in ("openttd/baseset/openmsx", "simutrans/music"):
        for path in (GAMES / folder).glob(f"{name}.mid"):
            return mido.MidiFile(path, clip=True)
    for path in sorted(GAMES.glob("doom/freedoom[12].wad")):
        archive = path.read_bytes()
        count, index = struct.unpack_from("<ii", archive, 4)
        for start, size, lump in struct.iter_unpack("<ii8s", archive[index : index + 16 * count]):
            if lump.rstrip(b"\0") == name.encode():
                return mido.MidiFile(file=io.BytesIO(archive[start : start + size]), clip=True)
    raise SystemExit(f"the song {name} is missing; run scripts/packages keys")


def opening(song: mido.MidiFile, seconds: float) -> mido.MidiFile:
    """The start of a MIDI file, as one track at a fixed tempo."""
    track = mido.MidiTrack()
    now = 0.0
    written_ticks = 0
    for message in song:
        now += message.time
        if now > seconds:
            break
        if not message.is_meta:
            track.append(message.copy(time=round(960 * now) - written_ticks))
            written_ticks = round(960 * now)
    track.extend(mido.Message("control_change", channel=channel, control=120) for channel in range(16))
    return mido.MidiFile(ticks_per_beat=480, tracks=[track])


def roughen(random: Generator, mix: Values) -> Values:
    """Adds a ringing kick drum at any pitch and a wash of noise, lifts the bass and overdrives the whole."""
    mix = mix / np.std(mix)
    time = np.arange(len(mix)) / RATE % random.uniform(0.4, 1)
    turns = random.uniform(42, 70) * (time + 0.04 * (1 - np.exp(-time / 0.03)))
    kick = np.sin(2 * np.pi * turns) * np.exp(-time / random.uniform(0.04, 0.2))
    wash = signal.lfilter([0.3], [1, -0.9], random.normal(size=mix.shape), axis=0)
    low = signal.lfilter(*signal.butter(1, 150, fs=RATE), mix, axis=0)
    mix += random.uniform(0, 3) * low + random.uniform(0, 4) * kick[:, None] + random.uniform(0, 0.5) * wash
    return np.asarray(0.9 * np.tanh(mix / np.std(mix) * random.uniform(0.2, 1.2)))


def render(song: mido.MidiFile, sound_font: str, path: Path) -> None:
    random = random_for(path.name)
    # Rendering at another rate than the file states detunes everything alike.
    cents = random.uniform(-40, 40) if random.random() < 0.25 else random.normal(0, 4)
    with tempfile.TemporaryDirectory() as folder:
        song.save(Path(folder, "song.mid"))
        subprocess.run(["fluidsynth", "-niq", "-r", str(round(RATE * 2 ** (-cents / 1200))), "-O", "float",
                        "-o", "synth.dynamic-sample-loading=1", "-o", "synth.default-soundfont=",
                        "-F", "song.wav", SOUND_FONTS / sound_font, "song.mid"],
                       cwd=folder, check=True, capture_output=True)
        mix, _ = soundfile.read(Path(folder, "song.wav"))
    unfinished = path.with_suffix(".part")
    soundfile.write(unfinished, roughen(random, mix), RATE, format="WAV")
    unfinished.rename(path)


def labelled_songs(cache: Path, pattern: str) -> Iterator[Song]:
    for line in Path(__file__).with_name("key_labels.txt").read_text().splitlines():
        if line.startswith("#") or not re.search(pattern, line):
            continue
        name, key = line.split(maxsplit=1)
        path = cache / f"{name}.{key}.wav"
        if not path.exists():
            render(opening(game_song(name), 45), "FluidR3_GM.sf2", path)
        yield path, KEYS.index(key)
