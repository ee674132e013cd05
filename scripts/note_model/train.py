#!/usr/bin/python3 -B
"""Fits the note model, and writes dsp/notes/weights.inc and tests/dsp/notes/network_example.txt.

DATA is the folder that holds the files which sources.toml lists. This needs `scripts/packages train` and a
build folder, in which it builds the tracer, and takes about twenty minutes on one core.
"""

import argparse
import subprocess
import tomllib
from dataclasses import replace
from pathlib import Path

import numpy as np
import torch
from contour import Contour, Random, Values, joined
from export import example_text, round_weights, weights_text
from fitting import Material, fit, note_cost, talk_cost
from network import NoteNetwork, TalkNetwork
from recordings import blurred, livelier, middle_of, piece, set_to_music, traced, varied
from synthesis import patter, phrase, portamento, read_melody

ROOT = Path(__file__).resolve().parents[2]
TRACER = "scripts/note_model/trace"
RUN_TICKS = 192
TALK_RUN_TICKS = 700


def listed_files(data: Path) -> dict[str, list[Path]]:
    files = {}
    for kind, table in tomllib.loads(Path(__file__).with_name("sources.toml").read_text()).items():
        files[kind] = [data / table["folder"] / (name + table["suffix"]) for name in table["names"].split()]
        for path in files[kind]:
            if not path.is_file():
                raise SystemExit(f"train.py: {path} is missing; it comes from {table['source']}")
    return files


def learning_rates(steps: int) -> Values:
    return np.asarray(
        0.02 * np.minimum(np.arange(1, steps + 1) / 30, np.linspace(1.3, 0.005, steps).clip(0, 1))
    )


def pause(ticks: int) -> Contour:
    return Contour(np.full(ticks, np.nan), np.zeros(ticks), np.zeros(ticks), np.full(ticks, np.nan))


def fit_notes(melodies: list[Values], singing: list[Contour], steps: int) -> NoteNetwork:
    torch.manual_seed(1)
    network = NoteNetwork()
    fit_stage(network, np.random.default_rng(1), melodies, singing, learning_rates(steps), 0)
    # Slow slides are too rare to be learnt by then, and would be tuned as stairs.
    fit_stage(network, np.random.default_rng(4), melodies, singing, learning_rates(steps // 6) / 5, 6)
    return network


def fit_stage(
    network: NoteNetwork,
    random: Random,
    melodies: list[Values],
    singing: list[Contour],
    rates: Values,
    slide_runs: int,
) -> None:
    made_up = Material([phrase(random, melodies) for _ in range(2 * len(rates))])
    real = Material(
        [
            varied(random, take, *np.exp(random.uniform((-0.15, -0.25), (0.55, 0.2))))
            for take in singing * (len(rates) // 600 + 1)
        ]
    )
    slides = Material([portamento(random) for _ in range(1 + 60 * slide_runs)])
    shares = ((made_up, 44 - slide_runs), (real, 20), (slides, slide_runs))

    def cost() -> torch.Tensor:
        rows, features = zip(*(material.runs(count, RUN_TICKS) for material, count in shares))
        return note_cost(network, torch.cat(rows, 1), torch.cat(features, 1))

    fit(network, cost, rates)


def fit_talk(
    random: Random, melodies: list[Values], singing: list[Contour], talk: list[Contour], steps: int
) -> TalkNetwork:
    def spoken() -> Contour:
        speed, width = np.exp(random.uniform((-0.1, -0.25), (0.25, 0.3)))
        said = varied(random, piece(random, talk[random.integers(len(talk))], 600), speed, width)
        return replace(said, pitch=said.pitch + random.normal(0, 2), centre=said.pitch * np.nan)

    def sung() -> Contour:
        kind = random.uniform()
        if kind < 0.2:
            found = phrase(random, melodies)
        elif kind < 0.55:
            found = patter(random, melodies)
        elif kind < 0.83:
            words = varied(
                random, piece(random, talk[random.integers(len(talk))], 600), random.uniform(0.55, 1), 1
            )
            found = set_to_music(random, words, melodies[random.integers(len(melodies))])
        else:
            speed, width = np.exp(random.uniform((-0.1, -0.2), (0.9, 0.3)))
            found = varied(random, piece(random, singing[random.integers(len(singing))], 900), speed, width)
        found = livelier(random, found) if random.uniform() < 0.4 else found
        pitch = found.pitch - middle_of(found.pitch) + random.triangular(38, 56, 78)
        return replace(found, pitch=pitch, centre=pitch)

    def turns() -> Contour:
        """Talk and singing, each for a few phrases, and mostly with a rest before the other."""
        parts = []
        for voice, most in ((spoken, 6), (sung, 4)):
            for _ in range(random.integers(1, most)):
                parts += [
                    blurred(random, voice()) if random.uniform() < 0.6 else voice(),
                    pause(random.choice([5, 20, 40])),
                ]
            parts.append(pause(random.choice([0, 40, 40])))
        return joined(parts)

    torch.manual_seed(2)
    network, material = TalkNetwork(), Material([turns() for _ in range(3 * steps)])
    fit(network, lambda: talk_cost(network, *material.runs(32, TALK_RUN_TICKS)), learning_rates(steps))
    return network


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__, formatter_class=argparse.RawTextHelpFormatter)
    parser.add_argument("data", type=Path)
    parser.add_argument("--build", type=Path, default=ROOT / "build", help="the build folder")
    parser.add_argument("--steps", type=int, default=6000, help="fewer will do to try a design")
    options = parser.parse_args()
    files = listed_files(options.data)
    subprocess.run(["ninja", "-C", options.build, TRACER], check=True)
    torch.set_num_threads(1)
    torch.set_flush_denormal(True)

    melodies = [read_melody(path) for path in files["melodies"]]
    singing, talk = (
        [take for path in files[kind] for take in traced(options.build / TRACER, path)]
        for kind in ("singing", "talk")
    )
    notes = fit_notes(melodies, singing, options.steps)
    talk_network = fit_talk(np.random.default_rng(2), melodies, singing, talk, options.steps // 10)
    round_weights(notes)
    round_weights(talk_network)
    (ROOT / "dsp/notes/weights.inc").write_text(weights_text(notes, talk_network))
    random = np.random.default_rng(3)
    example = joined(
        [each for _ in range(3) for each in (piece(random, phrase(random, melodies), 300), pause(40))]
    )
    (ROOT / "tests/dsp/notes/network_example.txt").write_text(example_text(notes, talk_network, example))


if __name__ == "__main__":
    main()
